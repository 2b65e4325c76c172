// Today's loading: enter it, see what it does to her limits, and only then confirm it.

import { inquire, send } from "./commands.js";
import { $, fill, html, setText } from "./dom.js";
import { present } from "./feed.js";
import { decimal, figure } from "./figures.js";
import { questionForm, table } from "./form.js";
import { age, DASH, fixed, KNOT_MS, known, phrases, windWithUnit, withUnit } from "./format.js";
import { cautionIcon } from "./icons.js";

// The figures of a loading, each with its name and unit.
const FIGURES = {
  draught_m: ["draught", "m"], gm_m: ["GM", "m"], kg_m: ["KG", "m"], trim_m: ["trim", "m"], displacement_t: ["displacement", "t"],
  lateral_area_m2: ["side area", "m²"], frontal_area_m2: ["front area", "m²"], centroid_height_m: ["centre of the side", "m"],
};

// The general criteria of the IS Code, each with its name, decimals and unit.
const CRITERIA = {
  area_to_30_m_rad: ["Area to 30°", 3, "m·rad"], area_to_40_m_rad: ["Area to 40°", 3, "m·rad"],
  area_30_to_40_m_rad: ["Area 30° to 40°", 3, "m·rad"], gz_from_30_m: ["GZ at 30° or more", 2, "m"],
  peak_deg: ["Angle of max. GZ", 0, "deg"], gm_m: ["GM", 2, "m"],
};
const WEATHER = "weather_wind_ms";

const form = $("departure-form");

export const describeEntry = (entry) =>
  [
    entry.condition && `condition ${entry.condition}`,
    ...Object.entries(FIGURES).map(([key, [name, unit]]) => known(entry[key]) && `${name} ${entry[key]}\u00a0${unit}`),
    entry.gz && `a GZ table of ${entry.gz.length} points`,
  ].filter(Boolean).join(", ");

// Says how old the loading in force is.
export function loadingAge({ loading, time }) {
  if (!loading?.entered_at) return "not confirmed";
  const seconds = (Date.parse(time) - Date.parse(loading.entered_at)) / 1000;
  return seconds < -60 ? "age not known" : `set ${age(seconds)}`;
}

// Reads two columns as they come from a spreadsheet or a loading computer. Lines above the first figures are headings.
// No heel or GZ is in the thousands, so 1,234 has only one meaning here.
function readTable(text) {
  const lines = text.replaceAll("°", "").split("\n").map((line) => line.trim()).filter(Boolean);
  if (lines.length === 0) return undefined;
  const numbers = (line) => {
    const cells = line.replaceAll('","', ";").replaceAll('"', "").split(/,?[\s;]+/).filter(Boolean);
    return (cells.length > 1 ? cells : line.split(",")).map(decimal);
  };
  const first = Math.max(0, lines.findIndex((line) => known(numbers(line)[0])));
  return lines.slice(first).map((line) => {
    const row = numbers(line);
    if (row.length !== 2 || !row.every(known)) throw new Error(`the GZ table needs a heel and a GZ on each line, but one line is “${line.slice(0, 40)}”`);
    return row;
  });
}

const readEntry = () => ({
  condition: form.elements.condition.value,
  ...Object.fromEntries(Object.keys(FIGURES).map((key) => [key, figure(form, key)])),
  gz: readTable(form.elements.gz.value),
});

// A limit that does not bind her is no safe wind, and is not quoted.
const limit = (standing, key) => (known(standing.imo_wind_ms) ? "not known" : windWithUnit(standing[key]));

const criterionOf = (standing, name) => standing.criteria.find((criterion) => criterion.name === name);

const verdict = (criterion, passed, failed) =>
  !criterion ? DASH : criterion.pass ? passed : html("b", { class: "fails" }, cautionIcon(), failed);

function limits(both) {
  const topSpeedMs = both.map((s) => s.turn_speed_ms).find(known) ?? NaN;
  const row = (name, cell) => [name, ...both.map(cell)];
  return table(["", "Now", "New"], [
    row("Wind limit", (s) => html(known(s.imo_wind_ms) ? "span" : "strong", {}, limit(s, "limit_ms"))),
    row("Gust limit", (s) => limit(s, "gust_limit_ms")),
    row("GM", (s) => withUnit(s.gm_m, 2, "m")),
    row(`Turn limit at ${fixed(topSpeedMs / KNOT_MS, 0)} kn`, (s) => withUnit(s.turn_rate_deg_min, 0, "deg/min")),
    row("Draught", (s) => withUnit(s.draught_m, 2, "m")),
    row("Weather criterion", (s) => verdict(criterionOf(s, WEATHER), "passes", "FAILS")),
  ]);
}

function criteria(both) {
  const rows = Object.entries(CRITERIA).map(([key, [name, decimals, unit]]) => {
    const found = both.map((standing) => criterionOf(standing, key));
    const cell = (c) => verdict(c, fixed(c?.value, decimals), `${fixed(c?.value, decimals)} FAILS`);
    return [`${name}, ${unit}`, fixed(found.find(Boolean)?.least, decimals), ...found.map(cell)];
  });
  return table(["General criteria", "Minimum", "Now", "New"], rows);
}

async function order(command) {
  $("departure").close();
  if (await send({ command: "loading", ...command })) form.reset();
}

async function preview() {
  const entry = readEntry();
  const { present: now, proposed, notes, doubts } = (await inquire({ question: "loading", loading: entry })).preview;
  const failed = proposed.criteria.filter(({ pass }) => !pass).map(({ name }) => (name === WEATHER ? "Weather criterion" : CRITERIA[name][0]));
  const warnings = [
    proposed.criteria.length === 0 && "This loading has no stability data. Stability will not be checked.",
    failed.length > 0 && `This loading fails the IS Code on: ${failed.join("; ")}. Check the figures and the loading.`,
    known(proposed.imo_wind_ms) && `No safe wind limit is known for this loading. The IMO criterion assumes ${windWithUnit(proposed.imo_wind_ms)}.`,
    ...doubts,
  ].filter(Boolean);
  return [
    html("div", { class: "columns" }, limits([now, proposed]), criteria([now, proposed])),
    warnings.map((text) => html("p", { class: "doubt" }, cautionIcon(), text)),
    html("div", { class: "closing" },
      html("p", { class: "remark" }, [...notes, "Nothing changes until you confirm."].join(" ")),
      html("button", { id: "confirm-loading", class: "primary", click: () => order({ loading: entry }) }, "Confirm new loading")),
  ];
}

export function drawDeparture({ state, ship }) {
  if (!state) return;
  const entry = state.loading?.today && ship?.loading ? describeEntry(ship.loading.entered) : `booklet condition ${state.condition}`;
  setText($("loading-now"), `In use: ${phrases(entry, loadingAge(state))}`);
}

export function startDeparture() {
  const afresh = () => {
    const { ship, state } = present();
    fill(form.elements.condition, ship.conditions.map(({ name }) => html("option", { value: name }, name)));
    form.elements.condition.value = state.condition;
    form.querySelector("details").open = false;
  };
  $("departure").addEventListener("opening", questionForm(form, $("departure-answer"), { answer: preview, afresh }));
  $("loading-unchanged").onclick = () => order({ value: "confirm" });
}
