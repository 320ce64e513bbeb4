// Shows the picture and the charts, and lets the reader take them away.

import { drawChart } from "./chart.js";
import { byId, make } from "./page.js";

const WORD_TITLES = { system: "The word begins", automaton: "The row sums begin" };
const picture = byId("picture");
let file = null; // the SVG that is on show, unless that is a stored picture: { address, name }
let charts = [];

/** Show the picture that the build made of a preset, and nothing that belongs to another. */
export function showStored(preset, isWhatWasAskedFor) {
  const what = isWhatWasAskedFor ? "A stored picture" : `A stored picture of the example “${preset.name}”, and not of what is typed`;
  showTexts({ summary: `${what}.`, alt: `A stored picture of ${preset.title}`, is_low: preset.fields.boundary === "line" });
  replacePicture(preset.picture, null);
  showPython("");
  showCharts();
}

/** As an image, an SVG can run no script and load nothing. */
export function showPicture(part, mode, name) {
  const address = URL.createObjectURL(new Blob([part.svg], { type: "image/svg+xml" }));
  replacePicture(address, { address, name: `${name}.svg` });
  showTexts(part);
  byId("word-title").textContent = WORD_TITLES[mode] ?? "";
  if (part.charts_follow) byId("analysis").classList.add("pg-outdated");
  else showCharts();
}

/** Say whether the picture is of something else than the fields now hold. */
export function markAsBehind(isBehind) {
  byId("behind").classList.toggle("pg-shown", Boolean(isBehind));
}

// On a phone, a slider may lie far below the picture. While one is held, the picture stays in sight.
let release;
addEventListener("pointerdown", ({ target }) => {
  if (!target.matches?.("#playground [type=range]")) return;
  clearTimeout(release);
  picture.parentElement.classList.add("pg-pinned");
});
for (const ending of ["pointerup", "pointercancel"]) {
  addEventListener(ending, () => {
    clearTimeout(release);
    release = setTimeout(() => picture.parentElement.classList.remove("pg-pinned"), 1500);
  });
}

function replacePicture(address, newFile) {
  const old = file;
  file = newFile;
  picture.src = address;
  byId("save-svg").disabled = !file;
  if (old) setTimeout(() => URL.revokeObjectURL(old.address), 2000); // it may still be loading
}

function showTexts({ summary, alt, word = "", note = "", legend = [], is_low = false }) {
  picture.classList.toggle("pg-low", is_low);
  picture.alt = alt;
  byId("summary").textContent = summary;
  byId("note").textContent = note;
  byId("word").textContent = word;
  byId("word-box").hidden = !word;
  byId("legend").replaceChildren(...legend.map(legendEntry));
}

function legendEntry([symbol, color]) {
  const patch = make("span");
  patch.style.backgroundColor = color;
  return make("li", {}, patch, symbol);
}

export function showPython(python) {
  byId("python").textContent = python;
  byId("python-box").hidden = byId("copy-python").disabled = !python;
  byId("copied").textContent = "";
}

/** Without a part, take the charts away. */
export function showCharts(part) {
  charts = part?.charts ?? [];
  byId("analysis").hidden = !part;
  byId("analysis").classList.remove("pg-outdated");
  byId("finding").textContent = part?.finding ?? "";
  byId("notes").replaceChildren(...(part?.notes ?? []).map(note));
  drawCharts();
}

/** The library's reason is meant for those who know the theory, so it is folded. */
function note({ text, reason }) {
  return make("li", {}, reason ? make("details", {}, make("summary", {}, text), reason) : text);
}

/** Charts that were waiting to be renewed belong to another picture. */
export function dropOutdatedCharts() {
  if (byId("analysis").classList.contains("pg-outdated")) showCharts();
}

function drawCharts() {
  const box = byId("charts");
  box.replaceChildren(...charts.map((chart) => drawChart(chart, box.clientWidth)));
}
addEventListener("resize", drawCharts);

function download(address, name) {
  make("a", { href: address, download: name }).click();
}

export function downloadText(text, name) {
  // With a type such as text/plain, some browsers would add .txt to the name.
  const address = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  download(address, name);
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** Copy a text. If the browser refuses, `otherwise` prepares another way, and returns a hint. */
export async function copy(text, what, otherwise) {
  try {
    await navigator.clipboard.writeText(text);
    byId("copied").textContent = `${what} is copied.`;
  } catch {
    byId("copied").textContent = `The browser does not let this page copy. ${otherwise()}`;
  }
}

byId("save-svg").addEventListener("click", () => download(file.address, file.name));
byId("copy-python").addEventListener("click", () =>
  copy(byId("python").textContent, "The Python", () => {
    byId("python-box").open = true;
    getSelection().selectAllChildren(byId("python"));
    return "The Python is selected below, for you to copy.";
  }),
);
