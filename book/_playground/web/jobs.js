// Decides what Python works on: one job at a time, and after that only the newest that was asked for.
//
// `data-status` on the playground says how things stand: "waiting" for Start, "loading", "failed", "working"
// or "idle".

import { byId, config } from "./page.js";
import { Ended, Python } from "./python.js";

/** After so long, a job can be stopped. */
const SLOW_MS = 500;
/** A job that has run for so long is stopped as soon as a newer one waits. A new Python takes about as long. */
const RUNAWAY_MS = 4000;
/** A spectrum may hold up the next picture. So it waits to see whether the reader has finished. */
const PAUSE_MS = 250;

const root = document.getElementById("playground");
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

let python = null; // only while one is ready
let wanted = null; // the job that waits: { request, listener, isSliding, notBefore }
let running = null; // the job at work: { isRunaway }

/**
 * Ask for a job, in place of any that waits. The listener's `part` is called with each part of the answer,
 * and its `stopped` or `crashed` if that is cut short. While a slider moves, the picture of the job before is
 * still worth showing.
 */
export function ask(request, listener, { isSliding = false, delay = 0 } = {}) {
  wanted = { request: structuredClone(request), listener, isSliding, notBefore: performance.now() + delay };
  if (running?.isRunaway) restart();
  else if (python && !running) work();
}

export function begin() {
  byId("start").addEventListener("click", load);
  byId("stop").addEventListener("click", () => {
    byId("grow").focus();
    running.listener?.stopped();
    restart();
  });
  if (config.python.isBundled) {
    load();
    return;
  }
  const { pyodide, megabytes } = config.python;
  setStatus("waiting");
  showLoader(`Start loads Python and NumPy, about ${megabytes} MB, from ${pyodide}, where Pyodide’s makers publish them.`, "Start");
}

async function load() {
  setStatus("loading");
  const hadFocus = document.activeElement === byId("start");
  const { megabytes } = config.python;
  const loading = new Python();
  showLoader(`Loading Python, about ${megabytes} MB. You can type in the meantime.`);
  try {
    await loading.start((loaded) => (byId("progress").value = Math.min(0.95, loaded / megabytes)));
  } catch (error) {
    loading.end();
    setStatus("failed");
    showLoader(`Python could not be loaded (${error.message}). ${adviceOnFailure()}`, "Try again");
    if (hadFocus) byId("start").focus();
    return;
  }
  python = loading;
  byId("loader").hidden = true;
  for (const button of root.querySelectorAll("[data-needs-python]")) button.disabled = false;
  if (hadFocus && document.activeElement === document.body) byId("grow").focus();
  work();
}

function adviceOnFailure() {
  const lastResort = config.python.isBundled
    ? "try a newer browser, or install the library"
    : "build the book with “python3 run.py book --bundle”, which needs no outside address, or install the library";
  return `Check your connection, and try again. If it still fails, ${lastResort}. What you typed is kept.`;
}

/** Show a text, and under it a button with this label; or without one, the progress bar. */
function showLoader(text, label = "") {
  byId("loader").hidden = false;
  byId("loader-text").textContent = text;
  Object.assign(byId("start"), { hidden: !label, textContent: label });
  Object.assign(byId("progress"), { hidden: Boolean(label), value: 0 });
}

function restart() {
  python.end();
  python = running = null;
  load();
}

async function work() {
  setStatus("working");
  const mine = python;
  while (wanted && python === mine) {
    const early = wanted.notBefore - performance.now();
    running = { isRunaway: false, listener: early > 0 ? null : wanted.listener };
    await (early > 0 ? pause(Math.min(early, 50)) : run(wanted));
  }
  if (python !== mine) return; // it was stopped, and another is on its way
  running = null;
  setStatus("idle");
}

async function run({ request, listener }) {
  wanted = null;
  const timers = [setTimeout(() => showSlow(true), SLOW_MS), setTimeout(becomeRunaway, RUNAWAY_MS)];
  try {
    for await (const part of python.answer(request)) {
      const isWorthShowing = !wanted || (wanted.isSliding && wanted.request.mode === request.mode);
      if (!isWorthShowing) return;
      listener.part(part, request);
      if (part.part !== "picture") continue;
      if (part.charts_follow) await quietFor(PAUSE_MS);
      if (wanted) return;
    }
  } catch (error) {
    if (error instanceof Ended) return;
    // Python may be past repair, as when its memory has run out.
    listener.crashed(error.message);
    restart();
  } finally {
    timers.forEach(clearTimeout);
    showSlow(false);
  }
}

/** Wait, but only until another job is wanted. */
async function quietFor(milliseconds) {
  for (let waited = 0; waited < milliseconds && !wanted; waited += 25) await pause(25);
}

function becomeRunaway() {
  if (wanted) restart();
  else running.isRunaway = true;
}

function showSlow(isSlow) {
  if (!isSlow && document.activeElement === byId("stop")) byId("grow").focus();
  byId("stop").disabled = !isSlow;
  byId("activity").textContent = isSlow ? "Working…" : "";
}

function setStatus(status) {
  root.dataset.status = status;
}
