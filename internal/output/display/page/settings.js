// The settings that every display shares. Each change is confirmed first.

import { hasExpired } from "./answers.js";
import { staysAwake } from "./awake.js";
import { ask, askForToken, send, toast } from "./commands.js";
import { $, fillControls, html, setText } from "./dom.js";
import { known } from "./format.js";
import { openWatch } from "./watch.js";

export const MODES = { sea: "At sea", harbour: "Harbour", moored: "Moored", anchored: "Anchored" };
export const TERRAINS = { sea: "Open sea", charnock: "Sea, roughened by wind", grass: "Flat land", town: "Town", uniform: "Same wind at all heights" };

export const terrainName = (terrain) => TERRAINS[terrain] ?? (known(Number(terrain)) ? `Roughness ${terrain} m` : terrain);

// The WMO sea state code.
const SEAS = [
  "glassy", "rippled, to 0.1 m", "smooth, 0.1 to 0.5 m", "slight, 0.5 to 1.25 m", "moderate, 1.25 to 2.5 m",
  "rough, 2.5 to 4 m", "very rough, 4 to 6 m", "high, 6 to 9 m", "very high, 9 to 14 m", "phenomenal, over 14 m",
];

const MODE_EFFECTS = {
  sea: "Steering is checked, and port calls are recognised. Any watch ends, and the terrain is set to sea.",
  harbour: "Thrusters and tugs are checked. Choose At sea again when you leave the harbour.",
  moored: "The position at the berth is watched. Steering and thrusters are not checked. Choose another mode before letting go.",
};

const settingsOf = ({ ship, state }) => [
  {
    command: "condition", label: "Condition", value: state.loading?.today ? null : state.condition,
    options: (ship.conditions ?? []).map(({ name }) => [name, name]),
    effect: () => "All limits will be for this booklet condition. Figures entered under Departure are removed.",
  },
  {
    command: "mode", label: "Mode", value: state.mode,
    options: Object.entries(MODES),
    effect: (mode) => MODE_EFFECTS[mode],
  },
  {
    command: "terrain", label: "Terrain", value: ship.sectors?.length ? null : ship.terrain,
    options: Object.entries(TERRAINS),
    effect: () => "This is the surface to windward, for all directions. If you choose land at sea, the wind shown is too low.",
  },
  {
    command: "sea_state", label: "Sea state", value: known(state.sea_state) ? String(state.sea_state) : "auto",
    options: [["auto", "Auto"], ...SEAS.map((_, code) => [String(code), String(code)])],
    effect: (code) => (code === "auto" ? "The waves will be estimated from the wind." : `The sea is assumed to be ${SEAS[code]}, for 4 hours at most.`),
  },
];

async function change(setting, value, label) {
  if (setting.command === "mode" && value === "anchored") return openWatch(); // it needs the cable
  setText($("confirm-title"), `Set ${setting.label.toLowerCase()} to “${label}”?`);
  setText($("confirm-text"), `${setting.effect(value)} The change applies to every display.`);
  if (!(await ask($("confirm")))) return;
  $("settings").close();
  send({ command: setting.command, value });
}

const row = (setting, commands) =>
  html("div", { class: "setting" },
    html("h3", {}, setting.label),
    html("div", { class: "choices", role: "group", "aria-label": setting.label },
      setting.options.map(([value, label]) =>
        html("button", {
          "data-key": `${setting.command} ${value}`,
          "aria-pressed": value === setting.value,
          disabled: commands ? null : "",
          click: () => change(setting, value, label),
        }, label))));

export function drawSettings(now) {
  const commands = Boolean(now.hello?.commands);
  const settings = now.state && now.ship ? settingsOf(now).filter((setting) => setting.options.length > 0) : [];
  $("sleeps").hidden = staysAwake();
  $("sea-state-expired").hidden = !(now.state && hasExpired(now, "sea state"));
  $("enter-token").hidden = !(commands && now.hello.token);
  fillControls($("ship-settings"), [settings, commands], () =>
    settings.length === 0
      ? html("p", {}, "The ship's settings need live data.")
      : settings.map((setting) => row(setting, commands)));
}

export function startSettings() {
  $("open-settings").onclick = () => $("settings").showModal();
  $("close-settings").onclick = () => $("settings").close();
  $("enter-token").onclick = async () => (await askForToken()) && toast("The token is correct, and is saved.");
}
