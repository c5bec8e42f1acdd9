// Names and sentences. Labels are a user's text: they only ever become text nodes.

const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// The letter and the subscript of a label such as a_10_4, or null for any other label.
function subscripted(label) {
  const parts = /^([A-Za-z])_(\d+)(?:_(\d+))?$/.exec(label);
  return parts && [parts[1], parts.slice(2).filter(Boolean).join(",")];
}

function nameOf(label) {
  const parts = subscripted(label);
  return parts ? element("span", "", element("i", "", parts[0]), element("sub", "", parts[1])) : label;
}

const typeset = (text) => text.split(/\b([A-Za-z]_\d+(?:_\d+)?)\b/).map(nameOf);
const bracket = ([x, y], className) => element("span", className, "[", nameOf(x), ", ", nameOf(y), "]");
const remark = (text, className = "") => element("small", className, ...typeset(text));
const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
