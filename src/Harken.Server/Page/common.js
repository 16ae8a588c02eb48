// What the page's parts share: calls to the server, and building elements. Text from devices and people is only ever set as text.

export const $ = id => document.getElementById(id);

export const token = () => localStorage.getItem("harken-token") ?? "";

/** An address with the token in it, for the places where no header can be set. */
export function withToken(path, query = {}) {
  const url = new URL(path, document.baseURI);
  for (const [key, value] of Object.entries({ ...query, token: token() })) {
    if (value) url.searchParams.set(key, value);
  }
  return url.href;
}

export const streamPath = id => `api/streams/${encodeURIComponent(id)}`;

/** Gives the reply's JSON, or throws an error with the server's message and status. */
export async function api(path, method = "GET", body = undefined) {
  const headers = { "Content-Type": "application/json", Authorization: `Bearer ${token()}` };
  const reply = await fetch(path, { method, headers, body: body && JSON.stringify(body) });
  const json = await reply.json().catch(() => null);
  if (!reply.ok) throw Object.assign(new Error(json?.error ?? `The server answered ${reply.status}.`), { status: reply.status });
  return json;
}

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Makes a list show these items. Rows that stay are kept, and with them what is being typed and the focus. */
export function showRows(list, items, make, update = () => {}) {
  const wanted = new Set(items.map(item => item.id));
  const rows = new Map([...list.children].map(row => [row.dataset.id, row]));
  for (const [id, row] of rows) {
    if (!wanted.has(id)) row.remove();
  }
  items.forEach((item, at) => {
    const row = rows.get(item.id) ?? make(item);
    row.dataset.id = item.id;
    update(row, item);
    if (list.children[at] !== row) list.insertBefore(row, list.children[at] ?? null);
  });
}

let noticeTimer;

export function notify(text) {
  Object.assign($("notice"), { textContent: text, hidden: false });
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => $("notice").hidden = true, 8000);
}

/** Wraps an event handler so that its failure is shown. */
export const action = work => async event => {
  event.preventDefault();
  try {
    await work();
  } catch (error) {
    notify(error.message);
  }
};

export const sleep = ms => new Promise(done => setTimeout(done, ms));

export function duration(seconds) {
  if (seconds < 90) return `${Math.round(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
