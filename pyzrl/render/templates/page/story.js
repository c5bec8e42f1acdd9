// The claim that is shown, the list of its steps, and what stands below them.

const story = { member: null, pair: null, steps: [], step: 0, landmarks: null };

// A link to another claim of this grid. Its id lets the focus return to it.
function claimLink(id, pair, ...words) {
  const link = Object.assign(element("a", "", ...words), { id, href: addressOf(story.member, pair) });
  link.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    followLink(link, pair);
  };
  return link;
}

function twoEdgeLinks(kind, title, edges) {
  const links = edges.flatMap((edge) => [claimLink(`${kind}-${edge}`, [edge, edge], nameOf(data.labels[edge])), " "]);
  return links.length ? element("p", "two-edges", title, ...links) : "";
}

function whyNot({ summary: answer, lines }) {
  const told = lines.map(([text]) => element("div", "told", ...(text.startsWith("pyzrl ") ? [element("code", "", text)] : typeset(text))));
  return Object.assign(element("div", "", element("p", "", answer), ...told), { id: "why-not" });
}

function afterword(pair) {
  if (costOf(pair) !== null) {
    const { lemmas, caveat } = proofOf(pair);
    return [twoEdgeLinks("lemma", "Lemmas (resolved two-edges): ", lemmas), element("p", "", ...typeset(caveat))];
  }
  const refusal = refusalOf(pair);
  const listed = refusal.reachedCount > refusal.reached.length ? `; the first ${refusal.reached.length} are listed` : "";
  const title = `${pair[0] === pair[1] ? "Other unresolved" : "Unresolved"} two-edges in the way: `;
  return [
    element("p", "", `It reaches ${count(refusal.reachedCount, "pair")}${listed}. ${refusal.text}`),
    twoEdgeLinks("in-the-way", title, refusal.inTheWay),
    refusal.whyNot ? whyNot(refusal.whyNot) : "",
  ];
}

function subjectOf(pair) {
  const [x, y] = labelsOf(pair).map(nameOf);
  return pair[0] === pair[1] ? [x] : [x, " and ", y];
}

function claimOf(pair) {
  if (costOf(pair) === null) return [...subjectOf(pair), ": ", element("span", "open", `not certified (${summary(pair)})`)];
  return [...subjectOf(pair), `${pair[0] === pair[1] ? " is resolved" : " are orthogonal"}: ${summary(pair)}`];
}

// Say that the claim is one of the grid's landmarks, or lead to them.
function landmarkWords(pair) {
  const titles = { failing: "the first claim that is not certified", longest: "the longest derivation of a pair" };
  return Object.entries(titles).flatMap(([kind, title]) => {
    const landmark = story.landmarks[kind];
    if (!landmark) return [];
    return keyOf(landmark) === keyOf(pair) ? [`This is ${title}. `] : [claimLink(kind, landmark, `Show ${title}.`), " "];
  });
}

// Without a pair, the grid has no claim at all.
function showClaim(pair) {
  Object.assign(story, { pair, steps: pair ? stepsOf(pair) : [] });
  byId("claim").replaceChildren(...(pair ? claimOf(pair) : ["This grid has no pair of edges."]));
  byId("landmarks").replaceChildren(...(pair ? landmarkWords(pair) : []));
  byId("more").replaceChildren(...(pair ? afterword(pair) : []));
  const item = (step, k) => Object.assign(element("li", "", element("div", "", ...step.line)), { onclick: () => goToStep(k) });
  byId("steps").replaceChildren(...story.steps.map(item));
  cover(byId("chosen"), pair);
}

function showStep(index) {
  story.step = clamp(index, 0, story.steps.length - 1);
  const list = byId("steps");
  const item = list.children[story.step];
  board.picked = null;
  followMarks(story.steps[story.step]?.marks ?? []);
  list.querySelector("[aria-current]")?.removeAttribute("aria-current");
  if (item) {
    item.setAttribute("aria-current", "step");
    list.scrollTop = item.offsetTop - Math.max(0, list.clientHeight - item.offsetHeight) / 2;
  }
  byId("position").textContent = item ? `${story.step + 1} of ${story.steps.length}` : "";
  byId("back").setAttribute("aria-disabled", story.step === 0);
  byId("next").setAttribute("aria-disabled", story.step >= story.steps.length - 1);
}

// Scroll the page as little as will show the grid and the list of steps together.
function reveal() {
  const boxes = ["pane", "claim", "steps"].map((id) => byId(id).getBoundingClientRect());
  const top = Math.min(...boxes.map((each) => each.top));
  const bottom = Math.max(...boxes.map((each) => each.bottom));
  scrollBy(0, Math.min(top - 4, Math.max(0, bottom + 4 - innerHeight)));
}

function showMember(member) {
  story.member = member;
  loadData(member);
  story.landmarks = landmarks();
  Object.assign(board, { layout: null, cursor: [0, 0] });
  if (byId("member")) {
    byId("member").value = member;
    byId("heading").replaceWith(document.querySelectorAll("template")[member].content.cloneNode(true));
  }
  byId("unresolved").replaceChildren(twoEdgeLinks("unresolved", "Unresolved two-edges: ", data.unresolved));
  byId("grid-status").replaceChildren();
  showKey();
  resetMatrix();
}
