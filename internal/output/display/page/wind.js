// The steady wind and the gust, against their limits.

import { $, fill, html } from "./dom.js";
import { duration, known, percent, speedUnit, wind, windWithUnit } from "./format.js";
import { against, gauge } from "./gauge.js";
import { criterionBinds } from "./governing.js";

/** @import { State } from "schemas/state" */
/** @import { Nothing } from "./dom.js" */
/** @import { Now } from "./feed.js" */
/** @import { Figure } from "./format.js" */
/** @import { Gauge, Step } from "./gauge.js" */

const LEAST_CHANCE = 0.05; // that is worth a mention
const GUST_RATIO = Math.sqrt(1.5); // the criterion's gust over its steady wind
const LEAST_EXTRA_MS = 0.5; // that is worth a mention
const FULL_WINDOW_S = 540; // or more passes for ten minutes

/**
 * The steady wind or the gust, with what it is compared with.
 * @typedef {object} WindFigures
 * @property {Figure} valueMs
 * @property {Figure} [upperMs] what the value may be, if it reads too low
 * @property {Figure} limitMs
 * @property {Figure} marginMs
 * @property {Figure} imoMs known only where her own limit is too high to be a safe wind
 * @property {Figure} masterLimitMs
 * @property {string | Nothing} note shown if there is nothing more important to say
 */

/**
 * Returns the parts of a gauge that compare a wind with its limits.
 * @param {Now} now
 * @param {WindFigures} figures
 * @returns {Omit<Gauge, "name" | "label">}
 */
function limited(now, { valueMs, upperMs, limitMs, marginMs, imoMs, note, masterLimitMs }) {
  let judgedMs = valueMs;
  if (known(valueMs) && known(limitMs) && known(marginMs)) {
    // The margins may use a stronger wind than the mean: that of a squall, or that over the water.
    judgedMs = Math.max(valueMs, limitMs - marginMs);
    if (judgedMs - valueMs >= LEAST_EXTRA_MS) note = `Counted as ${windWithUnit(judgedMs)}: squall or current`;
  }
  if (now.state && !known(valueMs)) note = "No wind data";
  else if (now.state && !known(limitMs)) note = "No limit: no stability data";
  const mayBeMore = known(judgedMs) && known(upperMs) && upperMs - judgedMs >= LEAST_EXTRA_MS;

  const binds = criterionBinds(now.state);
  const quotedMs = binds ? limitMs : imoMs;
  const fraction = now.ship?.limits.gust_margin_fraction;
  const nearLimitMs = known(fraction) && known(limitMs) ? fraction * limitMs : null;
  /** @type {Step[]} */
  const steps = [[masterLimitMs, "caution"], [binds ? nearLimitMs : imoMs, "warning"], [limitMs, "alarm"]];
  // The bound has no colour: alerts rise on the reading.
  const { level, scale } = against(judgedMs, quotedMs, steps, wind);
  return {
    value: wind(valueMs),
    unit: speedUnit(),
    note: mayBeMore ? [html("b", {}, `May be up to ${windWithUnit(upperMs)}`), note && ` · ${note}`] : note,
    aside: [binds ? "limit" : "IMO wind", wind(quotedMs)],
    level,
    scale: { ...scale, upper: mayBeMore ? upperMs : null },
  };
}

/** @param {State | null} state */
function outlook(state) {
  const { gust_60min_ms: gust, p_limit_60min: chance, time_to_limit_s: time } = state?.wind.forecast ?? {};
  const binds = criterionBinds(state);
  if (binds && known(time) && time > 0) return `Rising: at the limit in about ${duration(Math.max(time, 90))}`;
  if (!known(gust)) return "";
  if (!binds || !known(chance) || chance < LEAST_CHANCE) return `Next hour ${windWithUnit(gust)}`;
  // The risk comes first, because a narrow gauge drops the end of its note.
  return `${percent(chance)} risk over limit in 1\u00a0h ·\u00a0up\u00a0to\u00a0${windWithUnit(gust)}`;
}

/**
 * Returns the time that the 10-minute figures cover, if it is much less than that.
 * @param {Figure} seconds
 */
function shortWindow(seconds) {
  if (!known(seconds) || seconds <= 0 || seconds >= FULL_WINDOW_S) return null;
  return seconds < 60 ? `${Math.floor(seconds)}\u00a0s` : `${Math.floor(seconds / 60)}\u00a0min`;
}

/** @param {Now} now */
export function drawWind(now) {
  const u10 = now.state?.wind.u10;
  const stability = now.state?.stability;
  const imoMs = stability?.imo_wind_ms;
  const short = shortWindow(u10?.window_s);
  const meanName = short ? `Mean of only ${short}:` : "10-min mean";
  const mean = known(u10?.mean_10min_ms) && `${meanName} ${windWithUnit(u10.mean_10min_ms)}, force\u00a0${u10.beaufort}`;
  fill($("wind"),
    gauge({
      name: "wind", label: "Wind", detail: now.state?.wind.basis === "apparent" ? "apparent, 1-min mean" : "1-min mean at 10 m",
      ...limited(now, {
        valueMs: u10?.mean_1min_ms,
        upperMs: u10?.upper_ms,
        limitMs: stability?.limit_ms,
        marginMs: stability?.margin_ms,
        imoMs,
        masterLimitMs: now.ship?.limits.high_wind_ms,
        note: mean,
      }),
    }),
    gauge({
      name: "gust", label: "Gust", detail: short ? `peak of only ${short}` : "10-min peak at 10 m",
      ...limited(now, {
        valueMs: u10?.gust_ms,
        limitMs: stability?.gust_limit_ms,
        marginMs: stability?.gust_margin_ms,
        imoMs: known(imoMs) ? GUST_RATIO * imoMs : null,
        masterLimitMs: now.ship?.limits.high_gust_ms,
        note: outlook(now.state),
      }),
    }));
}
