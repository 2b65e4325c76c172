// At anchor: the swinging circle, north up, with her outline and the hawse's track; and its gauges.

import { levelOf } from "./alerts.js";
import { html, svg } from "./dom.js";
import { bearing, fixed, known, windWithUnit, withUnit } from "./format.js";
import { against, gauge } from "./gauge.js";
import { corner, outline, windArrow } from "./outline.js";

const ROOM = 112;
const POINT_EVERY_MS = 5000;
const MOST_POINTS = 1440; // two hours

// The track is kept as east and south of one place of the anchor, in metres.
let track = { place: "", at: 0, points: [] };

const toward = (metres, deg) => [metres * Math.sin((deg * Math.PI) / 180), -metres * Math.cos((deg * Math.PI) / 180)];

function follow({ time, anchor }, hawse) {
  const place = `${anchor.lat_deg} ${anchor.lon_deg}`;
  const at = Date.parse(time);
  if (place !== track.place || at < track.at) track = { place, at: 0, points: [] };
  if (!hawse || at - track.at < POINT_EVERY_MS) return;
  track.at = at;
  track.points = [...track.points.slice(1 - MOST_POINTS), hawse];
}

function picture({ state, ship }, hawse) {
  const { anchor } = state;
  const length = ship?.loa_m ?? 0;
  const scale = ROOM / (Math.max(anchor.radius_m, anchor.distance_m ?? 0) + length);
  const at = (point) => point.map((metres) => (scale * metres).toFixed(1)).join(" ");
  const heading = state.ship.heading_deg;
  return [
    svg("circle", { class: "swept", r: (scale * (anchor.radius_m + length)).toFixed(1) }),
    svg("circle", { class: "reach", r: (scale * anchor.radius_m).toFixed(1) }),
    track.points.length > 1 && svg("path", { class: "wake", d: `M${track.points.map(at).join("L")}` }),
    hawse && [
      known(heading) && length > 0 && svg("path", {
        class: "hull", d: outline(scale * length, scale * (ship.breadth_m ?? length / 6)),
        transform: `translate(${at(hawse)}) rotate(${heading}) translate(0 ${(scale * anchor.hawse_forward_m).toFixed(1)})`,
      }),
      svg("path", { class: "cable", d: `M0 0L${at(hawse)}` }),
      svg("circle", { class: "hawse", r: 2.5, transform: `translate(${at(hawse)})` }),
    ],
    svg("path", { class: "anchor", d: "M0-7V6M-3.5-4H3.5M-6 1Q-5 6 0 6Q5 6 6 1" }),
  ];
}

export function circle(now) {
  const { state } = now;
  const { anchor } = state;
  const hawse = known(anchor.distance_m) && toward(-anchor.distance_m, anchor.bearing_deg);
  follow(state, hawse);
  return [
    svg("svg", { viewBox: "-122 -124 244 246", "aria-hidden": true, class: levelOf(now, "anchor-position") },
      known(anchor.radius_m) && picture(now, hawse),
      windArrow(state.wind.u10.from_deg),
      !hawse && svg("text", { class: "absent", y: -24 }, "NO POSITION")),
    corner("top left", "Heading", bearing(state.ship.heading_deg)),
    corner("top right", "Anchor bearing", bearing(anchor.bearing_deg)),
    corner("bottom left", "Wind from", bearing(state.wind.u10.from_deg)),
    corner("bottom right", "Cable", known(anchor.cable_m) ? withUnit(anchor.cable_m, 0, "m") : "assumed"),
    html("p", { class: "legend" }, html("span", {}, "North up"), html("span", {}, "Dashed: limit for the bow")),
  ];
}

function swingNote(anchor, level) {
  if (level) return "The anchor is dragging";
  return anchor.watching ? "The anchor watch is on" : "Dragging is not checked";
}

// The cable to pay out is left to the alert. The state's figure follows every lull, and would contradict it.
export function anchorGauges(now) {
  const { anchor } = now.state;
  const level = levelOf(now, "anchor-position");
  return [
    gauge({
      name: "swing", label: "Distance", detail: "bow to anchor",
      value: fixed(anchor.distance_m), unit: "m", aside: ["limit", fixed(anchor.radius_m)],
      ...against(anchor.distance_m, anchor.radius_m, [[anchor.radius_m, "alarm"]]), level, note: swingNote(anchor, level),
    }),
    gauge({
      name: "holding", label: "Load", detail: "of holding power",
      value: fixed(known(anchor.use) ? 100 * anchor.use : null), unit: "%", aside: ["100 % at", windWithUnit(anchor.limit_ms)],
      ...against(anchor.use, 1, [[0.8, "caution"]]),
      note: known(anchor.holding_t) ? "Rough estimate" : "Enter the cable and depth",
    }),
  ];
}
