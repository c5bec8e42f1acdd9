"use strict";
// Labels are a user's text: they only ever become text nodes.
let data, left, above, cellWidth, cellHeight, edges, edgeAt, costs, longest; // of the grid that is shown
const byId = (id) => document.getElementById(id);
const state = { pair: null, frames: [], frame: 0, picked: null, cell: [0, 0], entry: [0, 0] };

// ---- Words ----

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function name(label) {
  const parts = /^([A-Za-z])_(\d+)(?:_(\d+))?$/.exec(label);
  if (!parts) return label;
  return element("span", "", element("i", "", parts[1]), element("sub", "", parts.slice(2).filter(Boolean).join(",")));
}

const typeset = (text) => text.split(/\b([A-Za-z]_\d+(?:_\d+)?)\b/).map(name);
const bracket = ([x, y], className) => element("span", className, "[", name(x), ", ", name(y), "]");
const place = (cell) => [Math.floor(cell / data.columns), cell % data.columns];
const cellName = (cell) => "v_" + place(cell).map((k) => k + 1).join("_");
const keyOf = (i, j) => `${Math.min(i, j)},${Math.max(i, j)}`;
const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

function summary(i, j) {
  const proof = data.proofs[keyOf(i, j)];
  if (!proof) return "a one-edge needs no resolution";
  if (proof[0] === null) return i === j ? "unresolved" : "open";
  return proof[5] === undefined ? count(proof[0], "transfer") : data.shared[proof[5]][0];
}

function links(title, lemmas) {
  const made = lemmas.map((edge) => Object.assign(element("a", "", name(data.labels[edge])), { href: `#${edge},${edge}` }));
  return made.length ? element("p", "", title, ...made) : "";
}

// ---- The grid ----

function shape(tag, className, attributes) {
  const made = document.createElementNS(byId("grid").namespaceURI, tag);
  for (const [key, value] of Object.entries({ class: className, ...attributes })) made.setAttribute(key, value);
  return made;
}

function box(className, first, second = first) {
  const [[r, c], [s, d]] = [place(first), place(second)];
  return shape("rect", className, {
    x: left + Math.min(c, d) * cellWidth, width: (Math.abs(c - d) + 1) * cellWidth,
    y: above + Math.min(r, s) * cellHeight, height: (Math.abs(r - s) + 1) * cellHeight,
  });
}

function twins(className, cells) {
  const halves = cells.flatMap((cell) => data.cells[edgeAt.get(cell)] ?? []);
  return halves.filter((cell) => !cells.includes(cell)).map((cell) => box(`${className} twin`, cell));
}

function marked(className, cells, joined = true) {
  const shapes = [...cells.map((cell) => box(className, cell)), ...twins(className, cells)];
  if (!joined || cells.length !== 2) return shapes;
  const [[x1, y1], [x2, y2]] = cells.map(place).map(([r, c]) => [left + (c + 0.5) * cellWidth, above + (r + 0.5) * cellHeight]);
  const gap = 12 / Math.hypot(x2 - x1, y2 - y1);
  const [dx, dy] = [(x2 - x1) * gap, (y2 - y1) * gap];
  return [...shapes, shape("line", className, { x1: x1 + dx, y1: y1 + dy, x2: x2 - dx, y2: y2 - dy })];
}

function pointAtCell(position) {
  state.cell = position;
  const cell = position[0] * data.columns + position[1];
  const label = edgeAt.has(cell) ? name(data.labels[edgeAt.get(cell)]) : "a hole";
  byId("cursor").replaceChildren(box("at", cell), ...twins("at", [cell]));
  byId("grid-status").replaceChildren(`(${position[0] + 1},${position[1] + 1}): `, label);
}

function pickCell([r, c]) {
  const cell = r * data.columns + c;
  if (!edgeAt.has(cell)) return;
  if (state.picked === null) {
    state.picked = cell;
    byId("marks").replaceChildren(...marked("from", [cell]));
    byId("grid-status").append("; now pick a second cell");
  } else {
    open(edgeAt.get(state.picked), edgeAt.get(cell));
  }
}

// ---- The derivation ----

function proofFrames([, steps, ground], start, resolution, total) {
  const own = resolution && steps.length > total;
  let pair = start;
  const frames = steps.map((index, k) => {
    const [[p, q], reached] = data.shared[index];
    const [[r, c], [s, d]] = [place(p), place(q)];
    const title = own && k === 0 ? "Its own rectangle" : `Rectangle ${own ? k : k + 1}`;
    const where = `${title}: rows ${r + 1}, ${s + 1}; columns ${Math.min(c, d) + 1}, ${Math.max(c, d) + 1}`;
    const line = [bracket(pair, "from"), " = \u2212", bracket(reached, "to"), element("small", "", where)];
    pair = reached;
    return { line, marks: () => [box("outline", p, q), ...marked("from", [p, q]), ...marked("to", [p + d - c, q + c - d])] };
  });
  const [cells, text, inferences] = data.shared[ground];
  const why = element("small", "", ...typeset(`Ground: ${text}`));
  // A step of the user's own rule, and then the pairs that it uses.
  const used = inferences.map((index) => data.shared[index]).map(([words, at, outlines]) => ({
    line: typeset(words),
    marks: () => [...outlines.map(([p, q]) => box("outline", p, q)), ...marked("from", at)],
  }));
  return [...frames, { line: [bracket(pair, "ground"), " = 0", why], marks: () => marked("ground", cells) }, ...used];
}

