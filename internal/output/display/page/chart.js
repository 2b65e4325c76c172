// Axes and lines for the GZ curve and the trends, drawn at the size of their box.

import { fill, html, svg } from "./dom.js";
import { known } from "./format.js";

/** @import { Child } from "./dom.js" */
/** @import { Figure } from "./format.js" */

/** @typedef {[x: number, y: Figure]} Point */

/**
 * @typedef {object} Axis
 * @property {number} min
 * @property {number} max
 * @property {(value: number) => string} [label] without it, the ticks have no labels
 * @property {number[]} [ticks] round figures by default
 */

/**
 * @typedef {object} Tools
 * @property {(value: number) => number} x turns a value into pixels
 * @property {(value: number) => number} y
 * @property {number} rem in pixels
 * @property {(look: string, points: Point[]) => SVGElement} line a missing point breaks it, and a lone point is a short stroke
 * @property {(xPx: number, yPx: number, anchor: "start" | "middle" | "end", words: string) => SVGElement} text
 */

/**
 * @param {string} look
 * @param {string} label
 */
export const legendEntry = (look, label) =>
  html("span", {}, svg("svg", { viewBox: "0 0 20 10" }, svg("path", { class: `line ${look}`, d: "M0 5H20" })), label);

/**
 * @param {Element} box
 * @param {string} text
 */
export const explain = (box, text) => fill(box, html("p", {}, text));

/**
 * @param {number} step
 * @param {number} min
 * @param {number} max
 */
export function multiples(step, min, max) {
  const first = Math.ceil(min / step - 1e-9);
  return Array.from({ length: Math.floor(max / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

/**
 * Returns at most `most` intervals of 1, 2 or 5 times a power of ten.
 * @param {number} min
 * @param {number} max
 * @param {number} most
 */
function roundTicks(min, max, most) {
  const rough = (max - min) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  return multiples(power * ([1, 2, 5].find((m) => m * power >= rough) ?? 10), min, max);
}

/**
 * Draws axes in `box`, and then whatever `content` makes with the tools it is given.
 * @param {Element} box
 * @param {Axis} xAxis
 * @param {Axis} yAxis
 * @param {(tools: Tools) => Child} content
 */
export function plot(box, xAxis, yAxis, content) {
  const { clientWidth: width, clientHeight: height } = box;
  if (width === 0) return; // on another tab
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const [left, right, top, bottom] = [2.2 * rem, width - 0.9 * rem, 0.45 * rem, height - (xAxis.label ? 1.2 : 0.45) * rem];
  /** @type {Tools["x"]} */
  const x = (v) => left + ((v - xAxis.min) / (xAxis.max - xAxis.min)) * (right - left);
  /** @type {Tools["y"]} */
  const y = (v) => bottom - ((v - yAxis.min) / (yAxis.max - yAxis.min)) * (bottom - top);
  /** @type {(axis: Axis, pixels: number) => number[]} */
  const ticks = (axis, pixels) => axis.ticks ?? roundTicks(axis.min, axis.max, Math.max(2.5, pixels / rem));

  /** @type {Tools["line"]} */
  const line = (look, points) => {
    const steps = points.map(([xValue, yValue], i) => {
      if (!known(yValue)) return "";
      const start = known(points[i - 1]?.[1]) ? "L" : "M";
      const end = known(points[i + 1]?.[1]) ? "" : "h1.5";
      return `${start}${x(xValue).toFixed(1)} ${y(yValue).toFixed(1)}${end}`;
    });
    return svg("path", { class: look, d: steps.join("") });
  };
  /** @type {Tools["text"]} */
  const text = (px, py, anchor, words) => svg("text", { x: px, y: py, "text-anchor": anchor }, words);

  fill(box, svg("svg", { "aria-hidden": true },
    ticks(yAxis, (bottom - top) / 1.5).map((v) => [
      svg("path", { class: v === 0 ? "axis" : "grid", d: `M${left} ${y(v)}H${right}` }),
      yAxis.label && text(left - 0.35 * rem, y(v), "end", yAxis.label(v)),
    ]),
    ticks(xAxis, (right - left) / 2.6).map((v) => [
      svg("path", { class: "grid", d: `M${x(v)} ${top}V${bottom}` }),
      xAxis.label && text(Math.min(x(v), width - 1.1 * rem), bottom + 0.7 * rem, "middle", xAxis.label(v)),
    ]),
    content({ x, y, rem, line, text })));
}
