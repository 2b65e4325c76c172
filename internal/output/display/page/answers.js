// The alerts that ask the officer for something more than an acknowledgement, and the button for each.
// No field says what an alert asks for, so its words are read.

import { ask, send } from "./commands.js";
import { $, byId, setText } from "./dom.js";
import { present } from "./feed.js";
import { windWithUnit } from "./format.js";

/** @import { Alert } from "schemas/alert" */
/** @import { Now } from "./feed.js" */

/**
 * @typedef {object} Answer
 * @property {string} label of the button
 * @property {() => void} give
 */

const WIND_QUESTION = "Check it, then confirm.";
const EXPIRED_ENTRY = /The entry of the (.+) has expired\. Enter it again/;

/** @param {Alert} alert */
const standingText = (alert) => (alert.state === "normal" || alert.state === "rectified-unacknowledged" ? "" : alert.text);

/** @param {Alert} alert */
export const asksAboutWind = (alert) => standingText(alert).includes(WIND_QUESTION);

/**
 * Returns whether an alert asks for an entry that has expired.
 * @param {Now} now
 * @param {"waves" | "sea state"} entry
 */
export const hasExpired = (now, entry) => now.alerts.some((alert) => standingText(alert).match(EXPIRED_ENTRY)?.[1].includes(entry));

async function confirmWind() {
  const wind = present().state?.wind;
  if (!wind?.sensor) return;
  setText($("confirm-title"), `Is the wind really ${windWithUnit(wind.u10.mean_1min_ms)}?`);
  setText($("confirm-text"),
    `Look at the sea first. If you confirm, anemometer ${wind.sensor} is trusted for up to 4 hours. ` +
    "If it is wrong, an alarm may clear in a dangerous wind. Your choice is recorded.");
  if (await ask(byId("confirm", HTMLDialogElement))) send({ command: "trust", value: wind.sensor });
}

function openEntries() {
  byId("settings", HTMLDialogElement).showModal();
  $("waves").scrollIntoView({ block: "nearest" });
}

/**
 * Returns how this display can answer an alert, or null.
 * @param {Now} now
 * @param {Alert} alert
 * @returns {Answer | null}
 */
export function answerTo({ state, hello }, alert) {
  if (!state || !hello?.commands) return null;
  if (asksAboutWind(alert) && state.wind.sensor) return { label: "Confirm wind", give: confirmWind };
  return EXPIRED_ENTRY.test(standingText(alert)) ? { label: "Enter again", give: openEntries } : null;
}
