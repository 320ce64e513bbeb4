// The playground. It keeps one state, which the fields, the address and the picture all follow.
//
//   address.js   the state, the address and the history      jobs.js     what Python works on, and loading it
//   editor.js    line numbers, errors and warnings           python.js   the page's end of worker.js
//   controls.js  the steps, angle and sliders of a system    result.js   the picture, and downloads
//   table.js     the table of an automaton                   chart.js    the charts
//   undo.js      Ctrl+Z
//
// None of them knows how a rule is read or applied. That is all done by lsys, in the worker.

import * as address from "./address.js";
import * as controls from "./controls.js";
import * as editor from "./editor.js";
import * as jobs from "./jobs.js";
import { byId, config, make } from "./page.js";
import * as result from "./result.js";
import { showTable } from "./table.js";
import { takeOverUndo } from "./undo.js";

/** How long to wait for the next key. */
const TYPING_MS = 150;

const root = document.getElementById("playground");
let state = address.firstState();
let onShow = null; // the request whose picture shows, unless that is a stored one
let actions = []; // the presses of Mutate and the like that have not been carried out yet
const noticeText = { system: takeOverUndo(byId("rules")), code: takeOverUndo(byId("code")) };

const fields = () => state.fields[state.mode];
const preset = () => address.presetOf(state.mode, fields());
const isCurrent = (request) => request.mode === state.mode && JSON.stringify(request.fields) === JSON.stringify(fields());
const fileName = (mode, some) => address.presetOf(mode, some)?.name ?? mode;

// From the state to the page

function showState() {
  if (root.dataset.mode !== state.mode || byId("presets").length === 0) showMode();
  const form = root.querySelector(`form[data-mode="${state.mode}"]`);
  for (const field of form.querySelectorAll("[name]")) {
    // To set a field again would move its cursor, and wipe a number that is half typed.
    if (field.value !== fields()[field.name]) field.value = fields()[field.name];
  }
  for (const row of form.querySelectorAll("[data-shown-if]")) {
    const conditions = row.dataset.shownIf.split(" ").map((condition) => condition.split("="));
    row.hidden = !conditions.some(([name, text]) => fields()[name] === text);
  }
  byId("presets").value = preset()?.name ?? "";
  noticeText[state.mode]?.();
  editor.numberLines();
  controls.enableFor(state.fields.system.rules);
  showTable();
  if (onShow?.mode !== state.mode) {
    const firstPreset = config.presets.find(({ name }) => name === config.first[state.mode]);
    const isTheSame = preset() && preset().fields.seed === fields().seed;
    result.showStored(preset() ?? firstPreset, isTheSame);
    onShow = null;
  }
  result.markAsBehind(onShow && !isCurrent(onShow));
}

function showMode() {
  root.dataset.mode = state.mode;
  root.querySelector(`[name="mode"][value="${state.mode}"]`).checked = true;
  for (const form of root.querySelectorAll("form")) form.hidden = form.dataset.mode !== state.mode;
  root.querySelector("form:not([hidden]) .pg-messages-here").append(byId("messages"));
  byId("save-rules").hidden = state.mode !== "system";
  const own = make("option", { value: "", disabled: true }, "your own");
  const examples = config.presets.filter(({ mode }) => mode === state.mode);
  byId("presets").replaceChildren(own, ...examples.map(({ name, title }) => new Option(title, name)));
  editor.showError("");
  editor.showWarnings([]);
}

// Asking Python

function grow(timing = {}) {
  const warnings = [];
  let hasPython = false;

  function fail(message, line) {
    actions = [];
    editor.showError(message, line);
    result.dropOutdatedCharts();
    if (!hasPython) result.showPython(""); // it would be that of other rules
  }

  const listener = {
    part(part, request) {
      warnings.push(...part.warnings);
      if (part.part !== "plan") editor.showWarnings(warnings);
      if (part.python) result.showPython(part.python);
      hasPython ||= Boolean(part.python);
      if (part.part === "error") fail(part.message, part.line);
      else showPart(part, request);
    },
    stopped: () => fail("Stopped. Change something, or press Grow to try again."),
    crashed: (why) => fail(`Python gave up (${why}), and starts afresh. What you typed is kept.`),
  };
  jobs.ask({ mode: state.mode, fields: fields(), action: actions[0] ?? "show" }, listener, timing);
}

