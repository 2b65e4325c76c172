// The limit that she is nearest to, and how much of it she uses.

import { levelOf, PRIORITIES } from "./alerts.js";
import { $, fill, html } from "./dom.js";
import { known, percent } from "./format.js";
import { against, bar } from "./gauge.js";
import { showsWatch } from "./outline.js";

const SUBJECTS = {
  stability: "Stability", capsize: "Capsize risk", steering: "Steering", thrusters: "Thrusters", mooring: "Moorings",
  heel: "Heel", roll: "Roll",
};

const NOT_JUDGED = { astern: "going astern", "keeping-station": "holding position", azimuth: "azimuth drives" };

// Returns why steering is not judged, if it is not.
export const notJudged = (helm) => helm?.not_judged && (NOT_JUDGED[helm.not_judged] ?? helm.not_judged);

// Returns false where her stability limit is too high to be a safe wind.
export const criterionBinds = (state) => !known(state?.stability.imo_wind_ms);

// Returns the name, the share used, and the steps at which that subject's own gauge changes colour.
function nearest({ state, ship }) {
  const { subject, use } = state.governing;
  const name = SUBJECTS[subject] ?? subject;
  if (subject !== "stability") return [name, use, [[1, subject === "steering" ? "alarm" : "warning"]]];
  // A share of such a limit would pass for a margin.
  if (!criterionBinds(state)) return ["IMO wind", Math.sqrt(state.stability.imo_use), [[1, "warning"]]];
  return [name, use, [[ship?.limits.gust_margin_fraction, "warning"], [1, "alarm"]]];
}

export function drawGoverning(now) {
  const box = $("governing");
  // The state's nearest limit leaves out the anchor, so it would show a margin while she drags.
  box.hidden = showsWatch(now.state, "anchor");
  const words = html("span", {}, "Nearest limit");
  if (!known(now.state?.governing?.use)) {
    box.className = "";
    return fill(box, words, html("b", {}, "not known"), bar({}));
  }
  const [name, share, steps] = nearest(now);
  const levels = [against(share, 1, steps).level, levelOf(now, now.state.governing.subject)];
  box.className = PRIORITIES.find((priority) => levels.includes(priority)) ?? "";
  fill(box, words, html("b", {}, `${name} ${percent(share)}`), bar(against(share, 1, []).scale));
}
