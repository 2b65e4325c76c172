// What the bridge would be told in a forecast wind. It has no gauge and no alert colour, so that it cannot pass for live.

import { inquire } from "./commands.js";
import { $, html, setText } from "./dom.js";
import { present } from "./feed.js";
import { figure } from "./figures.js";
import { questionForm, table } from "./form.js";
import { bearing, degrees, fromSpeedUnit, inSpeedUnit, KNOT_MS, known, knots, percent, phrases, speedUnit, windWithUnit, withUnit } from "./format.js";
import { criterionBinds, notJudged } from "./governing.js";
import { CANNOT_HOLD } from "./helm.js";
import { MODES, terrainName } from "./settings.js";
import { windHeels } from "./stability.js";
import { describeWaves } from "./waves.js";
import { inWindUnit } from "./windunit.js";

// The server refuses more, in words that know only m/s.
const MOST_MS = { wind: 100, gust: 150 };

const form = $("what-if-form");

function steering(helm, status, rudderDeg) {
  if (notJudged(helm)) return "not checked";
  if (status in CANNOT_HOLD) return "cannot hold";
  if (status === "holding") return "too slow to steer";
  return status === "ok" ? degrees(rudderDeg) : "not checked";
}

function figures(state) {
  const { wind, stability: s, helm } = state;
  const limits = criterionBinds(state) ? ["Stability limit", windWithUnit(s.limit_ms), windWithUnit(s.gust_limit_ms)] : null;
  return table(["", "Steady", "In gusts"], [
    ["Wind at 10 m", windWithUnit(wind.u10.mean_1min_ms), windWithUnit(wind.u10.gust_ms)],
    limits ?? ["IMO wind", windWithUnit(s.imo_wind_ms), ""],
    ["Heel from wind", ...windHeels(state)],
    ["Rudder, at worst", steering(helm, helm.status, helm.worst_rudder_deg), steering(helm, helm.gust_status || helm.status, helm.gust_rudder_deg)],
    known(helm.thruster_use) && ["Thrusters needed", percent(helm.thruster_use), ""],
    known(helm.tug_pull_t) && ["Tug pull needed", withUnit(Math.ceil(helm.tug_pull_t), 0, "t"), ""],
  ].filter(Boolean));
}

function noAlerts(state) {
  if (!known(state.stability.limit_ms)) return "No alerts, but stability is not checked.";
  if (state.mode === "moored") return "No alerts. The moorings and the anchor are not checked.";
  return notJudged(state.helm) ? "No alerts, but steering is not checked." : "No alerts.";
}

const alertLine = ({ priority, title, text, limit }) => html("li", {}, html("b", {}, `${title} (${priority})`), " ", inWindUnit(text, limit));

async function outcome() {
  const gust = figure(form, "gust");
  const forecast = {
    wind_ms: fromSpeedUnit(figure(form, "wind")), gust_ms: gust && fromSpeedUnit(gust), from_deg: figure(form, "from_deg"),
    heading_deg: figure(form, "heading_deg"), speed_ms: KNOT_MS * figure(form, "speed_kn"), mode: form.elements.mode.value,
  };
  const { state, alerts } = (await inquire({ question: "what-if", forecast })).outcome;
  const basis = phrases(
    `Wind from ${bearing(forecast.from_deg)}, heading ${bearing(forecast.heading_deg)} at ${knots(forecast.speed_ms)}`,
    MODES[state.mode], `Condition ${state.condition}${state.loading.today ? " with today's figures" : ""}`, known(state.loading.gm_m) && `GM ${withUnit(state.loading.gm_m, 2, "m")}`,
    terrainName(state.terrain), state.waves ? `Waves ${describeWaves(state.waves)}` : "No waves entered, so dangerous seas are not checked");
  return [
    html("div", { class: "columns" },
      html("div", {},
        html("h3", {}, "The alerts would be"),
        html("ul", { id: "what-if-alerts" }, alerts.length === 0
          ? html("li", {}, noAlerts(state))
          : alerts.map(alertLine))),
      html("div", {},
        html("h3", {}, "The advice would be"),
        html("p", { id: "what-if-advice" }, inWindUnit(state.advice.text || "No change of heading or speed.")),
        figures(state))),
    html("p", { class: "remark" }, gust ? "" : "The gust is the highest to expect in an hour. A squall can bring more. ", `${basis}.`),
  ];
}

export function startWhatIf() {
  const afresh = () => {
    const { mode, ship } = present().state;
    const speed = ship.water_speed_ms ?? ship.ground_speed_ms;
    form.elements.heading_deg.value = known(ship.heading_deg) ? Math.round(ship.heading_deg) : "";
    form.elements.speed_kn.value = known(speed) ? Math.round(speed / KNOT_MS) : "";
    form.elements.mode.value = mode === "anchored" ? "moored" : mode;
  };
  const opening = questionForm(form, $("what-if-answer"), { answer: outcome, afresh });
  const units = [...form.querySelectorAll(".speed-unit")];
  $("what-if").addEventListener("opening", () => {
    if (units[0].textContent !== speedUnit()) form.reset(); // what was typed is in the other unit
    for (const unit of units) setText(unit, speedUnit());
    for (const [name, ms] of Object.entries(MOST_MS)) form.elements[name].dataset.max = Math.floor(inSpeedUnit(ms));
    opening();
  });
}
