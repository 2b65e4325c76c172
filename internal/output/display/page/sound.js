// Tones: three for an alarm, again and again; two for a warning, when it rises or
// repeats; two lower ones when the data stop.

import { listed, sounding } from "./alerts.js";
import { $ } from "./dom.js";

/** @import { Alert } from "schemas/alert" */
/** @import { Now } from "./feed.js" */

/** @typedef {{ tones: number, hertz: number }} Signal */

const ALARM = { tones: 3, hertz: 1000, everyMs: 8000 };
const WARNING = { tones: 2, hertz: 800 };
const LOSS = { tones: 2, hertz: 520, everyMs: 60000 };
const TONE_S = 0.22;
const SPACING_S = 0.36;

const audio = window.AudioContext ? new AudioContext() : null;
/** @type {Map<Signal, number>} */
const playedAt = new Map();
/** @type {Set<string>} */
let heard = new Set(); // the alerts, and repeats of them, that have had their tones
/** @type {OscillatorNode[]} */
let voices = [];
let lost = false;
let hushed = false;

const running = () => audio?.state === "running";

function stop() {
  for (const voice of voices.splice(0)) voice.stop();
}

/** @param {Signal} signal */
function play(signal) {
  if (!audio) return;
  stop();
  playedAt.set(signal, performance.now());
  voices = Array.from({ length: signal.tones }, (_, i) => {
    const start = audio.currentTime + 0.02 + i * SPACING_S;
    const voice = new OscillatorNode(audio, { type: "triangle", frequency: signal.hertz });
    const level = new GainNode(audio, { gain: 0 });
    level.gain.setTargetAtTime(0.7, start, 0.005).setTargetAtTime(0, start + TONE_S, 0.005);
    voice.connect(level).connect(audio.destination);
    voice.start(start);
    voice.stop(start + SPACING_S);
    return voice;
  });
}

/** @param {Signal & { everyMs: number }} signal */
const due = (signal) => performance.now() - (playedAt.get(signal) ?? -Infinity) >= signal.everyMs;

export const lossSounds = () => lost && !hushed;

export function hushLoss() {
  hushed = true;
  stop();
}

/** @param {Now} now */
export function updateSound(now) {
  const replay = now.origin === "replay"; // nobody can answer it, so it must not nag
  lost = !now.state && now.wasLive && !replay;
  hushed &&= lost;
  $("muted").hidden = running();
  if (!running()) return;

  const alerts = now.state ? listed(now).filter(sounding) : [];
  /** @param {Alert} alert */
  const call = (alert) => `${alert.key} ${alert.repeats ?? 0}`;
  const fresh = alerts.filter((alert) => !heard.has(call(alert)));
  /** @param {Alert} alert */
  const isAlarm = (alert) => alert.priority === "alarm";
  heard = new Set(alerts.map(call));

  if (lossSounds()) {
    if (due(LOSS)) play(LOSS);
  } else if (alerts.some(isAlarm)) {
    if (fresh.some(isAlarm) || (due(ALARM) && !replay)) play(ALARM);
  } else if (fresh.length > 0) {
    play(WARNING);
  }
}

/**
 * A browser allows sound only after a touch or a key, unless it is told otherwise.
 * @param {() => void} changed
 */
export function startSound(changed) {
  audio?.addEventListener("statechange", changed);
  for (const gesture of ["click", "keydown"]) addEventListener(gesture, () => audio?.resume(), true);
  $("test-sound").onclick = () => audio?.resume().then(() => play(WARNING));
}
