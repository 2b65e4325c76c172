// Puts the advisor's texts, which are in knots, into this display's unit of wind.

import { present } from "./feed.js";
import { KNOT_MS, known, speedUnit, wind } from "./format.js";

/** @import { Figure } from "./format.js" */

const SHIP_SPEED = /(?:[Ii]ncrease|[Rr]educe) to \d+ kn/;
// A port's name follows its limit. The only wind that can come after the name is that of a question.
const PORT_NAME = /(?<=limit (?:of \d+ kn )?for ).*?(?= Wind fell from |$)/;
const WIND_SPEED = /(?:(?<=from )(?<before>\d+) to )?(?<knots>\d+(?:\.\d+)?) kn\b/;

/** Returns a pattern for each name that a person gave, and that could be taken for a wind. */
function typedNames() {
  const { ship, state, status } = present();
  return [...(ship?.conditions ?? []), ...(state?.sensors ?? []), ...(status?.inputs ?? [])]
    .filter(({ name }) => WIND_SPEED.test(name))
    .map(({ name }) => name.replace(/[^\w ]/g, "\\$&"));
}

/**
 * Converts each wind in a text. The ship's own speed and the names that people gave stay as they are.
 * @param {string} text
 * @param {Figure} [limitMs] the exact limit, if the text may quote it in whole knots
 */
export function inWindUnit(text, limitMs) {
  if (speedUnit() === "kn") return text;
  /** @param {string} knots */
  function converted(knots) {
    const isLimit = known(limitMs) && Math.round(limitMs / KNOT_MS) === Number(knots);
    return wind(isLimit ? limitMs : Number(knots) * KNOT_MS);
  }
  const kept = [SHIP_SPEED.source, PORT_NAME.source, ...typedNames()];
  const pattern = new RegExp([...kept, WIND_SPEED.source].join("|"), "g");
  return text.replace(pattern, (match, before, knots) => {
    if (!knots) return match;
    const speeds = before ? [before, knots] : [knots];
    return `${speeds.map(converted).join(" to ")}\u00a0${speedUnit()}`;
  });
}
