// The grid that is shown, and its derivations as page_data.py has packed them.
// Rows, columns, cells and edges are numbered from 0. A pair is two edges; a resolution has one edge twice.

let data, edgeAt;
const members = document.querySelectorAll("script.data");

function loadData(member) {
  data = JSON.parse(members[member].textContent);
  edgeAt = new Map(data.cells.flatMap((cells, edge) => cells.map((cell) => [cell, edge])));
}

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const place = (cell) => [Math.floor(cell / data.columns), cell % data.columns];
const cellAt = (row, column) => row * data.columns + column;
const coordinates = (cell) => `(${place(cell).map((k) => k + 1)})`;
const cellName = (cell) => "v_" + place(cell).map((k) => k + 1).join("_");
const labelAt = (cell) => data.labels[edgeAt.get(cell)];
const otherHalf = (cell) => data.cells[edgeAt.get(cell)]?.find((half) => half !== cell);
const keyOf = ([i, j]) => `${Math.min(i, j)},${Math.max(i, j)}`;
const labelsOf = (pair) => pair.map((edge) => data.labels[edge]);

// The other diagonal of the rectangle on two cells.
function companion([p, q]) {
  const [[r, c], [s, d]] = [place(p), place(q)];
  return [cellAt(r, d), cellAt(s, c)];
}

// The cells of an edge, or the one cell that is called v_r_c.
function cellsOf(label) {
  const [, row, column] = label.split("_");
  return data.cells[data.labels.indexOf(label)] ?? [cellAt(row - 1, column - 1)];
}

// The cost of a derivation; null if the claim is not certified; undefined for a one-edge with itself.
const costOf = (pair) => data.proofs[keyOf(pair)]?.[0];

// A proof by ties, or a why-not: a summary, and lines that each mark some cells.
function unpackTold(index) {
  const [summary, lines] = data.shared[index];
  return { summary, lines: lines.map((line) => data.shared[line]) };
}

function proofOf(pair) {
  const [cost, steps, ground, lemmas, caveat, ties] = data.proofs[keyOf(pair)];
  const [cells, text, inferences, kind, walk, hasOwnRectangle] = data.shared[ground];
  return {
    cost, lemmas, hasOwnRectangle,
    steps: steps.map((step) => data.shared[step]),
    ground: { cells, text, kind, walk, inferences: inferences.map((inference) => data.shared[inference]) },
    caveat: data.shared[caveat][0],
    ties: ties === undefined ? null : unpackTold(ties),
  };
}

function refusalOf(pair) {
  const [, reason, whyNot] = data.proofs[keyOf(pair)];
  const [reachedCount, reached, blockedBy, text] = data.shared[reason];
  const inTheWay = blockedBy.filter((edge) => pair.some((own) => own !== edge));
  return { reachedCount, reached, inTheWay, text, whyNot: whyNot === undefined ? null : unpackTold(whyNot) };
}

// What a path calls a cell: its edge, unless that is a two-edge which no path resolves.
function nameInPaths(cell) {
  const own = [edgeAt.get(cell), edgeAt.get(cell)];
  const isWhole = costOf(own) === undefined || (costOf(own) !== null && !proofOf(own).ties);
  return isWhole ? labelAt(cell) : cellName(cell);
}

function summary(pair) {
  const cost = costOf(pair);
  if (cost === undefined) return "a one-edge needs no resolution";
  if (cost === null) return pair[0] === pair[1] ? "unresolved" : "open";
  return proofOf(pair).ties?.summary ?? count(cost, "transfer");
}

// The first claim that is not certified, a pair with a longest derivation, and the claim that the page opens with.
function landmarks() {
  const claims = Object.keys(data.proofs).map((key) => key.split(",").map(Number));
  const failing = claims.find((pair) => costOf(pair) === null);
  const proved = claims.filter((pair) => pair[0] !== pair[1] && costOf(pair) !== null);
  const longest = proved.reduce((best, pair) => (costOf(pair) > costOf(best) ? pair : best), proved[0]);
  return { failing, longest, opening: failing ?? longest ?? claims[0] };
}
