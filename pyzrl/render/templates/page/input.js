// The mouse, the keys and the printer, and the start of the page.

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

// Let the mouse and the keys move a cursor over a table. The arrows move it only if the keyboard gave it the focus.
function steer(target, { size, cursor, locate, point, pick, miss, leave }) {
  const within = (position) => position.map((k, axis) => clamp(Math.floor(k), 0, size()[axis] - 1));
  const under = (event) => {
    const { x, y, width, height } = target.getBoundingClientRect();
    const position = locate((event.clientY - y) / height, (event.clientX - x) / width);
    return position && within(position);
  };
  target.onmousemove = (event) => (under(event) ? point(under(event), false) : leave());
  target.onmousedown = (event) => {
    event.preventDefault();
    focusClaim();
  };
  target.onclick = (event) => {
    if (event.detail > 1) return; // a double click counts once
    const position = under(event);
    if (!position) return miss();
    point(position, false);
    pick(position);
  };
  target.addEventListener("focus", () => point(cursor(), true));
  target.onblur = target.onmouseleave = leave;
  target.onkeydown = (event) => {
    const move = ARROWS[event.key];
    if (event.altKey || event.metaKey || !(move || event.key === "Enter" || event.key === " ")) return;
    event.preventDefault();
    if (move) point(within(cursor().map((k, axis) => k + move[axis] * (event.shiftKey ? 10 : 1))), true);
    else pick(cursor());
  };
}

// Picking the same cell again takes the pick back.
function pickCell(position) {
  const cell = cellAt(...position);
  if (!edgeAt.has(cell)) return;
  if (board.picked === null) showPicked(cell);
  else if (board.picked === cell) showPicked(null);
  else goToPair([edgeAt.get(board.picked), edgeAt.get(cell)]);
}

function onKey(event) {
  if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === "Escape") return showPicked(null);
  const move = { n: 1, ArrowRight: 1, p: -1, ArrowLeft: -1 }[event.key];
  if (!move || event.target === byId("member")) return;
  event.preventDefault();
  goToStep(story.step + move);
}

// On paper the grid is whole, and each step has a figure with the rows and columns that it marks.
function drawForPrinting() {
  byId("printed-grid").replaceChildren(figure(wholeLayout(), [], 0.8));
  story.steps.forEach(({ marks }, k) => {
    const item = byId("steps").children[k];
    const layout = [linesOf(marks, 0), linesOf(marks, 1)];
    if (layout[0].length && !item.querySelector(".figure")) item.append(figure(layout, marks, 0.7));
  });
}

function setDark(dark) {
  document.documentElement.classList.toggle("dark", dark);
  paintMatrix();
}

steer(byId("grid"), {
  size: () => [data.rows, data.columns],
  cursor: () => board.cursor,
  locate: positionUnder,
  point: pointAtCell,
  pick: pickCell,
  miss: unfold,
  leave: () => byId("cursor").replaceChildren(),
});
steer(byId("matrix"), {
  size: () => [data.labels.length, data.labels.length],
  cursor: () => matrix.cursor,
  locate: (...shares) => shares.map((share) => share * data.labels.length),
  point: pointAtEntry,
  pick: (pair) => costOf(pair) === undefined || goToPair(pair),
  leave: () => cover(byId("pointer"), null),
});
if (isFamily) byId("member").onchange = (event) => goTo(addressOf(event.target.value));
byId("back").onclick = () => goToStep(story.step - 1);
byId("next").onclick = () => goToStep(story.step + 1);
byId("return").onclick = () => history.back();
byId("unfold").onclick = () => {
  unfold();
  focusClaim();
};
byId("pane").onscroll = pinNumbers;
byId("theme").onclick = () => setDark(!document.documentElement.classList.contains("dark"));
document.addEventListener("keydown", onKey);
addEventListener("popstate", revisit);
addEventListener("beforeprint", drawForPrinting);

// A phone changes the height of its window whenever it scrolls, which must not move the grid.
let windowWidth = innerWidth;
addEventListener("resize", () => {
  if (innerWidth !== windowWidth) followMarks(board.marks);
  windowWidth = innerWidth;
});

history.scrollRestoration = "manual";
followAddress();
if (location.hash.includes("x=")) reveal();
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
prefersDark.onchange = () => setDark(prefersDark.matches);
setDark(prefersDark.matches);
