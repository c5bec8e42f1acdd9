// The grid on the screen. Its labels keep a readable size, so a large grid scrolls in its pane.
// The pane follows the marks of the current step, and lines between them are folded away if they would not fit.

const LEAST_SCALE = 0.9, MOST_SCALE = 1.5;
const board = { layout: null, scale: 1, marks: [], picked: null, cursor: [0, 0] };

// All `total` lines, with just enough of them folded away that the `needed` ones lie within `room` places.
function folded(total, needed, room) {
  const lines = allLines(total);
  const gaps = needed.slice(1).map((line, k) => ({ first: needed[k] + 1, length: line - needed[k] - 1 }));
  let excess = needed.at(-1) - needed[0] + 1 - room;
  for (const { first, length } of gaps.sort((a, b) => b.length - a.length)) {
    if (excess <= 0 || length < 2) break;
    const hidden = Math.min(length, excess + 1);
    lines.splice(lines.indexOf(first + Math.floor((length - hidden) / 2)), hidden, null);
    excess -= hidden - 1;
  }
  return lines;
}

// The width and the height that the style sheet allows the pane, less a scroll bar.
function paneRoom() {
  const style = getComputedStyle(byId("pane"));
  return [parseFloat(style.maxWidth) - 16, parseFloat(style.maxHeight) - 16];
}

function lay(layout) {
  if (JSON.stringify(layout) !== JSON.stringify(board.layout)) {
    board.layout = layout;
    drawGrid(byId("grid"), layout, shape("g", "marks", { id: "marks" }));
    byId("grid").querySelector(".numbers").before(shape("g", "marks", { id: "picked" }), shape("g", "marks", { id: "cursor" }));
  }
  const [width, height] = sizeOf(layout).map((length) => `${length * board.scale}px`);
  Object.assign(byId("grid").style, { width, height });
  byId("marks").replaceChildren(...drawMarks(layout, board.marks));
  byId("unfold").hidden = !layout.flat().includes(null);
  showPicked(board.picked);
  pinNumbers();
}

function pinNumbers() {
  const [x, y] = [byId("pane").scrollLeft / board.scale, byId("pane").scrollTop / board.scale];
  for (const [strip, shift] of Object.entries({ ".of-rows": [x, 0], ".of-columns": [0, y], ".corner": [x, y] })) {
    byId("grid").querySelector(strip).setAttribute("transform", `translate(${shift})`);
  }
}

// Scroll the pane as little as will bring some cells into sight, clear of the numbers.
function scrollToCells(cells) {
  const pane = byId("pane");
  const centres = cells.map((cell) => centre(board.layout, cell));
  const along = (axis, now, room, margin, cell) => {
    const places = centres.map((point) => point[axis]);
    const first = (Math.min(...places) - cell / 2 - margin) * board.scale;
    const last = (Math.max(...places) + cell / 2 + 4) * board.scale;
    return Math.min(first, Math.max(now, last - room));
  };
  pane.scrollLeft = along(0, pane.scrollLeft, pane.clientWidth, LEFT, data.cellWidth);
  pane.scrollTop = along(1, pane.scrollTop, pane.clientHeight, TOP, CELL_HEIGHT);
  pinNumbers();
}

function followMarks(marks) {
  const [[wide, tall], [width, height]] = [sizeOf(wholeLayout()), paneRoom()];
  const scale = clamp(Math.min(width / wide, Math.max(height / tall, 1)), LEAST_SCALE, MOST_SCALE);
  Object.assign(board, { marks, scale });
  lay([
    folded(data.rows, linesOf(marks, 0), Math.floor((height / scale - TOP - 4) / CELL_HEIGHT)),
    folded(data.columns, linesOf(marks, 1), Math.floor((width / scale - LEFT - 4) / data.cellWidth)),
  ]);
  const cells = marks.flatMap((mark) => mark.cells);
  if (cells.length) scrollToCells(cells);
}

const unfold = () => lay(wholeLayout());

// The row and the column at a point of the svg element, given as shares of its size; null on a fold.
function positionUnder(down, across) {
  const [width, height] = sizeOf(board.layout);
  const slots = [(down * height - TOP) / CELL_HEIGHT, (across * width - LEFT) / data.cellWidth];
  const position = board.layout.map((lines, axis) => lines[clamp(Math.floor(slots[axis]), 0, lines.length - 1)]);
  return position.includes(null) ? null : position;
}

function pointAtCell(position, byKeyboard) {
  const cell = cellAt(...position);
  board.cursor = position;
  if (!isDrawn(board.layout, cell)) unfold();
  if (byKeyboard) scrollToCells([cell]);
  byId("cursor").replaceChildren(box(board.layout, "at", cell), ...twins(board.layout, "at", [cell]));
  byId("grid-status").replaceChildren(`${coordinates(cell)}: `, edgeAt.has(cell) ? nameOf(labelAt(cell)) : "a hole");
}

// The first of the two cells that make a pair, or null.
function showPicked(cell) {
  board.picked = cell;
  const marks = cell !== null && isDrawn(board.layout, cell) ? [{ shape: "cells", colour: "picked", cells: [cell] }] : [];
  byId("picked").replaceChildren(...drawMarks(board.layout, marks));
  byId("prompt").textContent = cell === null ? "Pick two cells." : "Now pick a second cell, or press Esc.";
  byId("prompt").classList.toggle("waiting", cell !== null);
}

// How the signs in the grid are named in a derivation, with examples from this grid.
function showKey() {
  const oneEdge = data.cells.find((cells) => cells.length === 1)?.[0];
  const numbered = data.labels.find((label) => writtenAs(label) !== label);
  const sentences = [
    oneEdge !== undefined && `\u2022 is a one-edge, named by its place: the one at ${coordinates(oneEdge)} is ${labelAt(oneEdge)}.`,
    numbered && `The two cells marked ${writtenAs(numbered)} are the halves of the two-edge ${numbered}.`,
    data.labels.some((label, edge) => data.cells[edge].length === 2 && writtenAs(label) === label) &&
      "A name in two cells is the name of that two-edge.",
    edgeAt.size < data.rows * data.columns && "\u25cb is a hole.",
    "v_1_2 is the cell (1,2) by itself, and [X, Y] is the defect of a pair.",
    "In a rectangle, a solid line joins a pair and a dashed line its companion. A dotted box is the other half of a marked cell.",
  ];
  byId("key").replaceChildren(element("strong", "", "Key. "), ...typeset(sentences.filter(Boolean).join(" ")));
}
