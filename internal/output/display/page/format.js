// Numbers as the officer reads them. What is missing is a dash, never a zero.

import { prefs } from "./prefs.js";

/** @import { Nothing } from "./dom.js" */

export const DASH = "–";
export const KNOT_MS = 1852 / 3600;
const TONNE_N = 9806.65;

/** @typedef {number | null | undefined} Figure A number that may be missing. NaN also counts as missing. */

/**
 * @param {unknown} value
 * @returns {value is number}
 */
export const known = (value) => Number.isFinite(value);

/**
 * Returns a format that also takes a missing figure, and gives a dash for it.
 * @param {(value: number) => string} format
 * @returns {(value: Figure) => string}
 */
const orDash = (format) => (value) => (known(value) ? format(value) : DASH);

/**
 * A figure that rounds to zero has no sign.
 * @param {Figure} value
 * @param {number} [decimals]
 */
export function fixed(value, decimals = 0) {
  if (!known(value)) return DASH;
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
}

/**
 * @param {Figure} value
 * @param {number} decimals
 * @param {string} unit
 */
export const withUnit = (value, decimals, unit) => (known(value) ? `${fixed(value, decimals)}\u00a0${unit}` : DASH);

export const speedUnit = () => (prefs.units === "kn" ? "kn" : "m/s");

/** @param {number} ms */
export const inSpeedUnit = (ms) => (prefs.units === "kn" ? ms / KNOT_MS : ms);

/** @param {number} speed in this display's unit */
export const fromSpeedUnit = (speed) => (prefs.units === "kn" ? speed * KNOT_MS : speed);

export const wind = orDash((ms) => fixed(inSpeedUnit(ms), prefs.units === "kn" ? 0 : 1));
export const windWithUnit = orDash((ms) => `${wind(ms)}\u00a0${speedUnit()}`);

// The ship's own speed is in knots whatever the wind is in.
export const knots = orDash((ms) => withUnit(ms / KNOT_MS, 1, "kn"));
// A speed to reach is rounded up.
export const leastKnots = orDash((ms) => withUnit(Math.ceil(ms / KNOT_MS - 1e-3), 0, "kn"));

export const bearing = orDash((deg) => `${String(((Math.round(deg) % 360) + 360) % 360).padStart(3, "0")}°`);
export const degrees = orDash((deg) => `${fixed(Math.abs(deg))}°`);

/** @param {Figure} deg starboard positive */
export const side = (deg) => (!known(deg) || Math.abs(deg) < 0.5 ? "" : deg < 0 ? "port" : "stbd");

export const sided = orDash((deg) => `${degrees(deg)}\u00a0${side(deg)}`.trim());
export const tonnes = orDash((newtons) => withUnit(Math.abs(newtons) / TONNE_N, 0, "t"));
export const percent = orDash((fraction) => withUnit(100 * fraction, 0, "%"));

/**
 * Returns the UTC time of day, as in "10:15:00".
 * @param {string | number} time as in a message, or in ms since 1970
 */
export const clock = (time) => new Date(time).toISOString().slice(11, 19);

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 90) return withUnit(seconds, 0, "s");
  return seconds < 5400 ? withUnit(seconds / 60, 0, "min") : withUnit(seconds / 3600, 1, "h");
}

/** @param {number} seconds */
export function age(seconds) {
  if (seconds < 60) return "just now";
  if (seconds < 3600) return `${Math.floor(seconds / 60)}\u00a0min ago`;
  return seconds < 48 * 3600 ? `${Math.floor(seconds / 3600)}\u00a0h ago` : `${Math.floor(seconds / 86400)}\u00a0days ago`;
}

/** @param {...(string | Nothing)} parts */
export const phrases = (...parts) => parts.filter(Boolean).join(" · ");
