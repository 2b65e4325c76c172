// What may be said of capsizing. The estimate follows the wind of ten minutes,
// so it must not reassure while the ship herself shows trouble.

import { levelOf } from "./alerts.js";
import { DASH, known } from "./format.js";

/** @import { State } from "schemas/state" */
/** @import { Now } from "./feed.js" */
/** @import { Figure } from "./format.js" */

// Chances in one hour, as common logarithms.
const VERY_LOW_LOG10 = -6;
const SERIOUS_LOG10 = -3; // a lower one reassures

const FAR_HEEL_DEG = 16; // the IS Code's limit of steady heel, for a condition that gives none

/**
 * Returns whether a heel is missing because its lever is over her whole GZ curve, and not for lack of data.
 * @param {State | null} state
 * @param {Figure} leverM
 * @param {Figure} heelDeg
 */
export const noEquilibrium = (state, leverM, heelDeg) => Boolean(state?.flags?.includes("no-equilibrium")) && known(leverM) && !known(heelDeg);

/** @param {Now} now */
function heeledFar({ state, ship }) {
  const limitDeg = ship?.conditions?.find(({ name }) => name === state?.condition)?.heel_limit_deg ?? FAR_HEEL_DEG;
  const heels = [state?.ship.heel_deg, state?.ship.mean_heel_deg, state?.stability.roll_peak_deg, state?.stability.wind_heel_deg];
  return heels.some((deg) => known(deg) && Math.abs(deg) >= limitDeg);
}

/** @param {Now} now */
function stabilityInDanger(now) {
  const s = now.state?.stability;
  const margins = [s?.margin_ms, s?.gust_margin_ms, s?.measured_margin_ms, s?.measured_gust_margin_ms];
  return margins.some((ms) => known(ms) && ms <= 0) ||
    noEquilibrium(now.state, s?.gust_lever_m, s?.gust_heel_deg) ||
    Boolean(now.state?.flags?.includes("capsize-withheld")) ||
    levelOf(now, "stability") === "alarm" ||
    Boolean(levelOf(now, "heel") ?? levelOf(now, "roll")) ||
    heeledFar(now);
}

/**
 * Returns the estimate, or null if there is none or it would falsely reassure.
 * @param {Now} now
 */
export function capsizeLog10(now) {
  const log10 = now.state?.stability.capsize_log10_per_hour;
  if (!known(log10)) return null;
  const pastALimit = (now.state?.governing?.use ?? 0) >= 1;
  return log10 < SERIOUS_LOG10 && (pastALimit || stabilityInDanger(now)) ? null : log10;
}

/** @param {Now} now */
export function capsizeRisk(now) {
  if (!now.state) return DASH;
  const log10 = capsizeLog10(now);
  if (!known(log10)) return stabilityInDanger(now) ? "may be high" : "not known";
  if (Math.round(log10) >= 0) return "likely in 1 h";
  if (log10 < VERY_LOW_LOG10) return "very low";
  const chance = `${Number((100 * 10 ** Math.round(log10)).toFixed(4))} % in 1 h`;
  return stabilityInDanger(now) ? `at least ${chance}` : chance;
}
