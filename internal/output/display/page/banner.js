// The banner: the worst alert and what to do, or the reason why nothing can be said.

import { advice, byUrgency, describe, markNewAdvice, sounding, unanswered, urgent } from "./alerts.js";
import { answerTo, asksAboutWind } from "./answers.js";
import { send } from "./commands.js";
import { $, fill, html, setText, show, tapGuard } from "./dom.js";
import { clock, known } from "./format.js";
import { notJudged } from "./governing.js";
import { alertIcon, noDataIcon } from "./icons.js";
import { showsWatch } from "./outline.js";
import { countFaults } from "./sensors.js";
import { hushLoss, lossSounds } from "./sound.js";

/** @import { Alert } from "schemas/alert" */
/** @import { State } from "schemas/state" */
/** @import { Cause, Now } from "./feed.js" */

/**
 * @typedef {object} Banner
 * @property {string} look its CSS classes
 * @property {SVGElement} [icon]
 * @property {string} title
 * @property {string} [state]
 * @property {string} text
 */

const MAX_OTHERS = 3;

/** @type {Record<Cause, string>} */
const CAUSES = {
  unreachable: "This display cannot reach beamwind.",
  offline: "Beamwind has stopped or lost its link.",
  "no-broker": "This display cannot reach the MQTT broker.",
  stale: "No new data are coming from beamwind.",
  waiting: "Waiting for live data from beamwind.",
  unreadable: "This display cannot read what beamwind sends.",
};

const guard = tapGuard($("acknowledge"));
/** @type {Alert | null} */
let shown = null;
let live = false;

/**
 * @param {Now} now
 * @returns {Banner}
 */
function noData({ cause, lastTime }) {
  return {
    look: "no-data",
    icon: noDataIcon(),
    title: "NO DATA",
    state: lastTime && known(Date.parse(lastTime)) ? `since ${clock(lastTime)} UTC` : "",
    text: `${CAUSES[cause ?? "unreadable"]} Use the ship's own instruments.`,
  };
}

/**
 * @param {string} title
 * @param {string} text
 * @returns {Banner}
 */
const unchecked = (title, text) => ({ look: "unchecked", title, text });

/**
 * With no alert the banner still says what is not being watched.
 * @param {Now} now
 * @param {State} state
 * @returns {Banner}
 */
function noAlert(now, state) {
  if (now.alerts.length === 0) return unchecked("Alerts unknown", "This display has had no alert messages.");
  if (!known(state.wind.u10.mean_1min_ms)) return unchecked("No wind data", "Stability and steering are not being checked.");
  if (showsWatch(state, "mooring") && !state.mooring?.watching) {
    return unchecked("Movement not checked", "The berth watch starts when GNSS shows the ship lying still for 90 s. No other alerts.");
  }
  if (!known(state.stability.limit_ms)) {
    return unchecked("Stability not checked", "There is no stability limit for this condition. No other alerts.");
  }
  if (notJudged(state.helm)) return unchecked("Steering is not checked", `Reason: ${notJudged(state.helm)}. No other alerts.`);
  const faults = countFaults(now);
  return { look: "quiet", title: "No alerts", text: faults ? "Some data are missing or doubtful: see Sensors." : "" };
}

/**
 * @param {Alert} alert
 * @returns {Banner}
 */
const forAlert = (alert) => ({
  look: `${alert.priority} ${urgent(alert) ? "urgent" : ""}`,
  icon: alertIcon(alert),
  title: alert.title,
  state: describe(alert),
  text: advice(alert),
});

/** @param {Now} now */
export function drawBanner(now) {
  live = now.state !== null;
  const alerts = byUrgency(now);
  shown = (live && alerts[0]) || null;
  guard(shown?.key);

  const banner = !now.state ? noData(now) : shown ? forAlert(shown) : noAlert(now, now.state);
  $("banner").className = banner.look;
  fill($("banner-icon"), banner.icon);
  setText($("banner-title"), banner.title);
  setText($("banner-state"), banner.state ?? "");
  fill($("banner-text"), markNewAdvice(banner.text));

  const others = live ? alerts.slice(1) : [];
  fill($("banner-others"),
    others.slice(0, MAX_OTHERS).map((alert) => html("span", {}, alertIcon(alert), alert.title, alert.held && ", held")),
    others.length > MAX_OTHERS && html("span", {}, `+${others.length - MAX_OTHERS}`));

  // A question about the wind is offered whichever alert it holds.
  const asking = alerts.find(asksAboutWind) ?? shown;
  const answer = asking && answerTo(now, asking);
  show($("answer"), answer?.label);
  $("answer").onclick = answer?.give ?? null;

  const commands = live && now.hello?.commands;
  $("acknowledge").hidden = !(commands && shown && unanswered(shown));
  $("silence").hidden = !(commands ? alerts.some(sounding) : lossSounds());
}

export function startBanner() {
  $("acknowledge").onclick = () => {
    if (shown) send({ command: "acknowledge", key: shown.key });
  };
  $("silence").onclick = () => {
    if (live) send({ command: "silence" });
    else hushLoss();
  };
}
