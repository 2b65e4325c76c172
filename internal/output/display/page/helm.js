// What the wind asks of the rudder under way, and of thrusters and tugs in harbour.

import { activeAlert, markNewAdvice } from "./alerts.js";
import { $, fill } from "./dom.js";
import { degrees, fixed, known, leastKnots, phrases, side, speedUnit, tonnes, wind, windWithUnit } from "./format.js";
import { against, gauge } from "./gauge.js";
import { notJudged } from "./governing.js";

export const CANNOT_HOLD = {
  rudder_limit: "Full rudder is not enough",
  no_root: "No rudder angle holds course",
  drift_limit: "Too much leeway",
};
const NOT_STEERED = { holding: "Too slow", astern: "Astern" };

// Returns the needed angle at which the warning rises. A reserve on the prediction makes it smaller.
export const warningRudderDeg = ({ ship, state }) => ship?.limits.counter_rudder_deg / (state?.helm.reserve ?? 1);

function gustNote(helm) {
  if (helm.gust_status in CANNOT_HOLD) return "Cannot hold in gusts";
  return known(helm.gust_rudder_deg) && `In gusts ${degrees(helm.gust_rudder_deg)}`;
}

const firstSentences = (text, count) => text.split(/(?<=\.) /).slice(0, count).join(" ");

function rudderNote(now, helm) {
  const { state } = now;
  if (!state) return "";
  if (notJudged(helm)) return `Steering is not checked: ${notJudged(helm)}`;
  if (!helm.status) return known(state.wind.u10.mean_1min_ms) ? "Not known: see Sensors" : "No wind data";
  if (helm.status in NOT_STEERED) return whatToDo(state) || "No steering advice";
  const worse = Math.abs(helm.worst_rudder_deg) - Math.abs(helm.rudder_deg) >= 1;
  if (helm.status in CANNOT_HOLD) return CANNOT_HOLD[helm.status];
  // The alert may add a reserve to the prediction, and the gauge must not contradict it.
  const warning = activeAlert(now, "rudder");
  if (warning && !warning.superseded_by) {
    const need = firstSentences(warning.text, 1).replace(/^Holding course may need (\d+) deg of (\w+) rudder/, "With safety reserve: $1° $2");
    return `${need} ${gustNote(helm) || ""}`;
  }
  return phrases(worse && `At worst ${degrees(helm.worst_rudder_deg)}`, gustNote(helm), known(helm.drift_deg) && `Leeway ${degrees(helm.drift_deg)}`);
}

function rudder(now, helm) {
  const { rudder_max_deg: max, counter_rudder_deg: threshold } = now.ship?.limits ?? {};
  const lost = helm.status in CANNOT_HOLD;
  // The mean is given only on a steady heading.
  const carried = helm.carried_rudder_deg ?? now.state?.ship.rudder_deg;
  const neededThreshold = warningRudderDeg(now);
  const past = (deg, limit) => known(deg) && Math.abs(deg) > limit;
  const warned = past(helm.rudder_deg, neededThreshold) || past(helm.worst_rudder_deg, neededThreshold) || past(helm.carried_rudder_deg, threshold);
  const needed = helm.rudder_deg;
  const marks = [-neededThreshold, neededThreshold].map((deg) => [deg, degrees(deg)]);
  return gauge({
    name: "rudder", label: "Rudder needed",
    value: degrees(needed), unit: side(needed), words: lost ? "Cannot hold" : notJudged(helm) ? "Not checked" : NOT_STEERED[helm.status],
    aside: [known(helm.carried_rudder_deg) || !known(carried) ? "▼ actual" : "▼ now", `${degrees(carried)}${side(carried).slice(0, 1).toUpperCase()}`],
    level: lost ? "alarm" : warned ? "warning" : null,
    scale: now.state ? { min: -max, max, value: needed, full: lost, pointer: carried, zones: [[-max, -neededThreshold, "warning"], [neededThreshold, max, "warning"]], marks } : {},
    note: rudderNote(now, helm),
  });
}

// Quotes the advice. Its further sentences are in the alert's text.
function whatToDo(state) {
  if (state?.advice?.withdrawn) return "The advice is withdrawn. Call the master.";
  if (state?.advice?.text) return markNewAdvice(firstSentences(state.advice.text, state.advice.changed ? 2 : 1));
  return state?.helm.min_speed_ms > 0 && `Minimum speed to steer: ${leastKnots(state.helm.min_speed_ms)}`;
}

function criticalWind(now, helm) {
  const { apparent_wind_ms: value, critical_wind_ms: limit } = helm;
  return gauge({
    name: "critical", label: "Steering", detail: "apparent wind",
    value: wind(value), unit: speedUnit(), aside: ["critical", wind(limit)],
    ...against(value, limit, [[helm.advisory_wind_ms, "warning"], [limit, "alarm"]], wind),
    note: whatToDo(now.state) || (helm.status === "ok" && !known(limit) && "No critical wind at this angle"),
  });
}

const force = (label, newtons) => known(newtons) && `${label} ${tonnes(newtons)}\u00a0${side(newtons)}`;

function thrusters(helm) {
  const use = helm.thruster_use;
  const note = phrases(force("Bow", helm.bow_force_n), force("Stern", helm.stern_force_n));
  // Only a ship with no bow thruster runs out of thrust in a calm.
  if (helm.thruster_limit_ms === 0) return gauge({ name: "thrusters", label: "Thrusters", words: "No bow thruster", note });
  return gauge({
    name: "thrusters", label: "Thrusters", detail: "needed",
    value: fixed(known(use) ? 100 * use : null), unit: "%", aside: ["100 % at", windWithUnit(helm.thruster_limit_ms)],
    ...against(use, 1, [[1, "warning"]]),
    note,
  });
}

// While the alert asks for tugs the gauge quotes its figure, which does not follow every lull.
function tugs(now, helm) {
  const asked = activeAlert(now, "tugs")?.value;
  const need = known(helm.tug_pull_t) ? Math.max(helm.tug_pull_t, asked ?? 0) : null;
  const lull = Math.ceil(need) > Math.ceil(helm.tug_pull_t);
  const have = now.ship?.limits.tug_pull_t ?? 0;
  const beside = helm.thruster_limit_ms === 0 ? "No bow thruster" : "In addition to the thrusters";
  return gauge({
    name: "tugs", label: "Tug pull", detail: "needed",
    value: fixed(known(need) ? Math.ceil(need) : null), unit: "t", aside: ["tugs give", `${fixed(have)} t`],
    ...against(need, have, [[have + 1e-9, "warning"]]), // to need none of none is no excess
    note: lull ? `As in the alert. This minute: ${Math.ceil(helm.tug_pull_t)} t` : beside,
  });
}

function gauges(now, helm) {
  if (!known(helm.bow_force_n)) return [rudder(now, helm), criticalWind(now, helm)];
  if (now.state.mode === "sea" && (now.state.phase !== "manoeuvring" || helm.not_judged === "keeping-station")) return [rudder(now, helm), thrusters(helm)];
  if (helm.status in NOT_STEERED || notJudged(helm)) return [thrusters(helm), tugs(now, helm)];
  return [rudder(now, helm), helm.tug_pull_t > 0 ? tugs(now, helm) : thrusters(helm)];
}

export const drawHelm = (now) => fill($("helm"), gauges(now, now.state?.helm ?? {}));
