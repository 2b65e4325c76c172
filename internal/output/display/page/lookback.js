// The alerts and settings of the last days, from the history, and the report of a span.

import { inquire, request } from "./commands.js";
import { describeEntry } from "./departure.js";
import { $, fill, html } from "./dom.js";
import { present } from "./feed.js";
import { problem, questionForm } from "./form.js";
import { clock, phrases } from "./format.js";
import { alertIcon } from "./icons.js";
import { MODES, terrainName } from "./settings.js";
import { describeWaves } from "./waves.js";
import { inWindUnit } from "./windunit.js";

const HOUR_MS = 3600000;
const STARTS = { start: "Beamwind started", reload: "The configuration was read again", gap: "Recording resumed after a gap" };
const ANSWERS = { acknowledge: "Acknowledged", silence: "Silenced", transfer: "Transferred", reclaim: "Took back" };

const SETTINGS = {
  condition: ({ value }) => `Loading: booklet condition ${value}`,
  loading: ({ loading }) => (loading ? `Loading: ${describeEntry(loading)}` : "Loading confirmed as unchanged"),
  mode: ({ value }) => `Mode: ${MODES[value] ?? value}`,
  terrain: ({ value, sectors }) => `Terrain: ${terrainName(value)}${sectors?.length ? ", with sectors" : ""}`,
  sea_state: ({ value }) => `Sea state: ${value}`,
  waves: ({ waves }) => (waves ? `Waves: ${describeWaves(waves)}` : "Waves cleared"),
  trust: ({ value, withdraw }) => `${withdraw ? "Trust withdrawn" : "Instrument trusted"}: ${value}`,
};

function commandWords(command) {
  const { command: verb, key, value } = command;
  if (Object.hasOwn(SETTINGS, verb)) return SETTINGS[verb](command);
  if (!Object.hasOwn(ANSWERS, verb)) return phrases(verb, value);
  return `${ANSWERS[verb]} ${key ? present().alerts.find((alert) => alert.key === key)?.title ?? key : "all alerts"}`;
}

const active = (alert) => alert.state !== "normal" && alert.state !== "rectified-unacknowledged";

// Returns the lines to show, newest first. Of an alert they give the rise and the end: the answers are among the commands.
function lines(events) {
  const standing = new Map();
  const line = ({ time, alert, command, refused, start }) => {
    if (command) {
      const detail = phrases(command.by && `by ${command.by}`, refused && `Refused: ${refused}`);
      return { time, title: commandWords(command), detail, refused };
    }
    if (!alert) return { time, title: STARTS[start] ?? start };
    const was = standing.get(alert.key);
    standing.set(alert.key, active(alert));
    if (was === active(alert)) return null;
    if (!active(alert)) return { time, title: `${alert.title} ended` };
    const earlier = Date.parse(alert.raised_at) < Date.parse(alert.time);
    const detail = inWindUnit(alert.text, alert.limit);
    return { time, title: `${alert.title} ${earlier ? "was still active" : "began"}`, detail, priority: alert.priority };
  };
  return events.toReversed().map(line).filter(Boolean).reverse();
}

async function list() {
  const days = Number($("look-back-form").elements.days.value);
  const { events, more, damaged } = (await inquire({ question: "history", days })).history;
  const all = lines(events);
  const date = (i) => all[i]?.time.slice(0, 10);
  return [
    damaged && problem("part of the history cannot be read, so something may be missing"),
    html("ul", { id: "events" }, all.map(({ time, title, detail, priority, refused }, i) => [
      date(i) !== date(i - 1) && html("li", { class: "date" }, `${date(i)}, times in UTC`),
      html("li", {},
        html("time", {}, clock(time)),
        priority ? alertIcon({ priority }) : html("span", {}),
        html("p", {}, html(refused ? "s" : priority ? "b" : "span", {}, title), detail && html("small", {}, detail))),
    ])),
    html("p", { class: "remark" },
      more > 0 ? `${more} older entries are left out. The report has them all.` : all.length === 0 && "Nothing was recorded."),
  ];
}

async function download(event) {
  event.preventDefault();
  const { from, to, make } = $("report-form").elements;
  const say = (text) => fill($("report-progress"), html("p", { class: "remark" }, text));
  make.disabled = true;
  say("Making the report. This may take some minutes.");
  try {
    const response = await request(`api/report?from=${from.value}:00Z&to=${to.value}:00Z`);
    if (!response.ok) throw new Error((await response.json()).error);
    const name = `beamwind-${from.value.replace(/[-:]/g, "")}Z.html`;
    const address = URL.createObjectURL(await response.blob());
    html("a", { href: address, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(address), 60000);
    say(`Downloaded ${name}`);
  } catch (error) {
    fill($("report-progress"), problem(error.message));
  }
  make.disabled = false;
}

export function startLookBack() {
  const form = $("look-back-form");
  const opening = questionForm(form, $("look-back-answer"), { answer: list, afresh() {} });
  form.onchange = () => form.requestSubmit();
  $("report-form").onsubmit = download;
  $("look-back").addEventListener("opening", () => {
    const { hello, state } = present();
    const { from, to, make } = $("report-form").elements;
    $("report-form").hidden = !hello.history;
    $("no-report").hidden = hello.history;
    if (!make.disabled) {
      const end = Date.parse(state.time) + 60000;
      from.value = new Date(end - 4 * HOUR_MS).toISOString().slice(0, 16);
      to.value = new Date(end).toISOString().slice(0, 16);
      fill($("report-progress"));
    }
    opening();
    form.requestSubmit();
  });
}
