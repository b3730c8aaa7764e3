// The page's tools: the pickers, the inspector, repaints, other models and the recorder.

import { count, download, find, make, part, pixel } from "./dom.js";

/** @import {Box, LayoutNode, Message, News, PanelStatus} from "./script.js" */

const PICKERS = ["screen", "theme", "language"];
const FLASH_MS = 700;

const canvas = find("panel", HTMLCanvasElement);
const adder = find("compare", HTMLSelectElement);

/** @type {(message: Message) => void} */
let send = () => {};
/** The nodes under the inspector, the innermost first, and which of them is told of.
 * @type {LayoutNode[]} */
let nodes = [];
let level = 0;
/** Whether a click has fixed the inspector on its pixel. */
let isPinned = false;
/** The models beside the panel.
 * @type {string[]} */
let others = [];

/** @param {(message: Message) => void} sender */
export function startTools(sender) {
  send = sender;
  for (const what of PICKERS) {
    const picker = find(`pick-${what}`, HTMLSelectElement);
    picker.onchange = () => send({ request: { choose: { what, name: picker.value } } });
  }
  adder.onchange = () => {
    send({ request: { compare: [...others, adder.value] } });
    adder.value = "";
  };
  part("inspect").onclick = () => {
    isPinned = false;
    part("node-pane").hidden = !toggle("inspect");
    send({ request: { inspect: null } });
  };
  part("repaints").onclick = () => toggle("repaints");
  part("record").onclick = () => {
    send({ request: { record: !isOn("record") } });
    // The panel's keys work only while no field or button has the page's focus.
    part("record").blur();
  };
  part("close-recording").onclick = () => (part("recording-pane").hidden = true);
}

/** @param {News} news */
export function showTools(news) {
  if (news.status) showStatus(news.status);
  if (news.nodes) nodes = news.nodes;
  if (news.nodes) showNode();
  if (news.others) showOthers(news.others);
  if (news.recording) showRecording(...news.recording);
  if (isOn("repaints")) flash(news.frames?.slice(-5).flatMap((frame) => frame.repainted) ?? []);
}

/** @param {PanelStatus} status */
function showStatus({ mode, choices, panels, is_recording }) {
  part("tools").hidden = mode === "sim";
  part("record").hidden = mode !== "run";
  part("record").ariaPressed = `${is_recording}`;
  part("record").textContent = is_recording ? "Stop recording" : "Record";
  choices.forEach(([current, all], index) => {
    const picker = find(`pick-${PICKERS[index]}`, HTMLSelectElement);
    offer(picker, all);
    picker.value = current;
  });
  offer(adder, ["", ...panels]);
  adder.options[0].text = "Add a model…";
}

/** New options would close a list that is open, so equal ones stay.
 * @param {HTMLSelectElement} list
 * @param {string[]} names */
function offer(list, names) {
  if (JSON.stringify([...list.options].map(({ value }) => value)) === JSON.stringify(names)) return;
  list.replaceChildren(...names.map((name) => new Option(name, name)));
}

// The inspector.

/** Takes the pointer's place, and tells whether the inspector has the pointer.
 * @param {[number, number]} point
 * @param {boolean} isClick */
export function inspect(point, isClick) {
  if (!isOn("inspect")) return false;
  if (isClick) isPinned = !isPinned;
  if (isClick || !isPinned) {
    level = 0;
    send({ request: { inspect: point } });
  }
  return true;
}

