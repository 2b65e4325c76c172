// One large figure with a bar beneath it.

import { html } from "./dom.js";
import { DASH, known } from "./format.js";

/** @import { Priority } from "./alerts.js" */
/** @import { Child } from "./dom.js" */
/** @import { Figure } from "./format.js" */

/** @typedef {[threshold: Figure, priority: Priority]} Step */

/**
 * What a bar shows. With no value, or no max, the bar is hatched and never looks empty.
 * @typedef {object} Scale
 * @property {number} [min] 0 by default
 * @property {Figure} [max]
 * @property {Figure} [value] the bar is filled from zero to here
 * @property {Figure} [upper] an outline goes on from the value to here
 * @property {boolean} [full] fills all of the bar
 * @property {[from: Figure, to: Figure, priority: Priority][]} [zones]
 * @property {Figure[]} [limits]
 * @property {[threshold: number, label: string | undefined][]} [marks] from left to right
 * @property {Figure} [pointer]
 */

/**
 * @typedef {object} Gauge
 * @property {string} name for the attribute data-gauge
 * @property {string} label
 * @property {string} [detail] small, after the label
 * @property {string} [value]
 * @property {string} [unit]
 * @property {string} [words] shown in place of the value, where there is something to say but no number
 * @property {[label: string, value: string | number]} [aside]
 * @property {Scale} [scale]
 * @property {Priority | null} [level] gives the colour
 * @property {Child} [note]
 */

const LABEL_ROOM = 8; // between two labels, in hundredths of the bar

/** @param {Scale} scale */
export function bar({ min = 0, max, value, upper, full, zones = [], limits = [], marks = [], pointer }) {
  if (!known(max)) return html("div", { class: "bar unknown" });
  /** @type {(v: number) => number} */
  const at = (v) => (100 * (Math.min(max, Math.max(min, v)) - min)) / (max - min);
  /** @type {(name: string, a: Figure, b: Figure) => Child} */
  const span = (name, a, b) =>
    known(a) && known(b) && html("i", { class: name, style: { left: `${at(Math.min(a, b))}%`, width: `${Math.abs(at(b) - at(a))}%` } });
  /** @type {(name: string, v: Figure) => Child} */
  const mark = (name, v) => known(v) && html("i", { class: name, style: { left: `${at(v)}%` } });
  return html("div", { class: full || known(value) ? "bar" : "bar unknown" },
    full ? span("fill", min, max) : span("fill", 0, value),
    span("upper", value, upper),
    zones.map(([from, to, level]) => span(`zone ${level}`, from, to)),
    min < 0 && mark("centre", 0),
    marks.map(([v]) => mark("threshold", v)),
    marks.filter(([v, label], i) => known(v) && label && marks.slice(i + 1).every(([other]) => Math.abs(at(other) - at(v)) > LABEL_ROOM))
      .map(([v, label]) => html("small", { style: { left: `${at(v)}%` } }, label)),
    limits.map((limit) => mark("limit", limit)),
    mark("pointer", pointer));
}

/** @param {Gauge} gauge */
export function gauge({ name, label, detail, value = DASH, unit, words, aside, scale = {}, level, note }) {
  const missing = !words && value === DASH;
  return html("div", { class: `gauge ${level ?? ""} ${missing ? "missing" : ""}`, "data-gauge": name },
    html("h3", {}, label, detail && html("small", {}, ` ${detail}`)),
    html("p", { class: "reading" },
      html("span", { class: words ? "value words" : "value" }, words || value),
      !words && !missing && html("span", { class: "unit" }, unit),
      aside && html("span", { class: "aside" }, aside[0], html("b", {}, aside[1]))),
    bar(scale),
    html("p", { class: "note" }, note));
}

/**
 * Returns the scale and level for a value that rises towards a limit. Each threshold on the scale is marked.
 * @param {Figure} value
 * @param {Figure} limit
 * @param {Step[]} steps from the lowest priority to the highest
 * @param {(threshold: number) => string} [format] labels each mark
 * @returns {Pick<Gauge, "level" | "scale">}
 */
export function against(value, limit, steps, format) {
  const present = steps.flatMap(([threshold, priority]) => (known(threshold) ? [{ threshold, priority }] : []));
  const level = present.findLast(({ threshold }) => known(value) && value >= threshold)?.priority;
  const reach = known(limit) ? limit : present.at(-1)?.threshold;
  if (!known(reach)) return { level };
  const max = Math.max(1.2 * reach, value ?? 0, Number.MIN_VALUE);
  /** @type {Scale["zones"]} */
  const zones = present.map(({ threshold, priority }) => [threshold, max, priority]);
  /** @type {Scale["marks"]} */
  const marks = present.filter(({ threshold }) => threshold <= max).map(({ threshold }) => [threshold, format?.(threshold)]);
  // Without its limit the bar stays hatched, and shows only the thresholds that are known.
  return { level, scale: { max, value: known(limit) ? value : null, zones, marks, limits: [limit] } };
}
