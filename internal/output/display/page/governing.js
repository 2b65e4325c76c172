// The limit that she is nearest to, and how much of it she uses.

import { levelOf, PRIORITIES } from "./alerts.js";
import { capsizeLog10 } from "./capsize.js";
import { $, fill, html } from "./dom.js";
import { known, percent } from "./format.js";
import { against, bar } from "./gauge.js";
import { showsWatch } from "./outline.js";

/** @import { State } from "schemas/state" */
/** @import { Now } from "./feed.js" */
/** @import { Figure } from "./format.js" */
/** @import { Step } from "./gauge.js" */

/** @typedef {NonNullable<State["governing"]["subject"]>} GoverningSubject */

/** @type {Record<GoverningSubject, string>} */
const SUBJECTS = {
  stability: "Stability", capsize: "Capsize risk", steering: "Steering", thrusters: "Thrusters", mooring: "Moorings",
  heel: "Heel", roll: "Roll",
};

const NOT_JUDGED = { astern: "going astern", "keeping-station": "holding position", azimuth: "azimuth drives" };

/**
 * Returns why steering is not judged, if it is not.
 * @param {State["helm"] | undefined} helm
 */
export const notJudged = (helm) => helm?.not_judged && (NOT_JUDGED[helm.not_judged] ?? helm.not_judged);

/**
 * Returns false where her stability limit is too high to be a safe wind.
 * @param {State | null} state
 */
export const criterionBinds = (state) => !known(state?.stability.imo_wind_ms);

/**
 * Returns the limit that she is nearest to, or null if none can be judged.
 * Its steps are those at which that subject's own gauge changes colour.
 * @param {Now} now
 * @returns {{ subject: GoverningSubject, name: string, share: Figure, steps: Step[] } | null}
 */
function nearest(now) {
  const { state, ship } = now;
  if (!state?.governing?.subject || !known(state.governing.use)) return null;
  const { subject, use } = state.governing;
  if (subject === "capsize" && !known(capsizeLog10(now))) return null;
  const name = SUBJECTS[subject] ?? subject;
  if (subject !== "stability") return { subject, name, share: use, steps: [[1, subject === "steering" ? "alarm" : "warning"]] };
  if (criterionBinds(state)) {
    return { subject, name, share: use, steps: [[ship?.limits.gust_margin_fraction, "warning"], [1, "alarm"]] };
  }
  // A share of a limit that is no safe wind would pass for a margin.
  const leverShare = state.stability.imo_use;
  return { subject, name: "IMO wind", share: known(leverShare) ? Math.sqrt(leverShare) : null, steps: [[1, "warning"]] };
}

/** @param {Now} now */
export function drawGoverning(now) {
  const box = $("governing");
  // The state's nearest limit leaves out the anchor, so it would show a margin while she drags.
  box.hidden = showsWatch(now.state, "anchor");
  const words = html("span", {}, "Nearest limit");
  const limit = nearest(now);
  if (!limit) {
    box.className = "";
    fill(box, words, html("b", {}, "not known"), bar({}));
    return;
  }
  const { subject, name, share, steps } = limit;
  const levels = [against(share, 1, steps).level, levelOf(now, subject)];
  const level = PRIORITIES.find((priority) => levels.includes(priority));
  const used = `${name} ${percent(share)}`;
  const incomplete = now.state?.governing.complete === false;
  box.className = level ?? "";
  if (incomplete && !level) {
    // She may be past the limit that cannot be judged, so the bar shows no margin.
    fill(box, words, html("b", {}, "not known"), html("span", {}, `Nearest known: ${used}`), bar({}));
    return;
  }
  const caveat = incomplete && html("span", {}, "A limit is not known");
  fill(box, words, html("b", {}, used), caveat, bar(against(share, 1, []).scale ?? {}));
}
