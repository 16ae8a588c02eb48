// The list of devices, and the live view of the chosen one.
import { $, api, duration, element, showRows, streamPath, withToken } from "./common.js";
import { colourOf, drawSignal, drawTimeline, mainSensor } from "./plots.js";

const mostShown = 100;
const units = { acc: "m/s²", linacc: "m/s²", gravity: "m/s²", gyro: "rad/s", mag: "µT", angle: "degrees" };
let streams = [];
let events;

export let chosen;

export function choose(id) {
  chosen = id;
  events?.close();
  events = new EventSource(withToken("api/events", { stream: id }));
  events.onmessage = message => {
    const stream = streams.find(known => known.id === id);
    if (stream) show(Object.assign(stream, { current: JSON.parse(message.data) }));
  };
  drawSignal($("signal"));
  drawTimeline($("timeline"), []);
  $("totals").replaceChildren();
}

export async function refreshDevices() {
  streams = (await api("api/streams")).sort((a, b) => b.live - a.live);
  if (chosen === undefined && streams.length > 0) choose(streams[0].id);
  showDevices();
  await refreshTimeline();
}

export async function refreshSignal() {
  const id = chosen;
  if (!streams.some(stream => stream.id === id)) return;
  const sensor = mainSensor(await api(`${streamPath(id)}/signal?seconds=10`));
  if (id !== chosen) return;
  $("signal-name").textContent = sensor ? `${sensor.placement} ${sensor.sensor}, ${units[sensor.sensor] ?? "no unit"}, last 10 s` : "";
  drawSignal($("signal"), sensor, 10);
}

function showDevices() {
  const wanted = $("filter").value.toLowerCase();
  const matching = streams.filter(stream => stream.id.toLowerCase().includes(wanted));
  $("no-devices").hidden = streams.length > 0;
  $("filter").hidden = streams.length < 10 && !wanted;
  $("device-count").textContent = streams.length ? `${streams.filter(stream => stream.live).length} live of ${streams.length}` : "";
  showRows($("devices"), matching.slice(0, mostShown), makeRow, (row, stream) => {
    const [swatch, , state] = row.firstChild.children;
    row.firstChild.setAttribute("aria-current", stream.id === chosen);
    swatch.style.background = stream.live ? colourOf(stream.current?.label ?? "unknown") : "var(--line)";
    state.textContent = !stream.live ? "silent" : stream.problem ? "no result" : stream.current?.label ?? "starting";
  });
  const stream = streams.find(known => known.id === chosen);
  $("live").hidden = !stream;
  if (stream) show(stream);
}

function makeRow(stream) {
  const onclick = () => {
    choose(stream.id);
    showDevices();
    refreshTimeline().catch(() => {});
  };
  const parts = [element("span", { className: "swatch" }), element("span", { className: "name" }, stream.id), element("span", { className: "muted" })];
  return element("li", {}, element("button", { onclick, title: stream.id }, ...parts));
}

function show({ id, live, lastSeen, current, problem }) {
  const sureness = current && current.label !== "unknown" ? `${Math.round(100 * current.confidence)}% sure` : "";
  $("device-name").textContent = id;
  $("activity").textContent = current?.label ?? "no result yet";
  $("swatch").style.background = current ? colourOf(current.label) : "var(--line)";
  $("confidence").textContent = live ? sureness : `silent since ${new Date(lastSeen).toLocaleString()}`;
  Object.assign($("problem"), { textContent: problem, hidden: !problem });
}

async function refreshTimeline() {
  const stream = streams.find(known => known.id === chosen);
  if (!stream?.current) return;
  const end = Date.parse(stream.current.end) / 1000;
  const bouts = await api(`${streamPath(stream.id)}/timeline?from=${Math.max(0, end - $("span").value)}&to=${end}`);
  if (stream.id !== chosen) return;
  drawTimeline($("timeline"), bouts);
  const totals = new Map();
  for (const { label, start, end } of bouts) totals.set(label, (totals.get(label) ?? 0) + (Date.parse(end) - Date.parse(start)) / 1000);
  $("totals").replaceChildren(...[...totals].sort((a, b) => b[1] - a[1]).map(([label, seconds]) => {
    const swatch = element("span", { className: "swatch" });
    swatch.style.background = colourOf(label);
    return element("li", {}, swatch, label, element("span", { className: "muted" }, duration(seconds)));
  }));
}

$("filter").oninput = showDevices;
$("span").onchange = () => refreshTimeline().catch(() => {});
