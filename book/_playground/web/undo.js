// Undo and redo in a textarea. The browser's own would garble a text that a slider or an example has changed.

/** Changes that follow each other within so long are undone together. */
const RUN_MS = 700;

/** Take over undoing in a textarea. Call the function that is returned whenever its text may have changed. */
export function takeOverUndo(area) {
  const past = [];
  const future = [];
  let present = null;
  let lastChange = -Infinity;

  function move(from, to) {
    if (from.length === 0) return;
    const left = present;
    to.push(left);
    area.value = present = from.pop();
    lastChange = -Infinity;
    // The cursor goes to the end of what has come back.
    let same = 0;
    while (same < Math.min(left.length, present.length) && left.at(-1 - same) === present.at(-1 - same)) same += 1;
    area.setSelectionRange(present.length - same, present.length - same);
    area.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function obey(event, order) {
    if (order !== "historyUndo" && order !== "historyRedo") return;
    event.preventDefault();
    if (order === "historyUndo") move(past, future);
    else move(future, past);
  }

  area.addEventListener("beforeinput", (event) => obey(event, event.inputType)); // as from a menu
  area.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const key = event.key.toLowerCase();
    if (key === "z") obey(event, event.shiftKey ? "historyRedo" : "historyUndo");
    if (key === "y" && event.ctrlKey) obey(event, "historyRedo");
  });
  area.addEventListener("blur", () => (lastChange = -Infinity));

  return function notice() {
    if (area.value === present) return;
    if (present !== null && performance.now() - lastChange > RUN_MS) past.push(present);
    if (present !== null) lastChange = performance.now();
    present = area.value;
    future.length = 0;
  };
}