// A proof by ties, or a why-not: a summary, and lines that each mark some cells.
const toldLines = (told) => data.shared[told][1].map((index) => data.shared[index]);

function tieFrames(told) {
  const frames = [];
  let lead = [];
  for (const [text, cells] of toldLines(told)) {
    lead.push(element("div", "told", ...typeset(text)));
    if (cells.length) {
      frames.push({ line: lead, marks: () => marked("from", cells, false) });
      lead = [];
    }
  }
  return lead.length ? [...frames, { line: lead, marks: () => [] }] : frames;
}

function whyNot(told) {
  const lines = toldLines(told).map(([text]) => element("div", "told", ...(text.startsWith("pyzrl ") ? [element("code", "", text)] : typeset(text))));
  return Object.assign(element("div", "", element("p", "", data.shared[told][0]), ...lines), { id: "why-not" });
}

function reasonFrames(reason) {
  const cellsOf = (label) => {
    const [, r, c] = label.split("_");
    return data.cells[data.labels.indexOf(label)] ?? [(r - 1) * data.columns + (c - 1)];
  };
  return reason[1].map((pair) => ({
    line: [bracket(pair, "open"), " is not settled"],
    marks: () => marked("open", pair.flatMap(cellsOf), false),
  }));
}

function showFrame(index) {
  state.frame = Math.max(0, Math.min(state.frames.length - 1, index));
  state.picked = null;
  const list = byId("steps");
  list.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const item = list.children[state.frame];
  if (item) {
    item.setAttribute("aria-current", "step");
    list.scrollTop = item.offsetTop - (list.clientHeight - item.offsetHeight) / 2;
  }
  byId("marks").replaceChildren(...(state.frames[state.frame]?.marks() ?? []));
  byId("position").textContent = item ? `${state.frame + 1} of ${state.frames.length}` : "";
  byId("back").setAttribute("aria-disabled", state.frame === 0);
  byId("next").setAttribute("aria-disabled", state.frame >= state.frames.length - 1);
}

function showPair(i, j) {
  const proof = data.proofs[keyOf(i, j)];
  const [x, y] = [data.labels[Math.min(i, j)], data.labels[Math.max(i, j)]];
  const subject = i === j ? [name(x)] : [name(x), " and ", name(y)];
  state.pair = [i, j];
  if (!proof) {
    byId("claim").replaceChildren(...subject, " is a one-edge; pick two different edges");
    byId("more").replaceChildren();
    state.frames = [];
  } else if (proof[0] === null) {
    const reason = data.shared[proof[1]];
    const listed = reason[0] > reason[1].length ? `; the first ${reason[1].length} are listed` : "";
    byId("claim").replaceChildren(...subject, ": ", element("span", "open", `not certified (${summary(i, j)})`));
    byId("more").replaceChildren(
      element("p", "", `It reaches ${count(reason[0], "pair")}${listed}. ${reason[3]}`),
      links("Unresolved two-edges in the way: ", reason[2]),
      whyNot(proof[2]),
    );
    state.frames = reasonFrames(reason);
  } else {
    byId("claim").replaceChildren(...subject, `${i === j ? " is resolved" : " are orthogonal"}: ${summary(i, j)}`);
    byId("more").replaceChildren(links("Lemmas (resolved two-edges): ", proof[3]), element("p", "", ...typeset(data.shared[proof[4]][0])));
    state.frames = proof[5] !== undefined ? tieFrames(proof[5]) : proofFrames(proof, i === j ? data.cells[i].map(cellName) : [x, y], i === j, proof[0]);
  }
  byId("steps").replaceChildren(...state.frames.map((frame, k) => Object.assign(element("li", "", ...frame.line), { onclick: () => showFrame(k) })));
  cover(byId("chosen"), state.pair);
  showFrame(0);
}

function open(i, j) {
  showPair(i, j);
  location.hash = `${i},${j}`;
}

// ---- The matrix ----

function paint() {
  const style = getComputedStyle(document.documentElement);
  const [zero, short, long, failed, blank] = ["--zero", "--short", "--long", "--open", "--card"].map((variable) =>
    style.getPropertyValue(variable).match(/\w\w/g).map((digits) => parseInt(digits, 16)));
  const colour = (cost) => {
    if (!cost) return cost === 0 ? zero : cost === null ? failed : blank;
    const share = Math.log(cost) / Math.log(Math.max(longest, 2));
    return short.map((value, k) => Math.round(value + share * (long[k] - value)));
  };
  const canvas = Object.assign(byId("matrix"), { width: edges || 1, height: edges || 1 });
  const image = new ImageData(canvas.width, canvas.height);
  for (let i = 0; i < edges; i++) {
    for (let j = 0; j < edges; j++) image.data.set([...colour(data.proofs[keyOf(i, j)]?.[0]), 255], 4 * (i * edges + j));
  }
  canvas.getContext("2d").putImageData(image, 0, 0);
  const shown = [0, ...[1, 2, 4, 8, 16, 32, 64].filter((cost) => cost < longest), longest, ...(costs.includes(null) ? [null] : [])];
  byId("legend").replaceChildren(...shown.map((cost) => {
    const swatch = element("i");
    swatch.style.background = `rgb(${colour(cost)})`;
    return element("span", "", swatch, cost === null ? "not certified" : String(cost));
  }));
}