function showPart(part, request) {
  if (part.part === "plan" && part.pieces && isCurrent(request)) {
    controls.showControls(part.pieces);
    byId("no-chance").hidden = part.is_random;
  } else if (part.part === "code" && isCurrent(request)) {
    // The seed moves on in the entry that Back leads to as well, so that a second try gives another mutant.
    fields().seed = part.seed;
    address.settle(state, { keepAddress: false });
    change({ code: part.code }, { waiting: actions.slice(1) });
    byId("news").textContent = part.news;
  } else if (part.part === "picture") {
    editor.showError("");
    result.showPicture(part, request.mode, fileName(request.mode, request.fields));
    result.markAsBehind(!isCurrent(request));
    onShow = request;
  } else if (part.part === "charts") {
    result.showCharts(part);
  }
}

// From the reader to the state

/** Give some fields new texts. For the `cause`, see `address.record`; and for the `timing`, `jobs.ask`. */
function change(texts, { cause = null, waiting = [], ...timing } = {}) {
  Object.assign(fields(), texts);
  actions = waiting;
  byId("news").textContent = "";
  byId("link-notice").hidden = true;
  address.record(state, cause);
  showState();
  grow(timing);
}

for (const form of root.querySelectorAll("form")) {
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", ({ target: field, inputType }) => {
    const timing = { isSliding: field.type === "range", delay: inputType ? TYPING_MS : 0 };
    change({ [field.name]: address.withPlainLines(field.value) }, { cause: field.name, ...timing });
  });
}
controls.whenChanged((rules, name, isSliding) => change({ rules }, { cause: name, isSliding, delay: isSliding ? 0 : TYPING_MS }));

root.querySelector(".pg-modes").addEventListener("change", (event) => {
  state.mode = event.target.value;
  change({});
});
byId("presets").addEventListener("change", (event) => {
  change(config.presets.find(({ name }) => name === event.target.value).fields);
});
for (const button of root.querySelectorAll("[data-next-seed]")) {
  const next = () => (/^\d+$/.test(fields().seed) ? String(BigInt(fields().seed) + 1n) : "1");
  button.addEventListener("click", () => change({ seed: next() }));
}
for (const button of root.querySelectorAll("[data-action]")) {
  button.addEventListener("click", () => {
    actions.push(button.dataset.action);
    if (actions.length === 1) grow();
  });
}
byId("grow").addEventListener("click", () => grow());
root.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    grow();
  }
});
byId("save-rules").addEventListener("click", () => result.downloadText(fields().rules, `${fileName("system", fields())}.lsys`));
byId("copy-link").addEventListener("click", () => {
  address.settle(state, { keepAddress: false });
  result.copy(location.href, "The link", () => "Copy the address from the browser’s bar.");
});

// From the address to the state

/** The reader has come by a link, a reload, Back or Forward. */
function arrive() {
  let faults = [];
  if (history.state?.fields) state = structuredClone(history.state);
  else if (address.addressHoldsState()) faults = address.applyAddress(state);
  const notice = `A part of this link could not be used: ${faults.slice(0, 5).join("; ")}.`;
  Object.assign(byId("link-notice"), { hidden: faults.length === 0, textContent: notice });
  byId("news").textContent = "";
  actions = [];
  // A faulty link stays as it is, to be mended, and so is read again on a reload.
  if (faults.length === 0) address.settle(state, { keepAddress: true });
  showState();
  grow();
}

addEventListener("popstate", arrive);
// A link to a heading of this page takes the place of the state. Once it has done its work, put that back.
addEventListener("hashchange", () => {
  if (location.hash && !address.addressHoldsState()) address.settle(state, { keepAddress: false });
});
arrive();
for (const group of root.querySelectorAll(":scope > fieldset")) group.disabled = false;
jobs.begin();
