// The form in which the crew enter the waves that they see.

import { hasExpired } from "./answers.js";
import { send } from "./commands.js";
import { $, setText } from "./dom.js";
import { figure } from "./figures.js";
import { bearing, clock, withUnit } from "./format.js";

const FIELDS = ["height_m", "period_s", "from_deg"];

export const describeWaves = (waves) =>
  `${withUnit(waves.height_m, 1, "m")}, ${withUnit(waves.period_s, 0, "s")}, from ${bearing(waves.from_deg)}`;

function wavesInUse(waves, expired) {
  if (waves) return `${describeWaves(waves)}, until ${clock(waves.expires_at).slice(0, 5)} UTC`;
  return expired ? "The waves have expired. Enter them again, or press Clear." : "None entered, so dangerous seas are not checked.";
}

export function drawWaves(now) {
  const { state, hello } = now;
  const expired = hasExpired(now, "waves");
  const waves = state?.waves;
  $("waves").hidden = !state;
  $("waves-fields").disabled = !hello?.commands;
  $("clear-waves").disabled = !waves && !expired;
  $("waves-now").classList.toggle("expired", expired);
  setText($("waves-now"), wavesInUse(waves, expired));
}

export function startWaves() {
  const order = (command) => {
    $("settings").close();
    $("waves").reset();
    send({ command: "waves", ...command });
  };
  $("waves").onsubmit = (event) => {
    event.preventDefault();
    order({ waves: Object.fromEntries(FIELDS.map((name) => [name, figure($("waves"), name)])) });
  };
  $("clear-waves").onclick = () => order({ value: "none" });
}
