// The state of the playground, and how the address and the browser's history hold it.
//
// A state is { mode, fields }, where fields[mode] has a text for each field of that mode. The address holds
// the present mode, after the #, which no server sees. Each entry of the history holds all three.

import { config } from "./page.js";

const { defaults, presets, first } = config;
/** Browsers refuse more than about 100 changes to the history in 10 seconds. So past some, we slow down. */
const QUICK_WRITES = 40, WINDOW_MS = 10_000, SLOW_WRITE_MS = 200;

const presetNamed = (mode, name) => presets.find((preset) => preset.mode === mode && preset.name === name);

/** Return the preset that some fields show, if any. A system is the same preset with any seed. */
export function presetOf(mode, fields) {
  const names = Object.keys(defaults[mode]).filter((name) => name !== "seed");
  return presets.find((preset) => preset.mode === mode && names.every((name) => preset.fields[name] === fields[name]));
}

/** The parser ends a line at each of these signs, and so must the editor. */
export const withPlainLines = (text) => text.replace(/\r\n|[\r\v\u2028\u2029]/g, "\n");

export function firstState() {
  const fields = {};
  for (const mode of Object.keys(defaults)) fields[mode] = { ...presetNamed(mode, first[mode]).fields };
  return { mode: "system", fields };
}

export function addressOf(state) {
  const { mode } = state;
  const fields = { ...state.fields[mode] };
  const pairs = new URLSearchParams({ mode });
  const preset = presetOf(mode, fields);
  if (mode === "system" && preset) {
    pairs.set("system", preset.name);
    delete fields.rules;
  }
  for (const [name, text] of Object.entries(fields)) {
    const isWhatTheModeIsAbout = name === "rules" || name === "code";
    if (isWhatTheModeIsAbout || text !== defaults[mode][name]) pairs.set(name, text);
  }
  return new URL(`#${pairs}`, location).href;
}

/** Change a state as the present address says. Return the parts of it that could not be used. */
export function applyAddress(state) {
  const pairs = new URLSearchParams(location.hash.slice(1));
  const mode = pairs.get("mode") ?? (pairs.has("code") ? "code" : pairs.has("rule") ? "automaton" : "system");
  if (!Object.hasOwn(defaults, mode)) return [`there is no mode “${mode.slice(0, 40)}”`];

  const given = {};
  const faults = [];
  for (const [key, value] of pairs) {
    if (key === "mode") continue;
    const isCatalogue = mode === "system" && key === "system";
    const name = isCatalogue ? "rules" : key;
    const text = isCatalogue ? presetNamed(mode, value.toLowerCase())?.fields.rules : value;
    if (!Object.hasOwn(defaults[mode], name)) faults.push(`“${key.slice(0, 40)}” is no field of this mode`);
    else if (text === undefined) faults.push(`the catalogue has no “${value.slice(0, 40)}”`);
    else if (Object.hasOwn(given, name)) faults.push(`it gives “${name}” twice, and the first is used`);
    else given[name] = withPlainLines(text);
  }
  // A link that names no rules, or no code, opens the mode's first example.
  const lacksSubject = (mode === "system" && !("rules" in given)) || (mode === "code" && !("code" in given));
  const rest = lacksSubject ? firstState().fields[mode] : defaults[mode];
  state.mode = mode;
  state.fields[mode] = { ...rest, ...given };
  return faults;
}

/** Tell a link to the playground from one to a heading of its page. */
export const addressHoldsState = () => location.hash.includes("=");

let lastCause = null;
let recentWrites = [];
let waiting = null; // a write that has been put off: { timer, write }

/**
 * Put a state into the address. A run of changes with one cause, such as typing or one slider, makes one entry
 * of the history. So Back undoes the whole run. A change without a cause always makes an entry of its own.
 */
export function record(state, cause) {
  const copy = structuredClone(state);
  if (!cause || cause !== lastCause) {
    waiting?.write();
    write("pushState", copy);
  } else if (recentWrites.length < QUICK_WRITES && !waiting) {
    write("replaceState", copy);
  } else {
    const timer = waiting?.timer ?? setTimeout(() => waiting.write(), SLOW_WRITE_MS);
    waiting = { timer, write: () => write("replaceState", copy) };
  }
  lastCause = cause;
}

/** Make the present entry of the history hold a state, after the reader has arrived at it. */
export function settle(state, { keepAddress }) {
  dropWaitingWrite();
  lastCause = null;
  history.replaceState(structuredClone(state), "", keepAddress ? location.href : addressOf(state));
}

function write(method, state) {
  dropWaitingWrite();
  const now = performance.now();
  recentWrites = [...recentWrites.filter((time) => now - time < WINDOW_MS), now];
  history[method](state, "", addressOf(state));
}

function dropWaitingWrite() {
  clearTimeout(waiting?.timer);
  waiting = null;
}