function cover(marker, [i, j]) {
  const share = (k) => `${(100 * k) / edges}%`;
  Object.assign(marker.style, { top: share(i), left: share(j), width: share(1), height: share(1) });
}

function pointAtEntry([i, j]) {
  state.entry = [i, j];
  byId("pointer").hidden = false;
  cover(byId("pointer"), state.entry);
  byId("matrix-status").replaceChildren(bracket([data.labels[i], data.labels[j]]), `: ${summary(i, j)}`);
}

// ---- Mouse and keys ----

function steer(target, size, current, locate, point, pick, leave) {
  const clamp = (position) => position.map((k, axis) => Math.max(0, Math.min(size[axis] - 1, Math.floor(k))));
  const under = (event) => {
    const { x, y, width, height } = target.getBoundingClientRect();
    return clamp(locate((event.clientY - y) / height, (event.clientX - x) / width));
  };
  target.onmousemove = (event) => point(under(event));
  target.onclick = (event) => { point(under(event)); pick(current()); };
  target.onfocus = () => point(current());
  target.onblur = target.onmouseleave = leave;
  target.onkeydown = (event) => {
    const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    if (event.altKey || !(move || event.key === "Enter" || event.key === " ")) return;
    event.preventDefault();
    if (move) point(clamp(current().map((k, axis) => k + move[axis] * (event.shiftKey ? 10 : 1))));
    else pick(current());
  };
}

function followAddress() {
  const [i, j] = location.hash.slice(1).split(",").map((digits) => (/^\d+$/.test(digits) ? Number(digits) : NaN));
  if (i < edges && j < edges) return showPair(i, j);
  // Start with a pair that fails or, if there is none, with a longest derivation.
  const pairs = Object.keys(data.proofs).map((key) => key.split(",").map(Number));
  const weight = ([x, y]) => data.proofs[keyOf(x, y)][0] ?? Infinity;
  const distinct = pairs.filter(([x, y]) => x !== y || weight([x, y]) === Infinity);
  if (pairs.length) showPair(...distinct.reduce((best, pair) => (weight(pair) > weight(best) ? pair : best), distinct[0] ?? pairs[0]));
}

function setDark(dark) {
  document.documentElement.classList.toggle("dark", dark);
  paint();
}

function load(member) {
  data = JSON.parse(document.querySelectorAll("script.data")[member].textContent);
  [left, above, cellWidth, cellHeight] = data.frame;
  edges = data.labels.length;
  edgeAt = new Map(data.cells.flatMap((cells, edge) => cells.map((cell) => [cell, edge])));
  costs = Object.values(data.proofs).map((proof) => proof[0]);
  longest = costs.reduce((most, cost) => Math.max(most, cost), 1);
  const whole = byId("grid").viewBox.baseVal;
  steer(byId("grid"), [data.rows, data.columns], () => state.cell,
    (y, x) => [(y * whole.height - above) / cellHeight, (x * whole.width - left) / cellWidth],
    pointAtCell, pickCell, () => byId("cursor").replaceChildren());
  byId("pointer").hidden = true;
  if (edges) {
    steer(byId("matrix"), [edges, edges], () => state.entry, (y, x) => [y * edges, x * edges],
      pointAtEntry, (entry) => open(...entry), () => { byId("pointer").hidden = true; });
  }
}

function chooseMember(member) {
  const [heading, grid] = document.querySelectorAll("template")[member].content.cloneNode(true).children;
  byId("heading").replaceWith(heading);
  byId("grid").replaceWith(grid);
  for (const id of ["grid-status", "matrix-status"]) byId(id).replaceChildren();
  Object.assign(state, { pair: null, cell: [0, 0], entry: [0, 0] });
  location.hash = "";
  load(member);
  paint();
  followAddress();
}

load(0);
if (byId("member")) {
  byId("member").value = 0;
  byId("member").onchange = (event) => chooseMember(Number(event.target.value));
}
byId("back").onclick = () => showFrame(state.frame - 1);
byId("next").onclick = () => showFrame(state.frame + 1);
byId("theme").onclick = () => setDark(!document.documentElement.classList.contains("dark"));
document.addEventListener("keydown", (event) => {
  const move = { n: 1, ArrowRight: 1, p: -1, ArrowLeft: -1, Escape: 0 }[event.key];
  if (move !== undefined && !(event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey)) showFrame(state.frame + move);
});
addEventListener("hashchange", () => location.hash === `#${state.pair}` || followAddress());
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
prefersDark.onchange = () => setDark(prefersDark.matches);
setDark(prefersDark.matches);
followAddress();
