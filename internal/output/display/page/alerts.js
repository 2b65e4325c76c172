// Which alerts are shown, in what order, and in what words.

import { html } from "./dom.js";
import { clock } from "./format.js";
import { inWindUnit } from "./windunit.js";

/** @import { Alert } from "schemas/alert" */
/** @import { Hello } from "schemas/hello" */
/** @import { Now } from "./feed.js" */

/** @typedef {Alert["priority"]} Priority */
/** @typedef {keyof Hello["alert_keys"]} Subject */

/** @type {Priority[]} */
export const PRIORITIES = ["alarm", "warning", "caution"];

/** @param {Partial<Alert>} alert */
export const sounding = (alert) => alert.state === "active-unacknowledged";

/** @param {Partial<Alert>} alert */
export const urgent = (alert) => sounding(alert) || alert.state === "active-silenced";

/** @param {Partial<Alert>} alert */
export const rectified = (alert) => alert.state === "rectified-unacknowledged";

/** @param {Partial<Alert>} alert */
export const unanswered = (alert) => urgent(alert) || rectified(alert);

/**
 * The server says which alerts belong to each subject, so the page names no alert itself.
 * @param {Now} now
 * @param {Subject | null | undefined} subject
 * @param {Alert} alert
 */
const isAbout = ({ hello }, subject, alert) => Boolean(subject && hello?.alert_keys[subject]?.includes(alert.key));

/**
 * Returns the active alert about a subject that has the highest priority, if there is one.
 * @param {Now} now
 * @param {Subject} subject
 */
export function activeAlert(now, subject) {
  const active = now.alerts.filter((alert) => isAbout(now, subject, alert) && alert.state.startsWith("active"));
  active.sort((a, b) => PRIORITIES.indexOf(a.priority) - PRIORITIES.indexOf(b.priority));
  return active.at(0);
}

/**
 * Returns that alert's priority, so that a gauge is coloured only as the banner is.
 * @param {Now} now
 * @param {Subject} subject
 */
export const levelOf = (now, subject) => activeAlert(now, subject)?.priority;

/**
 * Of two alerts that rank alike, that of the governing limit comes first.
 * @param {Now} now
 * @param {(alert: Alert) => number} group the lowest comes first
 */
function sorted(now, group) {
  /** @param {Alert} alert */
  const rank = (alert) => (alert.priority === "caution" ? 9 : 2 * group(alert) + PRIORITIES.indexOf(alert.priority));
  /** @param {Alert} alert */
  const governs = (alert) => Number(isAbout(now, now.state?.governing?.subject, alert));
  return now.alerts
    .filter((alert) => alert.state !== "normal" && !alert.superseded_by)
    .sort((a, b) => rank(a) - rank(b) || governs(b) - governs(a) || a.id - b.id);
}

/**
 * The list's order: unacknowledged, rectified, acknowledged, then cautions.
 * @param {Now} now
 */
export const listed = (now) => sorted(now, (alert) => (urgent(alert) ? 0 : rectified(alert) ? 1 : 2));

/**
 * The banner's order, in which an alert that is over never hides an alarm or warning that is not.
 * @param {Now} now
 */
export const byUrgency = (now) => sorted(now, (alert) => (urgent(alert) ? 0 : rectified(alert) ? 2 : 1));

/** @type {Partial<Record<Alert["state"], string>>} */
const STATES = {
  "active-silenced": "silenced",
  "active-acknowledged": "acknowledged",
  "rectified-unacknowledged": "now over",
  transferred: "transferred",
};

/**
 * A line never breaks between a figure and its unit.
 * @param {Alert} alert
 */
export function advice(alert) {
  const text = inWindUnit(alert.text, alert.limit).replace(/(\d) (?=%|(kn|m|t|deg)\b)/g, "$1\u00a0");
  return rectified(alert) ? `Was: ${text}` : text;
}

const NEW_ADVICE = "New advice.";

/**
 * Makes the words stand out with which the advisor begins an advice that replaces another.
 * @param {string} text
 */
export const markNewAdvice = (text) => text.split(NEW_ADVICE).map((part, i) => [i > 0 && html("mark", {}, NEW_ADVICE), part]);

/**
 * Says when an alert rose, with the date if that was not today.
 * @param {Alert} alert
 * @param {string | undefined} today as in "2026-03-01"
 */
export function rose({ raised_at: at, time }, today) {
  const when = at ?? time;
  const date = today === when.slice(0, 10) ? "" : `${when.slice(0, 10)} `;
  return `${at ? "Began" : "Changed"} ${date}${clock(when).slice(0, 5)}`;
}

/** @param {Alert} alert */
export function describe(alert) {
  const priority = alert.priority[0].toUpperCase() + alert.priority.slice(1);
  const state = alert.priority !== "caution" && STATES[alert.state];
  return `${priority}${state ? `, ${state}` : ""}${alert.held ? " · held: no good data to clear it" : ""}`;
}
