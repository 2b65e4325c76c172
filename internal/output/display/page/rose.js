// The wind rose, head up: the ship, the two winds, the headings to avoid, and the advised turn.

import { legendEntry } from "./chart.js";
import { $, fill, html, svg } from "./dom.js";
import { bearing, DASH, degrees, known, knots, leastKnots, sided, windWithUnit } from "./format.js";
import { notJudged } from "./governing.js";
import { warningRudderDeg } from "./helm.js";

const RING = 112;
const WAVE_RING = RING - 9;
const TURN_RING = RING + 8;
const POLAR_LASTS_MS = 45000; // by the daemon's own clock
const SAME_SPEED_MS = 0.05;
const CARDINALS = { 0: "N", 90: "E", 180: "S", 270: "W" };
const SECTORS = { "counter-rudder": "warning", "cannot-hold": "alarm" };
const ARROWS = {
  true: "M-6.5-77H6.5V-60H16L0-36-16-60H-6.5Z",
  apparent: "M0-98 10-119H-10Z", // outside the compass letters, as the true wind is inside them
};

function at(radius, deg) {
  const rad = (deg * Math.PI) / 180;
  return [radius * Math.sin(rad), -radius * Math.cos(rad)].map((v) => v.toFixed(2));
}

function card(heading) {
  const ticks = Array.from({ length: 36 }, (_, i) => `M${at(RING - 7, 10 * i)}L${at(RING - (i % 3 ? 10 : 13), 10 * i)}`);
  const label = (deg) => {
    const [x, y] = at(RING - 24, deg - heading);
    return svg("text", { x, y, class: CARDINALS[deg] && "cardinal" }, CARDINALS[deg]);
  };
  return [
    svg("path", { class: "ticks", d: ticks.join(""), transform: `rotate(${-(heading ?? 0)})` }),
    known(heading) && [0, 90, 180, 270].map(label),
  ];
}

// Returns the advice, unless it is withdrawn.
const adviceInForce = (state) => (state?.advice && !state.advice.withdrawn ? state.advice : {});

// Returns the polar's ring and the wave sectors to draw. Either is missing where it is not known.
// While the advice names a speed they are for that speed, because its turn was checked at that speed.
function dangers({ state, polar }) {
  if (!state) return {};
  const fresh = known(state.wind.u10.mean_1min_ms) && Math.abs(Date.parse(state.time) - Date.parse(polar?.time)) <= POLAR_LASTS_MS;
  const advisedMs = adviceInForce(state).speed_ms;
  if (!known(advisedMs)) return { polarRing: fresh && polar.present, waveSectors: state.waves?.sectors };
  // The polar comes less often than the state, and may be for the advice before.
  if (!fresh || !(Math.abs(polar.advised?.speed_ms - advisedMs) < SAME_SPEED_MS)) return {};
  return { polarRing: polar.advised, waveSectors: state.waves?.sectors && (polar.advised_waves ?? []) };
}

// Returns a ring's cells as [degrees off the bow, verdict], or null.
function cells({ state, polar }, polarRing) {
  const heading = known(polar.wind_from_deg) ? state.ship.heading_deg : 0;
  return known(heading) ? polar.headings_deg.map((deg, i) => [deg - heading, polarRing.helm[i]]) : null;
}

function sectors(ring) {
  const half = 180 / ring.length + 0.2; // neighbours overlap, so that no seam shows
  return ring.filter(([, verdict]) => SECTORS[verdict]).map(([deg, verdict]) =>
    svg("path", { class: `sector ${SECTORS[verdict]}`, d: `M${at(RING, deg - half)}A${RING} ${RING} 0 0 1 ${at(RING, deg + half)}` }));
}

// Returns a path clockwise through `span` degrees. It is drawn in halves, so that it may go all round.
function arc(radius, from, span) {
  const half = (end) => `A${radius} ${radius} 0 0 1 ${at(radius, end)}`;
  return `M${at(radius, from)}${half(from + span / 2)}${half(from + span)}`;
}

const clockwise = (from, to) => (((to - from) % 360) + 360) % 360;

const waveSector = (heading) => ({ zone, from_deg: from, to_deg: to }) =>
  svg("path", { class: "waves", "data-zone": zone, d: arc(WAVE_RING, from - heading, clockwise(from, to) || 360) });

function advisedTurn({ heading_deg: to, turn }, heading) {
  const span = turn === "port" ? clockwise(to, heading) : clockwise(heading, to);
  return [
    svg("path", { class: "turn", d: arc(TURN_RING, turn === "port" ? -span : 0, span) }),
    svg("circle", { class: "advised", r: 7, cy: -RING, transform: `rotate(${to - heading})` }),
  ];
}

const BASES = { ground: "True, ground", water: "True, water", sensor: "True, sensor" };

