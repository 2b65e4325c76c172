// What the swinging circle and the berth both draw.

import { html, svg } from "./dom.js";
import { known } from "./format.js";

/** @import { State } from "schemas/state" */
/** @import { Figure } from "./format.js" */

/**
 * Returns whether the watch "anchor" or "mooring" is on the screen. One that she has sailed away from is not.
 * @param {State | null} state
 * @param {"anchor" | "mooring"} watch
 */
export const showsWatch = (state, watch) => Boolean(state?.[watch]) && state?.phase !== "under-way";

/**
 * Returns her outline, bow up and with midships at the origin, in units of which she is `length` long.
 * @param {number} length
 * @param {number} breadth
 */
export function outline(length, breadth) {
  const [end, side] = [length / 2, Math.min(breadth, length / 2) / 2].map((v) => +v.toFixed(2));
  const shoulder = Number((0.55 * end).toFixed(2));
  return `M0 ${-end}Q${side} ${(-0.8 * end).toFixed(2)} ${side} ${-shoulder}V${end}H${-side}V${-shoulder}Q${-side} ${(-0.8 * end).toFixed(2)} 0 ${-end}Z`;
}

/**
 * Returns an arrow at the picture's edge, for a wind from so many degrees clockwise from the top.
 * @param {Figure} deg
 */
export const windArrow = (deg) =>
  known(deg) && svg("path", { class: "arrow true", d: "M-4-122H4V-111H10L0-96-10-111H-4Z", transform: `rotate(${deg})` });

/**
 * @param {string} place CSS classes, such as "top left"
 * @param {string} label
 * @param {string} value
 */
export const corner = (place, label, value) => html("p", { class: `corner ${place}` }, html("span", {}, label), html("b", {}, value));
