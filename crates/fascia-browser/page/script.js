// The preview's page. What comes from the layout or the state goes into it only as text.

import { count, download, find, make, part, pixel } from "./dom.js";
import { flash, inspect, showTools, startTools } from "./tools.js";

/**
 * The messages, as in `src/messages.rs`.
 * @typedef {{mode: "run" | "mirror" | "sim", title: string, panel: string, panels: string[],
 *   touch: boolean, baud: number | null, port: string | null, connected: boolean,
 *   screen: string | null, progress: [number, number] | null, choices: [string, string[]][],
 *   is_recording: boolean}} PanelStatus
 * @typedef {[x: number, y: number, width: number, height: number]} Box
 * @typedef {{bytes: number, packets: number | null, baud: number, commands: [string, number][],
 *   omitted: number, repainted: Box[]}} Frame
 * @typedef {{kind: string, id: string | null, place: string, rect: Box, content: Box,
 *   properties: [string, string, string | null][], cost: [number, number]}} LayoutNode
 * @typedef {{is_error: boolean, message: string, help: string | null, place: string | null,
 *   source: [number, string, string] | null}} Problem
 * @typedef {[name: string, json: string | null][]} State
 * @typedef {{status?: PanelStatus, state?: State, problems?: Problem[], frames?: Frame[],
 *   totals?: [number, number], refusal?: string, nodes?: LayoutNode[], others?: [string, string][],
 *   recording?: [script: string, film: string]}} News
 * @typedef {"next" | "release" | {press: [number, number]} | {drag: [number, number]}
 *   | {request: {set: {name: string, json: string}}}
 *   | {request: {key: {name: string, down: boolean}}}
 *   | {request: {touch: {panel: number, at: [number, number] | null}}}
 *   | {request: {choose: {what: string, name: string}}}
 *   | {request: {inspect: [number, number] | null} | {compare: string[]} | {record: boolean}}
 *   | {request: {simulate: {panel: string, baud: number | null}}}} Message
 */

const BAUD_RATES = [2400, 9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600];
/** The panel's key for each of the keyboard's.
 * @type {Record<string, string | undefined>} */
const KEYS = {
  ArrowUp: "up", ArrowDown: "down", ArrowLeft: "left", ArrowRight: "right",
  Enter: "ok", Escape: "back", Backspace: "back",
};
const MOST_LOG_ROWS = 1000;
/** The bezel and some air round the picture, in CSS pixels. */
const MARGIN = 56;
const RECONNECT_MS = 1000;

const canvas = find("panel", HTMLCanvasElement);
const modelChoice = find("model", HTMLSelectElement);
const baudChoice = find("baud", HTMLSelectElement);

/** @type {WebSocket | undefined} */
let socket;
/** @type {PanelStatus | undefined} */
let panelStatus;
/** The panel's key that is down.
 * @type {string | undefined} */
let heldKey;
/** The field of each state name, and the value that it stands for.
 * @type {Map<string, {input: HTMLInputElement, json: string | null, isEdited: boolean}>} */
const fields = new Map();

// The connection.

function connect() {
  const current = (socket = new WebSocket(`ws://${location.host}/socket`));
  /** @type {Blob | undefined} */
  let picture;
  current.onopen = () => {
    document.body.classList.remove("stopped");
    part("log").replaceChildren();
    showProblems([]);
  };
  current.onmessage = async ({ data }) => {
    if (data instanceof Blob) return void (picture = data);
    try {
      show(JSON.parse(data));
      if (picture) showPicture(await createImageBitmap(picture));
    } finally {
      picture = undefined;
      // A hidden tab gets no animation frames, and so asks for nothing.
      requestAnimationFrame(() => send("next"));
    }
  };
  current.onclose = () => {
    document.body.classList.add("stopped");
    part("link").className = "";
    part("link").textContent = "Stopped";
    setTimeout(connect, RECONNECT_MS);
  };
}

