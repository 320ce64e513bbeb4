// What all the scripts of the playground share.

/** What the build has put into the page: the presets, the defaults, and where Python comes from. */
export const config = JSON.parse(document.getElementById("pg-config").textContent);

/** Find a part of the playground. Their ids all begin with "pg-". */
export const byId = (name) => document.getElementById(`pg-${name}`);

/** Make an element. No script here writes HTML, so whatever a reader types or a link holds stays text. */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}
