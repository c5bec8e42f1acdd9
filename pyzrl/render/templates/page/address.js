// The address and the history. An address such as #t=3&x=a_10_4&y=b_6&step=2 names the member of a family, two edges
// (one two-edge twice for its resolution) and a step. A new claim is a new entry of the history; a new step is not.
// An entry's state may hold `origin`, the claim and step whose link led to it, and `focus`, the link that was followed.

const isFamily = byId("member") !== null;

function addressOf(member, pair, step = 0) {
  const fields = new URLSearchParams(isFamily ? { t: member } : {});
  if (pair) labelsOf(pair).forEach((label, k) => fields.set("xy"[k], label));
  if (step) fields.set("step", step + 1);
  return `#${fields}`;
}

// The number that a field holds, or null unless it is a whole number from `least` to `most`.
function numberIn(text, least, most) {
  return /^\d+$/.test(text) && least <= Number(text) && Number(text) <= most ? Number(text) : null;
}

// Why the fields x and y name no claim of the grid that is shown, or "" if they do.
function faultOfPair(labels) {
  if (labels.includes(null)) return "it needs the names of two edges, x and y";
  const unknown = labels.find((label) => !data.labels.includes(label));
  if (unknown !== undefined) return `this grid has no edge "${unknown}"`;
  return costOf(labels.map((label) => data.labels.indexOf(label))) === undefined ? `it names the one-edge ${labels[0]} twice` : "";
}

// Show the member and the claim that an address names. Returns its step, and what the reader must be told.
function showAddress(fields) {
  const member = numberIn(fields.get("t") ?? "0", 0, members.length - 1);
  if (story.member !== (member ?? 0)) showMember(member ?? 0);
  const labels = [fields.get("x"), fields.get("y")];
  const asksForPair = [...fields.keys()].some((key) => key !== "t");
  let fault = asksForPair ? faultOfPair(labels) : "";
  if (member === null || (fields.has("t") && !isFamily)) fault = `this page has no member t = ${fields.get("t")}`;
  if (fault || !asksForPair) {
    showClaim(story.landmarks.opening);
    return { step: 0, notice: fault && `This link names no pair: ${fault}. The page is shown as it opens without a link.` };
  }
  showClaim(labels.map((label) => data.labels.indexOf(label)).sort((i, j) => i - j));
  const step = numberIn(fields.get("step") ?? "1", 1, story.steps.length);
  return { step: (step ?? 1) - 1, notice: step ? "" : `This link names the step "${fields.get("step")}", which does not exist. Step 1 is shown.` };
}

function showOrigin(origin) {
  byId("return").hidden = !origin;
  if (origin) byId("return").replaceChildren("\u21a9 Return to ", ...subjectOf(origin.pair), `, step ${origin.step + 1}`);
}

function followAddress() {
  const { step, notice } = showAddress(new URLSearchParams(location.hash.slice(1)));
  byId("notice").textContent = notice;
  showOrigin(history.state?.origin);
  showStep(step);
}

function goTo(address, state = null) {
  history.pushState(state, "", address);
  followAddress();
}

function goToStep(index) {
  showStep(index);
  byId("notice").textContent = "";
  reveal();
  const address = addressOf(story.member, story.pair, story.step);
  if (address !== location.hash) history.replaceState(history.state, "", address);
}

function goToPair(pair, state = null) {
  if (story.pair && keyOf(pair) === keyOf(story.pair)) return goToStep(0);
  goTo(addressOf(story.member, pair), state);
  reveal();
}

const focusClaim = () => byId("claim").focus({ preventScroll: true });

function followLink(link, pair) {
  history.replaceState({ ...history.state, focus: link.id }, "");
  goToPair(pair, { origin: { pair: story.pair, step: story.step } });
  focusClaim();
}

// After the browser's Back or Forward, or a change of the address by hand.
function revisit() {
  followAddress();
  reveal();
  (byId(history.state?.focus) ?? byId("claim")).focus({ preventScroll: true });
}
