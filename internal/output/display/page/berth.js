// Alongside: the berth, bow up, with the force off the quay at each end; and its gauges.

import { levelOf } from "./alerts.js";
import { html, svg } from "./dom.js";
import { bearing, fixed, known, sided, windWithUnit, withUnit } from "./format.js";
import { against, gauge } from "./gauge.js";
import { corner, outline, windArrow } from "./outline.js";

const LENGTH = 170;
const MOVED_M = 10;

// Draws one end. `away` is 1 where off the quay is to the right.
function end({ away, side, mostT, adrift }, y, tonnes) {
  const lines = [-16, 16].map((lead) => `M${-away * 0.6 * side} ${y}L${-away * (side + 12)} ${y + lead}`).join("");
  const reach = 10 + 38 * Math.min(1, Math.abs(tonnes) / mostT);
  const [tail, tip] = (tonnes > 0 ? [0, reach] : [reach, 0]).map((x) => (away * (side + 4 + x)).toFixed(1));
  const back = Math.sign(tail - tip) * 7;
  return [
    !adrift && svg("path", { class: "cable", d: lines }),
    known(tonnes) && [
      Math.abs(tonnes) >= 0.5 && svg("path", { class: "force", d: `M${tail} ${y}H${tip}m${back} -6L${tip} ${y}l${back} 6` }),
      svg("text", { class: "cardinal", x: away * (side + 32), y: y - Math.sign(y) * 19 }, withUnit(Math.abs(tonnes), 0, "t")),
    ],
  ];
}

function legend(adrift, forces) {
  if (adrift) return "The ship has moved from here";
  if (!forces.every(known)) return "Wind force not known";
  return forces.every((tonnes) => tonnes < 0) ? "Wind force toward the quay" : "Wind force off the quay";
}

export function berth(now) {
  const { state, ship } = now;
  const { mooring } = state;
  const away = mooring.quay === "port" ? 1 : -1;
  const side = (LENGTH * Math.min(0.35, known(ship?.breadth_m) ? ship.breadth_m / ship.loa_m : 0.16)) / 2;
  const forces = [mooring.bow_force_t, mooring.stern_force_t];
  const mostT = Math.max((mooring.capacity_t ?? mooring.planning_t ?? 0) / 2, ...forces.map(Math.abs), 1);
  const adrift = Boolean(levelOf(now, "berth-position"));
  const layout = { away, side, mostT, adrift };
  return [
    svg("svg", { viewBox: "-122 -124 244 246", "aria-hidden": true, class: levelOf(now, "mooring") },
      svg("rect", { class: "quay", x: away > 0 ? -side - 34 : side + 6, y: -92, width: 28, height: 184 }),
      svg("path", { class: adrift ? "reach alarm" : "hull", d: outline(LENGTH, 2 * side) }),
      end(layout, -62, forces[0]),
      end(layout, 62, forces[1]),
      windArrow(state.wind.u10.angle_deg)),
    corner("top left", "Heading", bearing(state.ship.heading_deg)),
    corner("top right", "Quay side", mooring.quay === "port" ? "port" : "stbd"),
    corner("bottom left", "Wind from", sided(state.wind.u10.angle_deg)),
    known(mooring.lowest_limit_ms) && corner("bottom right", "Limit, worst angle", windWithUnit(mooring.lowest_limit_ms)),
    html("p", { class: "legend" }, html("span", {}, legend(adrift, forces))),
  ];
}

function load(mooring) {
  const base = { name: "moorings", label: "Moorings" };
  if (known(mooring.capacity_t)) {
    return gauge({
      ...base, detail: "worse end", value: fixed(known(mooring.use) ? 100 * mooring.use : null), unit: "%",
      aside: ["100 % at", windWithUnit(mooring.limit_ms)], ...against(mooring.use, 1, [[0.8, "warning"]]),
      note: `Each end holds ${withUnit(mooring.capacity_t / 2, 0, "t")}`,
    });
  }
  if (!known(mooring.planning_t)) return gauge({ ...base, words: "Not checked", note: "Enter the capacity in Watch" });
  return gauge({
    ...base, words: "Estimate", aside: ["limit abeam", windWithUnit(mooring.planning_wind_ms)],
    note: "This estimate raises no alert",
  });
}

function movedNote(mooring, level) {
  if (level) return "The ship has moved";
  return mooring.watching ? "The berth watch is on" : "Movement is not checked";
}

export function berthGauges(now) {
  const level = levelOf(now, "berth-position");
  const { mooring } = now.state;
  const moved = known(mooring.bow_moved_m) ? Math.max(mooring.bow_moved_m, mooring.stern_moved_m) : null;
  return [
    load(mooring),
    gauge({
      name: "moved", label: "Moved", detail: "bow or stern", value: fixed(moved), unit: "m", aside: ["limit", MOVED_M],
      ...against(moved, MOVED_M, [[MOVED_M, "alarm"]]), level, note: movedNote(mooring, level),
    }),
  ];
}
