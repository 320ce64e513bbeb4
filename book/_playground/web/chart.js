// Draws a chart from the numbers that engine/charts.py gives. Its colours come from the style sheet.

import { make } from "./page.js";

const HEIGHT = 210;
const MARGIN = { top: 10, right: 16, bottom: 40, left: 58 };
const MOST_TICKS = 6;
/** A logarithmic axis spans at most so many powers of ten. Anything lower is rounding, and is left out. */
const MOST_DECADES = 14;

function shape(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const greatest = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const superscript = (power) => [...String(power)].map((sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[sign] ?? "⁻").join("");
const multiples = (step, low, high) => {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
};

/** An axis gives the share of its length at which a value lies, and its ticks as [value, label]. */
function linearAxis(values) {
  const high = Math.max(1, greatest(values));
  const power = 10 ** Math.max(0, Math.floor(Math.log10(high / MOST_TICKS)));
  const step = [1, 2, 5, 10].map((digit) => digit * power).find((size) => high / size < MOST_TICKS);
  return { share: (value) => value / high, ticks: multiples(step, 0, high).map((value) => [value, value.toLocaleString("en")]) };
}

function logarithmicAxis(values) {
  const powers = values.filter((value) => value > 0).map(Math.log10);
  const high = Math.ceil(greatest(powers) + 1e-6);
  const low = Math.max(Math.floor(least(powers) - 1e-6), high - MOST_DECADES);
  const ticks = multiples(Math.ceil((high - low) / MOST_TICKS), low, high);
  return {
    share: (value) => (Math.log10(value) - low) / (high - low),
    ticks: ticks.map((power) => [10 ** power, power === 0 ? "1" : `10${superscript(power)}`]),
  };
}

/** Return a chart, with its title and legend, for a box of this width. */
export function drawChart({ title, x_label, y_label, logarithmic, curves }, width) {
  const axisOf = logarithmic ? logarithmicAxis : linearAxis;
  const across = axisOf(curves.flatMap(({ x }) => x));
  const up = axisOf(curves.flatMap(({ y }) => y));
  const { left, top } = MARGIN;
  const right = width - MARGIN.right;
  const bottom = HEIGHT - MARGIN.bottom;
  const toX = (value) => left + (right - left) * across.share(value);
  const toY = (value) => bottom - (bottom - top) * up.share(value);

  const description = `${title}: ${y_label} against ${x_label}. ${curves.map(({ name }) => name).join("; ")}`;
  const picture = shape("svg", { viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": description });
  for (const [value, label] of across.ticks) {
    const x = toX(value);
    picture.append(shape("path", { class: "pg-gridline", d: `M${x} ${top}V${bottom}` }), shape("text", { x, y: bottom + 16 }, label));
  }
  for (const [value, label] of up.ticks) {
    const y = toY(value);
    picture.append(shape("path", { class: "pg-gridline", d: `M${left} ${y}H${right}` }));
    picture.append(shape("text", { class: "pg-tick", x: left - 6, y: y + 4 }, label));
  }
  picture.append(shape("text", { x: (left + right) / 2, y: HEIGHT - 5 }, x_label));
  picture.append(shape("text", { transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)` }, y_label));

  for (const { look, x, y } of curves) {
    const places = x.map((_, i) => (up.share(y[i]) >= 0 ? [toX(x[i]), toY(y[i])] : null));
    const values = (i) => `${x[i].toPrecision(4)} ${x_label}: ${y_label} ${y[i].toPrecision(6)}`;
    picture.append(look === "points" ? dots(places, values) : line(places, look));
  }
  const legend = make("ul", { className: "pg-key" }, ...(curves.length > 1 ? curves.map(legendEntry) : []));
  return make("div", { className: "pg-chart" }, make("p", { className: "pg-title" }, title), picture, legend);
}

/** A place is [x, y], or null for a value that the axis cannot show. */
function dots(places, values) {
  const dot = ([cx, cy], i) => shape("circle", { cx, cy, r: 3 }, ...(values ? [shape("title", {}, values(i))] : []));
  return shape("g", { class: "pg-points" }, ...places.flatMap((place, i) => (place ? [dot(place, i)] : [])));
}

function line(places, look) {
  // "h0" draws a dot, so that a value between two gaps shows too.
  const steps = places.map((place, i) => {
    if (!place) return "";
    const point = place.map((number) => number.toFixed(1)).join(" ");
    return places[i - 1] ? `L${point}` : `M${point}h0`;
  });
  return shape("path", { class: `pg-${look}`, d: steps.join("") });
}

function legendEntry({ name, look }) {
  const sample = look === "points" ? dots([[12, 5]]) : line([[1, 5], [23, 5]], look);
  return make("li", {}, shape("svg", { width: 24, height: 10, "aria-hidden": true }, sample), name);
}
