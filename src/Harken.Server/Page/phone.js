// Streams the motion sensors of the phone that shows the page.
import { $, action, api, sleep, streamPath } from "./common.js";
import { choose } from "./devices.js";

const longestQueue = 600;
const radians = Math.PI / 180;

// Safari's accelerations have the opposite sign to the standard's. An iPad calls itself a Mac.
const sign = /iPhone|iPad|Macintosh/.test(navigator.userAgent) && navigator.maxTouchPoints > 0 ? -1 : 1;
let running;

function deviceName() {
  const name = localStorage.getItem("harken-device") ?? `browser-${crypto.randomUUID().slice(0, 4)}`;
  localStorage.setItem("harken-device", name);
  return name;
}

async function start() {
  if (DeviceMotionEvent.requestPermission && await DeviceMotionEvent.requestPermission() !== "granted") {
    throw new Error("The browser did not allow the use of the motion sensors.");
  }
  const run = running = { id: deviceName(), session: crypto.randomUUID(), origin: Date.now() - performance.now(), sensors: new Map(), queue: [] };
  const add = (sensor, event, values) => {
    if (!run.sensors.has(sensor)) run.sensors.set(sensor, { sensor, times: [], values: [] });
    run.sensors.get(sensor).times.push((run.origin + event.timeStamp) / 1000);
    run.sensors.get(sensor).values.push(values);
  };
  ondevicemotion = event => {
    const { accelerationIncludingGravity: acc, rotationRate: turn } = event;
    if (Number.isFinite(acc?.x)) add("acc", event, [sign * acc.x, sign * acc.y, sign * acc.z]);
    if (Number.isFinite(turn?.alpha)) add("gyro", event, [turn.alpha * radians, turn.beta * radians, turn.gamma * radians]);
  };

  // Browsers stop the sensors when the screen goes off.
  const awake = navigator.wakeLock?.request("screen").catch(() => null);
  $("phone").textContent = "Stop";
  choose(run.id);
  await send(run).finally(async () => {
    if (running === run) stop();
    (await awake)?.release();
  });
}

function stop() {
  running = ondevicemotion = null;
  $("phone").textContent = "Stream this phone";
}

/** Sends a batch twice a second, keeping each until it is acknowledged. */
async function send(run) {
  for (let sequence = 0, end = false; !end;) {
    await sleep(500);
    end = running !== run;
    if (run.sensors.size > 0 || (end && sequence > 0)) run.queue.push({ session: run.session, sequence: sequence++, end, sensors: [...run.sensors.values()] });
    run.sensors.clear();
    run.queue = run.queue.slice(-longestQueue);
    let state = sequence > 0 ? `Streaming as ${run.id}` : "No motion sensor has answered.";
    try {
      for (; run.queue.length > 0; run.queue.shift()) await api(`${streamPath(run.id)}/samples`, "POST", run.queue[0]);
    } catch (error) {
      if (error.status < 500 && error.status !== 429) {
        $("phone-state").textContent = "";
        throw error;
      }
      state = `Waiting for the server, with ${run.queue.length} messages kept.`;
    }
    $("phone-state").textContent = end ? "" : state;
  }
}

$("phone").onclick = action(() => running ? stop() : start());
if (!isSecureContext || !("DeviceMotionEvent" in window)) {
  $("phone").disabled = true;
  $("phone-help").textContent = isSecureContext
    ? "This browser gives pages no motion sensors."
    : "Browsers give motion sensors only to HTTPS pages. Start the server with an https address and --certificate.";
}
