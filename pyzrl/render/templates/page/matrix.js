// The matrix of all pairs, with one pixel of its canvas for each.

const matrix = { cursor: [0, 0] };

function paintMatrix() {
  const edges = data.labels.length;
  const costs = Object.values(data.proofs).map(([cost]) => cost);
  const longest = costs.reduce((most, cost) => Math.max(most, cost), 1);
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
    for (let j = 0; j < edges; j++) image.data.set([...colour(costOf([i, j])), 255], 4 * (i * edges + j));
  }
  canvas.getContext("2d").putImageData(image, 0, 0);
  const shown = [0, ...[1, 2, 4, 8, 16, 32, 64].filter((cost) => cost < longest), longest, ...(costs.includes(null) ? [null] : [])];
  byId("legend").replaceChildren(...shown.map((cost) => {
    const swatch = element("i");
    swatch.style.background = `rgb(${colour(cost)})`;
    return element("span", "", swatch, cost === null ? "not certified" : String(cost));
  }));
}

// Put a marker on the entry of a pair; without a pair, hide it.
function cover(marker, pair) {
  const share = (k) => `${(100 * k) / data.labels.length}%`;
  marker.hidden = !pair;
  if (pair) Object.assign(marker.style, { top: share(pair[0]), left: share(pair[1]), width: share(1), height: share(1) });
}

function pointAtEntry(pair) {
  matrix.cursor = pair;
  cover(byId("pointer"), pair);
  byId("matrix-status").replaceChildren(bracket(labelsOf(pair)), `: ${summary(pair)}`);
}

function resetMatrix() {
  matrix.cursor = [0, 0];
  cover(byId("pointer"), null);
  byId("matrix-status").replaceChildren();
  byId("pairs").hidden = !data.labels.length;
  paintMatrix();
}