function showNode() {
  const node = nodes[Math.min(level, nodes.length - 1)];
  part("marks").replaceChildren(...(node ? [outline("box", node.rect), outline("content", node.content)] : []));
  if (!node) return part("node").replaceChildren(make("p", "hint", "Point at the panel. A click holds the node."));
  const path = nodes.map(({ kind, id }, index) => {
    const step = make("button", "", id ? `${kind} “${id}”` : kind);
    step.ariaPressed = `${nodes[index] === node}`;
    step.onpointerdown = step.onclick = () => {
      level = index;
      showNode();
    };
    return step;
  });
  const [[x, y, width, height], [left, top, innerWidth, innerHeight]] = [node.rect, node.content];
  const padding = [top - y, x + width - left - innerWidth, y + height - top - innerHeight, left - x];
  /** @type {[string, string, string | null][]} */
  const facts = [
    ["Source", node.place, null],
    ["Box", `${width} × ${height} at ${x}, ${y}`, null],
    ["Padding", padding.join(", "), "with its border"],
    ["Cost", `${count(node.cost[0], "byte")} to draw, ${count(node.cost[1], "byte")} since`, null],
  ];
  /** @type {(kind: string, rows: [string, string, string | null][]) => HTMLElement} */
  const table = (kind, rows) =>
    make("dl", kind, ...rows.flatMap(([name, value, from]) => [make("dt", "", name), make("dd", "", value, make("i", "", from ?? ""))]));
  part("node").replaceChildren(make("nav", "", ...path.reverse()), table("facts", facts), table("", node.properties));
}

/** Shows for a moment what was repainted.
 * @param {Box[]} boxes */
export function flash(boxes) {
  for (const box of boxes) {
    const mark = outline("repainted", box);
    part("flashes").append(mark);
    mark.animate({ opacity: [1, 0] }, FLASH_MS).onfinish = () => mark.remove();
  }
}

/** A mark over some of the panel's pixels.
 * @param {string} kind
 * @param {Box} box */
function outline(kind, [x, y, width, height]) {
  const mark = make("div", kind);
  mark.style.left = `${(100 * x) / canvas.width}%`;
  mark.style.top = `${(100 * y) / canvas.height}%`;
  mark.style.width = `${(100 * width) / canvas.width}%`;
  mark.style.height = `${(100 * height) / canvas.height}%`;
  return mark;
}

// Other models.

/** @param {[model: string, png: string][]} panels */
function showOthers(panels) {
  const models = panels.map(([model]) => model);
  if (models.join() !== others.join()) part("others").replaceChildren(...models.map(makeOther));
  others = models;
  part("others").querySelectorAll("canvas").forEach(async (other, index) => {
    const picture = await createImageBitmap(pngOf(panels[index][1]));
    [other.width, other.height] = [picture.width, picture.height];
    other.style.width = `calc(${picture.width}px * var(--zoom, 1))`;
    other.getContext("2d")?.drawImage(picture, 0, 0);
    picture.close();
  });
}

/**
 * @param {string} model
 * @param {number} index
 */
function makeOther(model, index) {
  const other = make("canvas", "touch");
  /** @type {(at: [number, number] | null) => void} */
  const touch = (at) => send({ request: { touch: { panel: index + 1, at } } });
  other.onpointerdown = (event) => {
    other.setPointerCapture(event.pointerId);
    touch(pixel(event, other));
  };
  other.onpointermove = (event) => other.hasPointerCapture(event.pointerId) && touch(pixel(event, other));
  other.onpointerup = other.onpointercancel = () => touch(null);
  const close = make("button", "", "Remove");
  close.onclick = () => send({ request: { compare: others.filter((_, own) => own !== index) } });
  return make("figure", "", make("div", "bezel", other), make("figcaption", "", model, close));
}

// The recorder.

/**
 * @param {string} script
 * @param {string} film
 */
function showRecording(script, film) {
  part("recording-pane").hidden = !script;
  part("script").textContent = script;
  /** @type {(name: string, content: Blob) => void} */
  const save = (name, content) => download(name, URL.createObjectURL(content));
  part("save-script").onclick = () => save("recording.script.ron", new Blob([script]));
  part("save-film").onclick = () => save("recording.png", pngOf(film));
}

/** @param {string} base64 */
function pngOf(base64) {
  return new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], { type: "image/png" });
}

/** @param {string} button */
function isOn(button) {
  return part(button).ariaPressed === "true";
}

/** @param {string} button */
function toggle(button) {
  part(button).ariaPressed = `${!isOn(button)}`;
  part(button).blur();
  return isOn(button);
}
