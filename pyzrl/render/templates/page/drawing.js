// A grid and its marks as SVG.
// A layout is [rows, columns]: the lines that are drawn, in order, with null for a run of lines that is folded away.
// A mark is { shape, colour, cells }, and its shape is "outline", "diagonal", "cells" or "swap".

const LEFT = 30, TOP = 24, CELL_HEIGHT = 30;

const allLines = (number) => [...Array(number).keys()];
const wholeLayout = () => [allLines(data.rows), allLines(data.columns)];
const sizeOf = ([rows, columns]) => [LEFT + columns.length * data.cellWidth + 4, TOP + rows.length * CELL_HEIGHT + 4];
const isDrawn = (layout, cell) => place(cell).every((line, axis) => layout[axis].includes(line));
const middleOf = (row, column) => [LEFT + (column + 0.5) * data.cellWidth, TOP + (row + 0.5) * CELL_HEIGHT];
const centre = (layout, cell) => middleOf(...place(cell).map((line, axis) => layout[axis].indexOf(line)));
const writtenAs = (label) => label.replace(/^b_(\d+)$/, "$1");

// The rows (axis 0) or the columns (axis 1) in which some marks lie, in order.
function linesOf(marks, axis) {
  const lines = marks.flatMap((mark) => mark.cells.map((cell) => place(cell)[axis]));
  return [...new Set(lines)].sort((a, b) => a - b);
}

function shape(tag, className, attributes = {}, children = []) {
  const made = document.createElementNS(byId("grid").namespaceURI, tag);
  for (const [key, value] of Object.entries({ class: className, ...attributes })) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

function box(layout, className, first, second = first) {
  const [[x1, y1], [x2, y2]] = [centre(layout, first), centre(layout, second)];
  return shape("rect", className, {
    x: Math.min(x1, x2) - data.cellWidth / 2, width: Math.abs(x1 - x2) + data.cellWidth,
    y: Math.min(y1, y2) - CELL_HEIGHT / 2, height: Math.abs(y1 - y2) + CELL_HEIGHT,
  });
}

// The point 12 units from one point towards another, where a line may end without covering a label.
function towards([x, y], [farX, farY]) {
  const share = 12 / Math.hypot(farX - x, farY - y);
  return [x + (farX - x) * share, y + (farY - y) * share];
}

function segment(layout, className, cells) {
  const [a, b] = cells.map((cell) => centre(layout, cell));
  const [[x1, y1], [x2, y2]] = [towards(a, b), towards(b, a)];
  return shape("line", className, { x1, y1, x2, y2 });
}

function arc(layout, className, cells) {
  const [a, b] = cells.map((cell) => centre(layout, cell));
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const bulge = Math.min(0.25, 26 / Math.hypot(dx, dy));
  const bend = [a[0] + dx / 2 - dy * bulge, a[1] + dy / 2 + dx * bulge];
  return shape("path", className, { d: `M${towards(a, bend)}Q${bend} ${towards(b, bend)}` });
}

// Dotted boxes on the other halves of some cells.
function twins(layout, colour, cells) {
  const others = cells.map(otherHalf).filter((cell) => cell !== undefined && !cells.includes(cell));
  return others.filter((cell) => isDrawn(layout, cell)).map((cell) => box(layout, `${colour} twin`, cell));
}

function drawMarks(layout, marks) {
  return marks.flatMap(({ shape: kind, colour, cells }) => {
    if (kind === "outline") return [box(layout, "outline", ...cells)];
    if (kind === "swap") return [box(layout, colour, cells[0]), arc(layout, colour, cells)];
    const boxes = [...cells.map((cell) => box(layout, colour, cell)), ...twins(layout, colour, cells)];
    return kind === "diagonal" && cells.length === 2 ? [...boxes, segment(layout, colour, cells)] : boxes;
  });
}

function entry(layout, cell) {
  const [x, y] = centre(layout, cell);
  if (!edgeAt.has(cell)) return shape("circle", "hole", { cx: x, cy: y, r: 3.5 });
  if (otherHalf(cell) === undefined) return shape("circle", "", { cx: x, cy: y, r: 4 });
  const written = writtenAs(labelAt(cell));
  const [letter, subscript = ""] = subscripted(written) ?? [written];
  return shape("text", "", { x, y: y + 5 }, [letter, shape("tspan", "", { dy: 3 }, [subscript])]);
}

// The numbers of the rows and of the columns, each on a strip that can stay in sight while the grid scrolls.
function numbers(layout) {
  const [width, height] = sizeOf(layout);
  const text = (line, dots, x, y) => shape("text", "", { x, y }, [line === null ? dots : line + 1]);
  return [
    shape("g", "numbers of-rows", {}, [shape("rect", "", { width: LEFT - 1, height }),
      ...layout[0].map((row, k) => text(row, "\u22ee", LEFT / 2, middleOf(k, 0)[1] + 4))]),
    shape("g", "numbers of-columns", {}, [shape("rect", "", { width, height: TOP - 1 }),
      ...layout[1].map((column, k) => text(column, "\u22ef", middleOf(0, k)[0], 16))]),
    shape("g", "numbers corner", {}, [shape("rect", "", { width: LEFT - 1, height: TOP - 1 })]),
  ];
}

// Fill an svg element with the grid. `marks` lies under the entries.
function drawGrid(svg, layout, marks) {
  const [rows, columns] = layout.map((lines) => lines.filter((line) => line !== null));
  const cells = rows.flatMap((row) => columns.map((column) => cellAt(row, column)));
  const linked = data.cells.filter((halves) => halves.length === 2 && halves.every((cell) => isDrawn(layout, cell)));
  svg.setAttribute("viewBox", `0 0 ${sizeOf(layout).join(" ")}`);
  svg.replaceChildren(
    shape("g", "paper", {}, cells.map((cell) => box(layout, "", cell))),
    shape("g", "links", {}, linked.map((halves) => arc(layout, "", halves))),
    marks,
    shape("g", "entries", {}, cells.map((cell) => entry(layout, cell))),
    ...numbers(layout),
  );
}

// A picture by itself, at a given scale.
function figure(layout, marks, scale) {
  const [width, height] = sizeOf(layout).map((length) => length * scale);
  const svg = shape("svg", "picture figure", { width, height });
  drawGrid(svg, layout, shape("g", "marks", {}, drawMarks(layout, marks)));
  return svg;
}
