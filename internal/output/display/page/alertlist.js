// The list of alerts, each with its own button.

import { advice, describe, listed, markNewAdvice, PRIORITIES, rose, unanswered } from "./alerts.js";
import { answerTo } from "./answers.js";
import { send } from "./commands.js";
import { $, fillControls, html, setText, tapGuard } from "./dom.js";
import { speedUnit } from "./format.js";
import { alertIcon } from "./icons.js";

/** @import { Alert } from "schemas/alert" */
/** @import { Answer } from "./answers.js" */
/** @import { Now } from "./feed.js" */

const guard = tapGuard($("alert-list"));

/**
 * @param {Alert} alert
 * @param {boolean} commands whether this display may send commands
 * @param {string | undefined} today
 * @param {Answer | null} answer
 */
function row(alert, commands, today, answer) {
  const acknowledge = () => send({ command: "acknowledge", key: alert.key });
  return html("li", { "data-alert": alert.key, "data-state": alert.state },
    alertIcon(alert),
    html("div", {}, html("b", {}, alert.title), html("small", {}, `${rose(alert, today)} · ${describe(alert)}`)),
    commands && unanswered(alert) &&
      html("button", { "data-key": alert.key, "aria-label": `Acknowledge ${alert.title}`, click: acknowledge }, "Acknowledge"),
    html("p", {}, markNewAdvice(advice(alert))),
    answer && html("button", { class: "alert-answer", "data-key": `answer ${alert.key}`, click: answer.give }, answer.label));
}

/** @param {Alert} alert */
const lastKnown = (alert) =>
  html("li", {}, alertIcon({ priority: alert.priority }),
    html("div", {}, html("b", {}, alert.title), html("small", {}, "Last known; may have changed")));

/** @param {Now} now */
export function drawAlertList(now) {
  const live = now.state !== null;
  const alerts = listed(now);
  const commands = live && Boolean(now.hello?.commands);
  const certain = live && now.alerts.length > 0;
  const today = now.state?.time.slice(0, 10);
  const answers = alerts.map((alert) => answerTo(now, alert));
  guard(alerts.map((alert) => alert.key + unanswered(alert)).join());
  fillControls($("alert-list"), [alerts, answers, live, commands, certain, today, speedUnit()], () =>
    alerts.length === 0
      ? html("li", { class: "empty" }, certain ? "None" : "Not known")
      : alerts.map((alert, i) => (live ? row(alert, commands, today, answers[i]) : lastKnown(alert))));

  setText($("alert-count"), live && alerts.length ? String(alerts.length) : "");
  $("alert-count").className = PRIORITIES.find((priority) => alerts.some((alert) => alert.priority === priority)) ?? "";
}
