// The inbox of unknown movement, recorded examples, and adapting the model with them.
import { $, action, api, duration, element, notify, showRows, sleep, streamPath, withToken } from "./common.js";
import { chosen } from "./devices.js";
import { colourOf, drawSignal, mainSensor } from "./plots.js";

const inboxShown = 20;
let changing = false;

export async function refreshTeaching() {
  const [model, inbox, examples] = await Promise.all([api("api/model"), api("api/inbox"), api("api/examples")]);
  model.labels.forEach(colourOf);
  $("inbox-count").textContent = inbox.length || "empty";
  $("example-count").textContent = examples.length || "none yet";
  showRows($("inbox"), inbox.slice(0, inboxShown), inboxRow);
  showRows($("examples"), examples, exampleRow);
  const labels = new Set([...model.labels, ...examples.map(example => example.label)]);
  showRows($("labels"), [...labels].map(id => ({ id })), ({ id }) => element("option", { value: id }));

  const lengths = [5, 15, 30].map(seconds => ({ id: `${Math.max(seconds, Math.ceil(model.windowSeconds))}` }));
  showRows($("record-seconds"), lengths.filter((length, i) => length.id !== lengths[i + 1]?.id), ({ id }) =>
    element("option", { value: id, selected: id === lengths[1].id }, `${id} s`));

  const count = model.history.at(-1).examples;
  const origin = model.adapted ? `adapted with ${count} ${count === 1 ? "example" : "examples"}` : "as the server was started";
  $("model").textContent = `Version ${model.version}, ${origin}. It knows ${model.labels.join(", ")}.`;
  $("adapt").disabled = changing || examples.length === 0;
  $("rollback").disabled = changing || !model.adapted;
  $("download").href = withToken("api/model/file");
  const more = Object.entries({ gyro: "Gyroscope", mag: "Magnetometer" }).filter(([kind]) => model.sensors.some(name => name.endsWith(kind)));
  $("more-sensors").textContent = more.map(([, name]) => `, and ${name}`).join("");
}

const describe = item => `${item.stream} · ${new Date(item.start).toLocaleString()} · ${duration((Date.parse(item.end) - Date.parse(item.start)) / 1000)}`;

const changeThen = work => action(async () => {
  await work();
  await refreshTeaching();
});

function inboxRow(item) {
  const path = `api/inbox/${item.id}`;
  const canvas = element("canvas");
  api(`${path}/signal`).then(batch => new ResizeObserver(() => drawSignal(canvas, mainSensor(batch))).observe(canvas), () => canvas.remove());
  const label = element("input", { placeholder: "What was this?", ariaLabel: "What was this?", maxLength: 64, required: true });
  label.setAttribute("list", "labels");
  const form = element("form", { className: "row", onsubmit: changeThen(() => api(`${path}/label`, "POST", { label: label.value })) },
    label, element("button", {}, "Label"), element("button", { type: "button", onclick: changeThen(() => api(path, "DELETE")) }, "Dismiss"));
  return element("li", {}, element("span", { className: "muted" }, describe(item)), canvas, form);
}

function exampleRow(item) {
  const text = element("span", {}, element("strong", {}, item.label), " ", element("span", { className: "muted" }, describe(item)));
  return element("li", { className: "row" }, text, element("button", { onclick: changeThen(() => api(`api/examples/${item.id}`, "DELETE")) }, "Remove"));
}

/** Shows progress on a button while it is disabled. */
async function busy(button, work) {
  const text = button.textContent;
  button.disabled = true;
  try {
    await work(progress => button.textContent = progress);
  } finally {
    Object.assign(button, { textContent: text, disabled: false });
  }
}

const changeModel = (button, progress, done) => button.onclick = changeThen(() => busy(button, async say => {
  say(progress);
  changing = true;
  await api(`api/model/${button.id}`, "POST").finally(() => changing = false);
  notify(done);
}));

changeModel($("adapt"), "Adapting…", "The adapted model is in use on every stream.");
changeModel($("rollback"), "Rolling back…", "The model before is in use again.");

$("record").onsubmit = changeThen(() => busy($("record-start"), async say => {
  const path = streamPath(chosen), label = $("record-label").value, seconds = Number($("record-seconds").value);
  const before = await api(path);

  // Three seconds more, to put the phone away and get going.
  for (let left = seconds + 3; left > 0; left--) {
    say(left > seconds ? `Get ready: ${left - seconds}` : `Recording: ${left}`);
    await sleep(1000);
  }
  if ((await api(path)).messages === before.messages) throw new Error("The device sent nothing meanwhile, so no example was kept.");
  await api(`${path}/examples`, "POST", { label, seconds });
}));