/** @param {Message} message */
function send(message) {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

/** @param {News} news */
function show(news) {
  if (news.status) showStatus(news.status);
  if (news.state) showState(news.state);
  if (news.problems) showProblems(news.problems);
  if (news.frames?.length) showFrames(news.frames);
  if (news.totals) {
    const [frames, bytes] = news.totals;
    part("totals").textContent = `${count(bytes, "byte")} in ${count(frames, "frame")}`;
  }
  if (news.refusal) showRefusal(news.refusal);
  showTools(news);
}

// The panel.

/** @param {ImageBitmap} picture */
function showPicture(picture) {
  if (canvas.width !== picture.width || canvas.height !== picture.height) {
    canvas.width = picture.width;
    canvas.height = picture.height;
    part("bezel").hidden = false;
    fit();
  }
  canvas.getContext("2d")?.drawImage(picture, 0, 0);
  picture.close();
}

/** Gives each of the panel's pixels the same whole number of the monitor's. */
function fit() {
  if (!canvas.width || !panelStatus) return;
  const { offsetWidth, offsetHeight } = part("stage");
  // Other models stand beside it, two to a row.
  const share = part("others").childElementCount ? 2 : 1;
  const room = Math.min((offsetWidth / share - MARGIN) / canvas.width, (offsetHeight - MARGIN) / canvas.height);
  const zoom = Math.max(1, Math.floor(Math.min(room, 8) * devicePixelRatio));
  canvas.style.width = `${(canvas.width * zoom) / devicePixelRatio}px`;
  part("others").style.setProperty("--zoom", `${zoom / devicePixelRatio}`);
  const { mode, panel, port, baud, touch } = panelStatus;
  const facts = [
    panel,
    `${canvas.width} × ${canvas.height}`,
    `zoom ${zoom}×`,
    port && (baud ? `${port} at ${baud} baud` : port),
    mode === "mirror" ? "a mirror: touch the panel itself" : !touch && "no touch",
    mode !== "sim" && "keys: arrows, Enter, Esc",
  ];
  part("facts").textContent = facts.filter(Boolean).join("  ·  ");
}

canvas.onpointerdown = (event) => {
  if (event.button !== 0 || !event.isPrimary || inspect(pixel(event, canvas), true)) return;
  canvas.setPointerCapture(event.pointerId);
  send({ press: pixel(event, canvas) });
};
canvas.onpointermove = (event) => {
  part("pointer").textContent = pixel(event, canvas).join(", ");
  inspect(pixel(event, canvas), false);
  if (event.isPrimary && canvas.hasPointerCapture(event.pointerId)) send({ drag: pixel(event, canvas) });
};
canvas.onpointerup = canvas.onpointercancel = (event) => {
  if (event.isPrimary) send("release");
};
canvas.onpointerleave = () => part("pointer").replaceChildren();

/** The app repeats a held key itself, and a field of the page keeps its own keys. */
document.onkeydown = (event) => {
  const name = KEYS[event.key];
  const isForPanel = event.target === document.body || event.target === canvas;
  if (!name || !isForPanel || event.altKey || event.ctrlKey || event.metaKey) return;
  if (!panelStatus || panelStatus.mode === "sim") return;
  event.preventDefault();
  if (event.repeat) return;
  heldKey = name;
  send({ request: { key: { name, down: true } } });
};
document.onkeyup = (event) => {
  if (KEYS[event.key] === heldKey) releaseKey();
};
window.onblur = releaseKey;

function releaseKey() {
  if (heldKey) send({ request: { key: { name: heldKey, down: false } } });
  heldKey = undefined;
}

part("save").onclick = () => download(`${panelStatus?.panel ?? "panel"}.png`, canvas.toDataURL());

// The header.

/** @param {PanelStatus} status */
function showStatus(status) {
  const before = panelStatus;
  panelStatus = status;
  document.title = `${status.title} · Fascia`;
  part("title").textContent = status.title;
  const names = { run: "Simulated", mirror: "Mirroring", sim: "Listening" };
  part("link").textContent = status.connected ? names[status.mode] : "No panel";
  part("link").className = status.connected ? "good" : "";
  part("screen").textContent = status.screen && `on the screen “${status.screen}”`;
  part("state-pane").hidden = status.mode === "sim";
  part("choices").hidden = status.mode !== "run";
  canvas.classList.toggle("touch", status.touch);
  // New options would close a list that is open.
  if (before?.panel !== status.panel || before.baud !== status.baud) showChoices(status);
  const progress = find("progress", HTMLProgressElement);
  progress.hidden = !status.progress;
  if (status.progress) progress.value = status.progress[0] / status.progress[1];
  fit();
}

/** @param {PanelStatus} status */
function showChoices({ panel, panels, baud }) {
  modelChoice.replaceChildren(...panels.map((name) => new Option(name)));
  modelChoice.value = panel;
  const rates = [...new Set([...BAUD_RATES, baud ?? 9600])].sort((a, b) => a - b);
  baudChoice.replaceChildren(new Option("instant", ""), ...rates.map((rate) => new Option(`${rate}`)));
  baudChoice.value = `${baud ?? ""}`;
}

modelChoice.onchange = baudChoice.onchange = () => {
  const baud = Number(baudChoice.value) || null;
  send({ request: { simulate: { panel: modelChoice.value, baud } } });
};

// The state.

/** @param {State} state */
function showState(state) {
  if (state.map(([name]) => name).join() !== [...fields.keys()].join()) {
    fields.clear();
    part("state").replaceChildren(...state.map(([name]) => makeField(name)));
  }
  for (const [name, json] of state) {
    const field = fields.get(name);
    if (!field) continue;
    field.json = json;
    if (!field.isEdited) fill(field.input, json);
  }
}

/** Enter sends what was typed, and Escape takes it back.
 * @param {string} name */
function makeField(name) {
  const input = make("input");
  const field = { input, json: /** @type {string | null} */ (null), isEdited: false };
  fields.set(name, field);
  input.name = name;
  input.spellcheck = false;
  input.autocomplete = "off";
  input.oninput = () => (field.isEdited = true);
  input.onchange = () => {
    const json = input.type === "checkbox" ? `${input.checked}` : typed(input.value, field.json);
    field.isEdited = false;
    showRefusal("");
    send({ request: { set: { name, json } } });
  };
  const revert = () => {
    field.isEdited = false;
    fill(input, field.json);
  };
  input.onblur = revert;
  input.onkeydown = (event) => {
    if (event.key === "Escape") revert();
  };
  return make("label", "", name, input);
}

/** What was typed, as JSON. Text that replaces text needs no quotes.
 * @param {string} text
 * @param {string | null} old */
function typed(text, old) {
  return old?.startsWith('"') && !text.startsWith('"') ? JSON.stringify(text) : text;
}

/**
 * @param {HTMLInputElement} input
 * @param {string | null} json
 */
function fill(input, json) {
  input.type = json === "true" || json === "false" ? "checkbox" : "text";
  input.checked = json === "true";
  input.disabled = json === null;
  const text = json ?? "too long to show";
  if (input.value !== text) input.value = text;
}

/** @param {string} cause */
function showRefusal(cause) {
  part("refusal").textContent = cause;
  part("refusal").hidden = !cause;
}

// The problems.

/** @param {Problem[]} problems */
function showProblems(problems) {
  part("problems").replaceChildren(...problems.map(makeProblem));
}

/** @param {Problem} problem */
function makeProblem({ is_error, message, help, place, source }) {
  const box = make("div", is_error ? "problem error" : "problem");
  box.append(make("p", "", make("b", "", is_error ? "Error" : "Warning"), message));
  if (place) box.append(make("p", "place", place));
  if (source) {
    const [line, before, rest] = source;
    const word = /^("[^"]*"|[\p{L}\p{N}_]+|.)/u.exec(rest)?.[0] ?? "";
    const number = make("span", "number", `${line}`);
    box.append(make("pre", "", number, before, make("mark", "", word), rest.slice(word.length)));
  }
  if (help) box.append(make("p", "help", help));
  return box;
}

// The commands.

/** @param {Frame[]} frames */
function showFrames(frames) {
  const log = part("log");
  const follows = isLogAtEnd();
  log.append(...frames.map(makeFrame));
  let rows = [...log.children].reduce((sum, frame) => sum + frame.childElementCount, 0);
  while (rows > MOST_LOG_ROWS && log.firstElementChild) {
    rows -= log.firstElementChild.childElementCount;
    log.firstElementChild.remove();
  }
  if (follows) log.scrollTop = log.scrollHeight;
}

/** A pane above may have taken some of the log's height since it was scrolled. */
function isLogAtEnd() {
  const { scrollHeight, scrollTop, clientHeight } = part("log");
  return scrollHeight - scrollTop < clientHeight * 1.5;
}

/** @param {Frame} frame */
function makeFrame({ bytes, packets, baud, commands, omitted, repainted }) {
  /** @type {(kind: string, left: string, right: string) => HTMLElement} */
  const row = (kind, left, right) => make("div", kind, make("span", "", left), make("span", "", right));
  const size = packets === null ? count(bytes, "byte") : `${count(bytes, "byte")}, ${count(packets, "packet")}`;
  const ms = (bytes * 10 * 1000) / baud;
  const time = ms < 1000 ? `${ms.toFixed(1)} ms` : `${(ms / 1000).toFixed(2)} s`;
  const box = make("div", "frame", row("summary", size, `${time} at ${baud}`));
  box.append(...commands.map(([text, length]) => row("", text, `${length} B`)));
  box.onpointerenter = () => flash(repainted);
  if (omitted) box.append(row("", `and ${omitted} more`, ""));
  return box;
}

part("clear").onclick = () => part("log").replaceChildren();

new ResizeObserver(fit).observe(part("stage"));
new ResizeObserver(fit).observe(part("others"));
startTools(send);
connect();
