// Alert icons. The shape repeats the priority's colour, and the mark gives the state.

import { rectified, unanswered } from "./alerts.js";
import { svg } from "./dom.js";

/** @import { Alert } from "schemas/alert" */

/** @typedef {{ solid?: string, line: string }} Mark The SVG paths of a mark. */

const SHAPES = {
  alarm: "M24 4 46 43H2Z",
  warning: "M24 3a21 21 0 1 0 0 42 21 21 0 0 0 0-42Z",
  caution: "M6 6H42V42H6Z",
};

const SPEAKER = "M-11-4h5l7-6v20l-7-6h-5Z";
/** @type {Mark} */
const EXCLAMATION = { line: "M0-11V3M0 10v.5" };

/** @type {Partial<Record<Alert["state"], Mark>>} */
const MARKS = {
  "active-unacknowledged": { solid: SPEAKER, line: "M7-5a8 8 0 0 1 0 10" },
  "active-silenced": { solid: SPEAKER, line: "M6-3.5l7 7m0-7-7 7" },
  "active-acknowledged": EXCLAMATION,
  "rectified-unacknowledged": { line: "M-9 1l6 6L9-7" },
  transferred: { line: "M-10 0H10M3-7l7 7-7 7" },
};

/** @param {Pick<Alert, "priority"> & Partial<Alert>} alert */
export function alertIcon(alert) {
  const { solid, line } = MARKS[alert.state ?? "normal"] ?? EXCLAMATION;
  const classes = ["icon", alert.priority, unanswered(alert) && "flashing", rectified(alert) && "rectified"];
  return svg("svg", { class: classes.filter(Boolean).join(" "), viewBox: "0 0 48 48", "aria-hidden": true },
    svg("path", { class: "shape", d: SHAPES[alert.priority] }),
    svg("g", { transform: alert.priority === "alarm" ? "translate(24 30) scale(.8)" : "translate(24 24)" },
      solid && svg("path", { class: "mark solid", d: solid }),
      svg("path", { class: "mark", d: line })));
}

export const cautionIcon = () => alertIcon({ priority: "caution" });

export const noDataIcon = () =>
  svg("svg", { class: "icon warning flashing", viewBox: "0 0 48 48", "aria-hidden": true },
    svg("path", { class: "shape", d: SHAPES.warning }),
    svg("path", { class: "mark", d: "M15 15l18 18m0-18L15 33" }));
