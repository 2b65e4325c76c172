// This display's own choices. They come from the address (?palette=night&units=ms),
// else from the browser's storage.

import { fillControls, html } from "./dom.js";

const choices = {
  palette: { day: "Day", dusk: "Dusk", night: "Night" },
  units: { kn: "Knots", ms: "m/s" },
  minutes: { 10: "10 min", 60: "1 h", 360: "6 h" },
};

export const prefs = { palette: "dusk", units: "kn", minutes: "60" };

/** @typedef {keyof typeof prefs} PrefName */

const NAMES = /** @type {PrefName[]} */ (Object.keys(prefs));

/** @type {Map<string, string>} */
const unsaved = new Map(); // a kiosk may forbid storage

/**
 * Returns what was remembered under a name, or null.
 * @param {string} name
 */
export function recall(name) {
  try {
    return unsaved.get(name) ?? localStorage.getItem(`beamwind.${name}`);
  } catch {
    return null;
  }
}

/**
 * @param {string} name
 * @param {string} value
 */
export function remember(name, value) {
  try {
    localStorage.setItem(`beamwind.${name}`, value);
  } catch {
    unsaved.set(name, value);
  }
}

function apply() {
  Object.assign(document.documentElement.dataset, { palette: prefs.palette, units: prefs.units });
  for (const name of NAMES) {
    for (const button of document.querySelectorAll(`[data-pref=${name}] button`)) {
      button.setAttribute("aria-pressed", String(prefs[name] === button.getAttribute("value")));
    }
  }
}

/** @param {() => void} changed is called after each choice that the officer makes */
export function startPrefs(changed) {
  const address = new URL(location.href);

  /**
   * @param {PrefName} name
   * @param {string} value
   */
  function choose(name, value) {
    prefs[name] = value;
    remember(name, value);
    address.searchParams.delete(name); // or a reload would undo the choice
    history.replaceState(null, "", address);
    apply();
    changed();
  }

  for (const name of NAMES) {
    const wishes = [address.searchParams.get(name), recall(name)];
    prefs[name] = wishes.find((value) => value !== null && Object.hasOwn(choices[name], value)) ?? prefs[name];
    for (const group of document.querySelectorAll(`[data-pref=${name}]`)) {
      fillControls(group, name, () =>
        Object.entries(choices[name]).map(([value, label]) => html("button", { value, click: () => choose(name, value) }, label)));
    }
  }
  apply();
}
