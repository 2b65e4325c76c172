// The health of sensors and equipment, and the state's flags in plain words.

import { ask, send } from "./commands.js";
import { $, byId, fill, fillControls, html, setText } from "./dom.js";
import { clock, phrases } from "./format.js";
import { cautionIcon } from "./icons.js";

/** @import { State } from "schemas/state" */
/** @import { Nothing } from "./dom.js" */
/** @import { Now } from "./feed.js" */

/**
 * One line of the list.
 * @typedef {object} Entry
 * @property {string} [name]
 * @property {string} [says]
 * @property {boolean} fault
 * @property {string | false} [trust] the value for the trust command, where the crew can overrule a doubt
 * @property {string | false} [withdraw] the same, where they have done so
 */

/** @type {Record<string, string | undefined>} */
const HEALTH = {
  silent: "no data", zero: "stuck at zero", "vane-stuck": "vane stuck", "speed-stuck": "speed stuck",
  dropped: "dropped too fast", "reads-low": "may read too low", "two-sensors": "two sensors with one name",
  "wrong-side": "ship heels toward this wind",
};
const INSTRUMENTS = { heading: "Heading", gnss: "GNSS", log: "Log", shafts: "Shafts", heel: "Heel", rudder: "Rudder" };
const IN_USE = "in use";
// These are not doubts, so the crew have nothing to overrule.
const NO_DOUBT = ["ok", "silent", "two-sensors"];

/**
 * @param {string} name
 * @param {string | Nothing} fault
 * @param {string} [well] what to say with no fault
 * @returns {Entry}
 */
const item = (name, fault, well) => ({ name, says: fault || well, fault: Boolean(fault) });

/**
 * @param {string} label
 * @param {{ name: string, health: string, trusted_until?: string }} sensor
 * @param {string} [well] what to say with no fault
 * @returns {Entry}
 */
function instrument(label, { name, health, trusted_until: trustedUntil }, well) {
  const words = [
    health === "ok" ? well : (HEALTH[health] ?? health),
    trustedUntil && `trusted until ${clock(trustedUntil).slice(0, 5)}\u00a0UTC`,
  ];
  return {
    name: label,
    says: phrases(...words),
    fault: health !== "ok" || Boolean(trustedUntil),
    trust: !NO_DOUBT.includes(health) && name,
    withdraw: Boolean(trustedUntil) && name,
  };
}

/** @param {State} state */
function instruments(state) {
  const entries = [
    ...(state.sensors ?? []).map((s) => instrument(`Anemometer ${s.name}`, s, s.name === state.wind.sensor ? IN_USE : "standing by")),
    ...(state.instruments ?? []).map((s) => instrument(INSTRUMENTS[s.name] ?? s.name, s, "ok")),
  ];
  if (state.flags?.includes("doubtful-time")) entries.push(instrument("GNSS time", { name: "gnss", health: "jumped" }));
  return entries;
}

/** @param {Now} now */
function equipment({ state, status }) {
  if (!state) return [];
  if (!status?.online) return instruments(state);
  const entries = [
    ...instruments(state),
    ...(status.inputs ?? []).map((input) => item(`Input ${input.name}`, !input.connected && (input.error || "lost"), "open")),
    item("Recorder", status.recorder?.fault, status.recorder?.enabled ? "recording" : "off"),
    item("Broker", !status.broker?.connected && "lost", "connected"),
  ];
  if (status.reload_error) entries.push(item("Configuration", "the changed file was refused"));
  if (status.restart_needed?.length) entries.push(item("Configuration", "a change waits for a restart"));
  return entries;
}

/**
 * A flag that the ship's message does not explain is shown by name, as a fault.
 * @param {Now} now
 * @returns {Entry[]}
 */
function notes({ state, ship, status }) {
  if (!state) return [];
  const flags = (state.flags ?? [])
    .map((flag) => ship?.flags?.find((entry) => entry.flag === flag) ?? { text: flag, degraded: true })
    .map(({ text, degraded }) => ({ says: text, fault: degraded }));
  const doubts = (ship?.loading?.doubts ?? []).map((text) => item("Loading", text));
  return [...flags, ...doubts, ...(status?.warnings ?? []).map((text) => item("Configuration", text))];
}

/** @param {Entry} entry */
const faulty = (entry) => entry.fault;

/** @param {Entry} entry */
const sound = (entry) => !entry.fault;

/** @param {Now} now */
export const countFaults = (now) => [...equipment(now), ...notes(now)].filter(faulty).length;

/** @param {Entry} entry */
async function trust({ name, trust: value }) {
  setText($("confirm-title"), `Trust ${name}?`);
  setText($("confirm-text"),
    "Do this only if you have checked that it is right. The trust lasts up to 4 hours. " +
    "If the instrument is wrong, an alarm may clear in a dangerous wind. Your choice is recorded.");
  if (value && (await ask(byId("confirm", HTMLDialogElement)))) send({ command: "trust", value });
}

/** @param {string} value the instrument's name */
function withdrawButton(value) {
  const withdraw = () => send({ command: "trust", value, withdraw: true });
  return html("button", { "data-key": `withdraw ${value}`, click: withdraw }, "Withdraw");
}

/**
 * @param {Entry} entry
 * @param {boolean} commands whether this display may send commands
 */
const row = (entry, commands) =>
  html("li", { class: entry.fault ? "caution" : null },
    entry.fault && cautionIcon(),
    html("span", {}, entry.name && [html("bdi", {}, entry.name), ": "], entry.says),
    entry.trust && commands && html("button", { "data-key": `trust ${entry.trust}`, click: () => trust(entry) }, "Trust"),
    entry.withdraw && commands && withdrawButton(entry.withdraw));

/**
 * What is wrong now comes first, then what is well. The standing caveats fold away.
 * @param {Now} now
 */
export function drawSensors(now) {
  const commands = Boolean(now.hello?.commands);
  const units = equipment(now);
  const remarks = notes(now);
  const lists = now.state && [
    { look: "equipment", entries: units.filter(faulty) },
    { look: "notes", entries: remarks.filter(faulty) },
    { look: "equipment", entries: units.filter(sound) },
  ];
  fillControls($("sensor-list"), [lists, commands], () =>
    lists
      ? lists.map(({ look, entries }) => entries.length > 0 && html("ul", { class: look }, entries.map((entry) => row(entry, commands))))
      : html("p", {}, "Not known"));

  const caveats = remarks.filter(sound);
  $("caveats").hidden = caveats.length === 0;
  setText($("caveats-title"), `Estimates and assumptions (${caveats.length})`);
  fill($("caveat-list"), caveats.map((entry) => row(entry, false)));
  setText($("fault-count"), String(countFaults(now) || ""));
}
