// The steps, the angle and the sliders of an L-system. Each changes its number in the text of the rules.
// Python has cut that text into pieces for the purpose; see engine/controls.py.

import { byId, make } from "./page.js";

const LABELS = { steps: "Steps", angle: "Angle" };
const box = byId("controls");
const rows = new Map(); // by the name of the control
let pieces = null;
let onChange;

const joined = (some) => some?.map((piece) => piece.text ?? piece).join("");

/** `listener` is called with the new text, the name of the control, and whether it was a slider. */
export function whenChanged(listener) {
  onChange = listener;
}

/** The controls can work only on the text that they were cut from. */
export function enableFor(text) {
  box.disabled = joined(pieces) !== text;
}

export function showControls(newPieces) {
  // If a control made this text, the reader may still be holding it. Then its scale must not move.
  const isOurOwn = joined(pieces) === joined(newPieces);
  pieces = newPieces;
  const rank = ({ name }) => ["angle", "steps"].indexOf(name);
  const controls = pieces.filter((piece) => piece.name).sort((a, b) => rank(b) - rank(a));
  const names = controls.map(({ name }) => name);
  if (String(names) !== String([...rows.keys()])) {
    rows.clear();
    for (const control of controls) rows.set(control.name, newRow(control, rows.size));
    box.replaceChildren(...[...rows.values()].map(({ element }) => element));
  }
  for (const control of controls) fill(rows.get(control.name), control, isOurOwn);
  box.disabled = false;
}

function newRow({ name, scale }, place) {
  const label = LABELS[name] ?? name.replace("let ", "");
  const id = `pg-control-${place}`;
  const number = make("input", { id, type: "number", step: scale ? "any" : "1", min: scale ? "" : "0" });
  const slider = scale && make("input", { type: "range", ariaLabel: `Slider for ${label}` });
  const remark = make("small");
  const element = make("div", { className: "pg-field" }, make("label", { htmlFor: id }, label), number, slider ?? "", remark);
  element.addEventListener("input", (event) => {
    event.stopPropagation(); // this is no field of the state
    const { value } = event.target;
    if (value === "") return; // half a number, such as a lone minus
    const twin = event.target === number ? slider : number;
    if (twin) twin.value = value;
    const control = pieces.find((piece) => piece.name === name);
    control.text = control.prefix + value;
    onChange(joined(pieces), name, event.target === slider);
  });
  return { element, number, slider, remark };
}

function fill({ number, slider, remark }, { value, scale, prefix, remark: words }, isOurOwn) {
  const shown = value === null ? "" : String(Number(value.toPrecision(10)));
  if (!(isOurOwn && document.activeElement === number)) number.value = shown;
  number.disabled = prefix === null;
  if (slider) {
    const isOnScale = slider.max !== "" && value >= Number(slider.min) && value <= Number(slider.max);
    if (!(isOurOwn && isOnScale)) [slider.min, slider.max, slider.step] = scale;
    slider.value = value ?? 0;
    slider.disabled = number.disabled;
  }
  remark.textContent = words;
}
