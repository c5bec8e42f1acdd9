// A derivation, or the reason that there is none, as steps. A step is { line, marks }: its words, and what it marks.

const outline = (cells) => ({ shape: "outline", cells });
const diagonal = (colour, cells) => ({ shape: "diagonal", colour, cells });
const rectangle = (colour, cells) => [outline(cells), diagonal(colour, cells), diagonal("to", companion(cells))];
const opposite = (pair, colour, other) => [bracket(pair, colour), " = \u2212", bracket(other, "to")];

function where(cells) {
  const [rows, columns] = [0, 1].map((axis) => linesOf([{ cells }], axis).map((line) => line + 1).join(", "));
  return `rows ${rows}; columns ${columns}`;
}

// The swaps of halves that lead from the cells on which one step ends to those on which the next begins.
function swapsBetween(before, after) {
  const taken = after.filter((cell) => !before.includes(cell) && before.includes(otherHalf(cell)));
  const words = (cell) => `Swap the halves of ${labelAt(cell)}, which is resolved: ` +
    `from ${coordinates(otherHalf(cell))} to ${coordinates(cell)}.`;
  return {
    line: taken.map((cell) => remark(words(cell), "swap")),
    marks: taken.map((cell) => ({ shape: "swap", colour: "swap", cells: [otherHalf(cell), cell] })),
  };
}

// The equation that ends a path. A walk leads from `walkStart` to `last`.
function ending(kind, walkStart, last) {
  const zero = (pair) => [bracket(pair, "ground"), " = 0"];
  if (kind === "odd") return [...opposite(walkStart, "ground", walkStart), ", so ", ...zero(walkStart)];
  if (kind === "opposed") return [...opposite(walkStart, "ground", last), ", so ", ...zero(walkStart)];
  return zero(last);
}

function pathSteps({ steps, ground, hasOwnRectangle }, start) {
  const pairs = [start, ...steps.map(([, reached]) => reached)];
  const arrivals = [[], ...steps.map(([cells]) => companion(cells))];
  const walkFrom = steps.length - ground.walk;
  const transfers = steps.map(([cells], k) => {
    const swaps = swapsBetween(arrivals[k], cells);
    const title = hasOwnRectangle && k === 0 ? "Its own rectangle" : `Rectangle ${hasOwnRectangle ? k : k + 1}`;
    const walk = k < walkFrom ? [] : [remark(`Transfer ${k - walkFrom + 1} of ${ground.walk} in the ${ground.kind} walk`, "walk")];
    return {
      line: [...swaps.line, ...opposite(pairs[k], "from", pairs[k + 1]), remark(`${title}: ${where(cells)}`), ...walk],
      marks: [...rectangle("from", cells), ...swaps.marks],
    };
  });
  const swaps = swapsBetween(arrivals.at(-1), ground.cells);
  const last = {
    line: [...swaps.line, ...ending(ground.kind, pairs[walkFrom], pairs.at(-1)), remark(`Ground: ${ground.text}`, ground.walk ? "walk" : "")],
    marks: [...steps.slice(walkFrom).map(([cells]) => outline(cells)), diagonal("ground", ground.cells), ...swaps.marks],
  };
  // A step of the user's own rule, and then the pairs that it uses.
  const inferences = ground.inferences.map(([words, cells, outlines]) => ({
    line: typeset(words),
    marks: [...outlines.map(outline), diagonal("from", cells)],
  }));
  return [...transfers, last, ...inferences];
}

// Each line that marks cells ends a step.
function tieSteps({ lines }) {
  const steps = [];
  let lead = [];
  for (const [text, cells] of lines) {
    lead.push(element("div", "told", ...typeset(text)));
    if (cells.length) {
      steps.push({ line: lead, marks: [{ shape: "cells", colour: "from", cells }] });
      lead = [];
    }
  }
  return lead.length ? [...steps, { line: lead, marks: [] }] : steps;
}

// One choice of cells for a pair that is reached, with its rectangle if it has one.
function reachedCells(pair, cells) {
  if ([0, 1].some((axis) => linesOf([{ cells }], axis).length === 1)) {
    return { words: remark(`${cells.map(coordinates).join(" and ")} lie on one line.`), marks: [diagonal("open", cells)] };
  }
  const other = companion(cells);
  const words = other.every((cell) => edgeAt.has(cell)) ? opposite(pair, "", other.map(nameInPaths)) : ["its companion has a hole"];
  return { words: element("small", "", `On ${where(cells)}: `, ...words), marks: rectangle("open", cells) };
}

// A resolved two-edge may take either half, so a pair has up to four rectangles.
function reachedStep(pair) {
  const [first, second] = pair.map(cellsOf);
  const choices = pair[0] === pair[1] ? [first] : first.flatMap((p) => second.map((q) => [p, q]));
  const parts = choices.map((cells) => reachedCells(pair, cells));
  return {
    line: [bracket(pair, "open"), " is not settled", ...parts.map((part) => part.words)],
    marks: parts.flatMap((part) => part.marks),
  };
}

function stepsOf(pair) {
  if (costOf(pair) === null) return refusalOf(pair).reached.map(reachedStep);
  const proof = proofOf(pair);
  if (proof.ties) return tieSteps(proof.ties);
  return pathSteps(proof, pair[0] === pair[1] ? data.cells[pair[0]].map(cellName) : labelsOf(pair));
}