// The true wind's speed is on its gauge and nowhere else. Its direction is that of the same minute.
function trueWind({ basis, u10 }) {
  if (!BASES[basis]) return {};
  const direction = known(u10.from_deg) ? bearing(u10.from_deg) : sided(u10.angle_deg);
  return { label: BASES[basis], direction, angle_deg: u10.angle_deg, detail: "1 min" };
}

const arrow = (kind, deg) => known(deg) && svg("path", { class: `arrow ${kind}`, d: ARROWS[kind], transform: `rotate(${deg})` });

const corner = (place, label, value, detail, kind) =>
  html("p", { class: `corner ${place} ${kind ?? ""}` },
    html("span", {},
      kind && svg("svg", { viewBox: kind === "true" ? "-22 -80 44 44" : "-13 -121 26 26" }, arrow(kind, 0)),
      label),
    html("b", {}, value),
    detail && html("span", {}, detail));

function steeringLegend(state, ring, rudderDeg) {
  const { helm } = state;
  const advisedMs = adviceInForce(state).speed_ms;
  if (notJudged(helm)) return ["Steering is not checked"];
  if (!ring) return ["Headings not checked"];
  const verdicts = new Set(ring.map(([, verdict]) => verdict));
  if (verdicts.has("holding")) return ["Too slow to steer"];
  const entries = [
    verdicts.has("cannot-hold") && legendEntry("alarm", "Cannot hold"),
    verdicts.has("counter-rudder") && legendEntry("warning", `Rudder > ${degrees(rudderDeg)}`),
  ];
  if (entries.some(Boolean)) return entries;
  return [known(advisedMs) ? `Holds any heading at ${leastKnots(advisedMs)}` : "Holds any heading"];
}

// A rose with no wave sectors must not pass for a clear sea.
function wavesLegend(waves, waveSectors) {
  if (!waveSectors) return "Waves not checked";
  if (waveSectors.length > 0) return legendEntry("waves", known(waves.roll_period_s) ? "Waves" : "Waves, not roll");
  return known(waves.roll_period_s) ? "No wave sector" : "Roll not checked";
}

const legend = (state, ring, waveSectors, rudderDeg) =>
  [...steeringLegend(state, ring, rudderDeg), wavesLegend(state.waves, waveSectors)]
    .map((entry) => (typeof entry === "string" ? html("span", {}, entry) : entry));

const advisedHeading = ({ heading_deg: heading, changed }) =>
  [html("i", { class: "steer" }), bearing(heading), changed && html("mark", {}, "NEW")];

const drawnFor = ({ speed_ms: speedMs }) => known(speedMs) && html("strong", {}, "Rose for ", html("span", {}, leastKnots(speedMs)));

export function drawRose(now) {
  const { state } = now;
  const { heading_deg: heading, water_speed_ms: waterSpeed, ground_speed_ms: groundSpeed } = state?.ship ?? {};
  const apparent = state?.wind.apparent ?? {};
  const wind = state ? trueWind(state.wind) : {};
  const advice = adviceInForce(state);
  const { polarRing, waveSectors } = dangers(now);
  const ring = polarRing && !notJudged(state.helm) && cells(now, polarRing);
  const assessed = ring && ring.some(([, verdict]) => verdict !== "holding");
  const advised = known(heading) && known(advice.heading_deg);
  const absent = !state ? "NO DATA" : !known(apparent.speed_ms) && !known(state.wind.u10.mean_1min_ms) && "NO WIND DATA";

  fill($("rose"),
    svg("svg", { viewBox: "-122 -124 244 246", "aria-hidden": true },
      svg("circle", { class: assessed ? "ring" : "ring unknown", r: RING }),
      ring && sectors(ring),
      known(heading) && waveSectors?.map(waveSector(heading)),
      card(heading),
      absent ? svg("text", { class: "absent" }, absent) : [
        svg("path", { class: "hull", d: "M0-33C7-26 10-17 10-8V28Q10 31 7 31H-7Q-10 31-10 28V-8C-10-17-7-26 0-33Z" }),
        arrow("true", wind.angle_deg),
        arrow("apparent", apparent.angle_deg),
      ],
      advised && advisedTurn(advice, heading),
      svg("path", { class: "lubber", d: `M0 ${-RING - 10}l7 19h-14Z` })),
    corner("top left", "Heading", bearing(heading), advised && advisedHeading(advice)),
    corner("top right", known(waterSpeed) ? "Log speed" : "Ground speed", knots(waterSpeed ?? groundSpeed), drawnFor(advice)),
    corner("bottom left", wind.label ?? "True", wind.direction ?? DASH, wind.detail, "true"),
    corner("bottom right", "Apparent, mast", windWithUnit(apparent.speed_ms), known(apparent.speed_ms) && "now", "apparent"),
    html("p", { class: "legend" }, state && legend(state, ring, waveSectors, warningRudderDeg(now))));
}
