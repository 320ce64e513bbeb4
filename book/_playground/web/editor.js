// The editor of the rules, and the messages under the fields of each mode.
//
// The editor is a plain textarea. Behind it lies an unseen copy of its text, with a block for each line. Those
// blocks wrap as the text does, so they can carry the line numbers and the mark of an error.

import { byId, make } from "./page.js";

const area = byId("rules");
const lines = byId("lines");
let faultyLine = null;

/** Call this whenever the text has changed. */
export function numberLines() {
  const blocks = document.createDocumentFragment();
  for (const line of area.value.split("\n")) blocks.append(make("div", {}, line));
  lines.replaceChildren(blocks);
  markLine();
}

function markLine() {
  lines.querySelector(".pg-faulty")?.classList.remove("pg-faulty");
  if (faultyLine) lines.children[faultyLine - 1]?.classList.add("pg-faulty");
}

/** Show a message, and mark the line of the rules that it is about, if any. */
export function showError(message, line = null) {
  faultyLine = line;
  byId("error").hidden = !message;
  byId("error-text").textContent = message;
  Object.assign(byId("go-to-line"), { hidden: !line, textContent: line ? `Go to line ${line}` : "" });
  area.ariaInvalid = String(Boolean(line));
  markLine();
  if (line && document.activeElement !== area) scrollToFaultyLine();
}

export function showWarnings(warnings) {
  byId("warnings").replaceChildren(...[...new Set(warnings)].map((warning) => make("li", {}, `Warning: ${warning}`)));
}

function scrollToFaultyLine() {
  const block = lines.children[faultyLine - 1];
  const frame = area.closest(".pg-editor");
  if (block) frame.scrollTop = block.offsetTop - frame.clientHeight / 3;
}

byId("go-to-line").addEventListener("click", () => {
  const upToIt = area.value.split("\n").slice(0, faultyLine).join("\n");
  area.setSelectionRange(upToIt.length, upToIt.length);
  area.focus({ preventScroll: true });
  scrollToFaultyLine();
});
