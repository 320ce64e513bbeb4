// The table of an elementary automaton: a button for each binary digit of the rule's number.

import { byId, make } from "./page.js";

const field = byId("rule");
const ruleNumber = () => (/^\d+$/.test(field.value) && Number(field.value) < 256 ? Number(field.value) : 0);
const cell = (digit) => make("span", { className: digit === "1" ? "pg-one" : "" });

/** The buttons, by the number that their three cells spell in binary. */
const buttons = Array.from({ length: 8 }, (_, n) => {
  const cells = [...n.toString(2).padStart(3, "0")];
  const button = make("button", { type: "button", ariaLabel: `${cells.join(" ")} gives 1` }, ...cells.map(cell), cell("0"));
  button.addEventListener("click", () => {
    field.value = ruleNumber() ^ (1 << n);
    field.dispatchEvent(new Event("input", { bubbles: true }));
  });
  return button;
});
byId("table").append(...[...buttons].reverse());

export function showTable() {
  buttons.forEach((button, n) => {
    const givesOne = Boolean(ruleNumber() & (1 << n));
    button.ariaPressed = String(givesOne);
    button.lastChild.classList.toggle("pg-one", givesOne);
  });
}
