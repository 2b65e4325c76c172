// The steady wind and the gust, against their limits.

import { $, fill } from "./dom.js";
import { duration, known, percent, speedUnit, wind, windWithUnit } from "./format.js";
import { against, gauge } from "./gauge.js";
import { criterionBinds } from "./governing.js";

const LEAST_CHANCE = 0.05; // that is worth a mention
const GUST_RATIO = Math.sqrt(1.5); // the criterion's gust over its steady wind
const LEAST_EXTRA_MS = 0.5; // that is worth a mention

// The margins may use a stronger wind than the mean: that of a squall, or that over the water.
function limited(now, { value, limit, margin, imo, note, masterLimit }) {
  const fraction = now.ship?.limits.gust_margin_fraction;
  const judged = known(margin) && known(value) ? Math.max(value, limit - margin) : value;
  if (judged - value >= LEAST_EXTRA_MS) note = `Counted as ${windWithUnit(judged)}: squall or current`;
  if (now.state && !known(value)) note = "No wind data";
  else if (now.state && !known(limit)) note = "No limit: no stability data";
  const figure = { value: wind(value), unit: speedUnit(), note };
  if (!criterionBinds(now.state)) {
    const steps = [[masterLimit, "caution"], [imo, "warning"], [limit, "alarm"]];
    return { ...figure, aside: ["IMO wind", wind(imo)], ...against(judged, imo, steps, wind) };
  }
  const steps = [[masterLimit, "caution"], [known(limit) ? fraction * limit : null, "warning"], [limit, "alarm"]];
  return { ...figure, aside: ["limit", wind(limit)], ...against(judged, limit, steps, wind) };
}

function outlook(state) {
  const { gust_60min_ms: gust, p_limit_60min: chance, time_to_limit_s: time } = state?.wind.forecast ?? {};
  const binds = criterionBinds(state);
  if (binds && time > 0) return `Rising: at the limit in about ${duration(Math.max(time, 90))}`;
  if (!known(gust)) return "";
  if (!binds || !(chance >= LEAST_CHANCE)) return `Next hour ${windWithUnit(gust)}`;
  // The risk comes first, because a narrow gauge drops the end of its note.
  return `${percent(chance)} risk over limit in 1\u00a0h ·\u00a0up\u00a0to\u00a0${windWithUnit(gust)}`;
}

export function drawWind(now) {
  const u10 = now.state?.wind.u10 ?? {};
  const stability = now.state?.stability ?? {};
  const mean = known(u10.mean_10min_ms) && `10-min mean ${windWithUnit(u10.mean_10min_ms)}, force\u00a0${u10.beaufort}`;
  fill($("wind"),
    gauge({
      name: "wind", label: "Wind", detail: now.state?.wind.basis === "apparent" ? "apparent, 1-min mean" : "1-min mean at 10 m",
      ...limited(now, {
        value: u10.mean_1min_ms, limit: stability.limit_ms, margin: stability.margin_ms, imo: stability.imo_wind_ms,
        note: mean, masterLimit: now.ship?.limits.high_wind_ms,
      }),
    }),
    gauge({
      name: "gust", label: "Gust", detail: "10-min peak at 10 m",
      ...limited(now, {
        value: u10.gust_ms, limit: stability.gust_limit_ms, margin: stability.gust_margin_ms, imo: GUST_RATIO * stability.imo_wind_ms,
        note: outlook(now.state), masterLimit: now.ship?.limits.high_gust_ms,
      }),
    }));
}
