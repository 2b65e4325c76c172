// The GZ curve with the live wind levers on it, and the figures that go with it.

import { capsizeRisk, noEquilibrium } from "./capsize.js";
import { explain, legendEntry, plot } from "./chart.js";
import { $, fill, html, svg } from "./dom.js";
import { degrees, fixed, known, percent, sided, windWithUnit, withUnit } from "./format.js";

/** @import { Ship } from "schemas/ship" */
/** @import { State } from "schemas/state" */
/** @import { Axis } from "./chart.js" */
/** @import { Child } from "./dom.js" */
/** @import { Now } from "./feed.js" */
/** @import { Figure } from "./format.js" */

/** @typedef {Ship["conditions"][number]} Condition */

const NO_EQUILIBRIUM = "no equilibrium";

/** @param {Figure} value */
const size = (value) => (known(value) ? Math.abs(value) : null);

/**
 * Returns the curve as far as it is positive.
 * @param {Condition["gz"]} gz
 * @returns {Condition["gz"]}
 */
function positive(gz) {
  const end = gz.findIndex(([heel, lever], i) => i > 1 && lever < 0 && gz[i - 1][1] >= 0 && heel > 0);
  if (end < 0) return gz;
  const [[h0, l0], [h1, l1]] = gz.slice(end - 1);
  return [...gz.slice(0, end), [h0 + ((h1 - h0) * l0) / (l0 - l1), 0]];
}

/**
 * @param {Condition} condition with a curve of two points or more
 * @param {State["stability"]} stability
 */
function drawCurve(condition, stability) {
  const gz = positive(condition.gz);
  const levers = [
    { look: "steady", leverM: size(stability.lever_m), heelDeg: size(stability.wind_heel_deg) },
    { look: "gust", leverM: size(stability.gust_lever_m), heelDeg: size(stability.gust_heel_deg) },
  ];
  const heights = [...gz.map(([, leverM]) => leverM), ...levers.map(({ leverM }) => leverM), condition.lw2_m].filter(known);
  const [end] = gz[gz.length - 1];
  const top = 1.12 * Math.max(0.1, ...heights);
  /** @type {Axis} */
  const heelAxis = { min: 0, max: end, label: (deg) => `${deg}°` };
  /** @type {Axis} */
  const leverAxis = { min: Math.min(0, ...heights), max: top, label: (m) => String(Number(m.toFixed(2))) };

  plot($("gz"), heelAxis, leverAxis, ({ x, y, rem, line, text }) => {
    /** @type {(look: string, leverM: Figure) => Child} */
    const level = (look, leverM) => known(leverM) && line(`line ${look}`, [[0, leverM], [end, leverM]]);
    /** @type {(deg: Figure, label: string) => Child} */
    const upright = (deg, label) => known(deg) && deg <= end && [
      line("line reference", [[deg, 0], [deg, top]]),
      text(x(deg) - 0.25 * rem, y(top) + 0.3 * rem, "end", label),
    ];
    return [
      line("area", [...gz, [end, 0]]),
      level("reference", condition.lw1_m),
      level("reference", condition.lw2_m),
      upright(condition.heel_limit_deg, "heel limit"),
      upright(condition.flooding_deg, "flooding"),
      line("line curve", gz),
      levers.map(({ look, leverM, heelDeg }) => [
        level(look, leverM),
        known(leverM) && known(heelDeg) && svg("circle", { class: `dot ${look}`, cx: x(heelDeg), cy: y(leverM), r: 0.3 * rem }),
      ]),
    ];
  });
}

/**
 * Returns the heel in the steady wind and in gusts, as text.
 * @param {State | null} state
 * @param {(deg: Figure) => string} [formatSteady]
 */
export function windHeels(state, formatSteady = degrees) {
  const s = state?.stability;
  return [
    noEquilibrium(state, s?.lever_m, s?.wind_heel_deg) ? NO_EQUILIBRIUM : formatSteady(s?.wind_heel_deg),
    noEquilibrium(state, s?.gust_lever_m, s?.gust_heel_deg) ? NO_EQUILIBRIUM : degrees(s?.gust_heel_deg),
  ];
}

/**
 * Returns pairs of a name and a value.
 * @param {Now} now
 * @param {Condition | null | undefined} condition
 */
function facts(now, condition) {
  const { state } = now;
  const limits = now.ship?.limits;
  const s = state?.stability;
  const [steadyHeel, gustHeel] = windHeels(state, sided);
  return [
    ["Heel from wind", steadyHeel],
    ["Heel in gusts", gustHeel],
    ["Mean heel measured", sided(state?.ship.mean_heel_deg)],
    known(s?.turn_heel_deg) && Math.abs(s.turn_heel_deg) >= 1 && ["Heel from this turn", sided(s?.turn_heel_deg)],
    ["Greatest heel, 2 min", degrees(s?.roll_peak_deg)],
    known(s?.roll_peak_deg) && ["Roll warning, heel alarm", `${degrees(limits?.heavy_roll_deg)}, ${degrees(limits?.extreme_heel_deg)}`],
    ["IMO wind lever used", percent(s?.imo_use)],
    ["Roll period", withUnit(s?.roll_period_s, 1, "s")],
    [state?.loading?.today ? "GM today" : "GM in booklet", withUnit(condition?.gm_m, 2, "m")],
    ["GM from roll", withUnit(s?.measured_gm_m, 2, "m")],
    known(s?.measured_gust_margin_ms) && ["Gust margin at that GM", windWithUnit(s?.measured_gust_margin_ms)],
    ["Capsize risk if power fails", capsizeRisk(now)],
  ].filter((fact) => fact !== false);
}

/** @param {Now} now */
export function drawStability(now) {
  const { ship, state } = now;
  const condition = state && ship?.conditions?.find(({ name }) => name === state.condition);
  const s = state?.stability;
  const curve = condition?.gz && condition.gz.length > 1;
  fill($("stability-facts"), facts(now, condition).map(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]));
  fill($("gz-legend"),
    html("b", {}, "GZ, m"),
    legendEntry("steady", `Wind ${fixed(size(s?.lever_m), 2)}`),
    legendEntry("gust", `Gust ${fixed(size(s?.gust_lever_m), 2)}`),
    curve && legendEntry("reference", "IMO levers"));
  if (s && curve) drawCurve(condition, s);
  else explain($("gz"), state ? "No stability booklet data for this condition. Stability is not being checked." : "No data");
}
