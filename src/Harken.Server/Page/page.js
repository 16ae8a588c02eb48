// Signs in, and keeps the page's parts up to date.
import { $, sleep, withToken } from "./common.js";
import { refreshDevices, refreshSignal } from "./devices.js";
import { refreshTeaching } from "./teaching.js";
import "./phone.js";

let tried = false;

function showPushAddress() {
  $("push-url").value = withToken("api/sensor-logger", { platform: $("platform").value });
}

async function attempt(refresh) {
  try {
    await refresh();
    $("link").textContent = "Connected";
    $("sign-in").hidden = true;
    document.querySelector("main").hidden = false;
  } catch (error) {
    if (error.status === 404) return;
    const locked = error.status === 401;
    $("link").textContent = !locked ? "The server is not answering" : tried ? "That token is wrong" : "";
    if (locked) {
      $("sign-in").hidden = false;
      document.querySelector("main").hidden = true;
    }
  }
}

/** A slow answer, as for a large fleet, is asked for less often. */
async function keepUp(refresh, ms) {
  for (;;) {
    const began = performance.now();
    if (!document.hidden && $("sign-in").hidden) await refresh();
    await sleep(Math.max(ms, Math.min(5000, 10 * (performance.now() - began))));
  }
}

$("sign-in").onsubmit = event => {
  event.preventDefault();
  tried = true;
  localStorage.setItem("harken-token", $("token").value.trim().replace(/[^!-~]/g, "?"));
  showPushAddress();
  attempt(() => refreshTeaching().then(refreshDevices));
};
$("platform").onchange = showPushAddress;
$("push-url").onfocus = () => $("push-url").select();
$("loopback").hidden = !/^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);
showPushAddress();

// The model's labels take their colours first, so that those are the same on every visit.
await attempt(refreshTeaching);
keepUp(() => attempt(refreshDevices), 1000);
keepUp(() => attempt(refreshTeaching), 2000);
keepUp(() => refreshSignal().catch(() => {}), 500);
