// Joins the parts. Every drawing starts from present(), so none can keep an old value.

import { drawAlertList } from "./alertlist.js";
import { startAwake } from "./awake.js";
import { drawBanner, startBanner } from "./banner.js";
import { drawDeparture, startDeparture } from "./departure.js";
import { present, startFeed } from "./feed.js";
import { startFigures } from "./figures.js";
import { drawGoverning } from "./governing.js";
import { drawHeader } from "./header.js";
import { startLookBack } from "./lookback.js";
import { drawOpeners, giveWay, startNavigation } from "./navigation.js";
import { startPrefs } from "./prefs.js";
import { drawSensors } from "./sensors.js";
import { drawSettings, startSettings } from "./settings.js";
import { startSound, updateSound } from "./sound.js";
import { drawStability } from "./stability.js";
import { drawTrends } from "./trends.js";
import { drawHandling, drawWatchForms, startWatchForms } from "./watch.js";
import { drawWaves, startWaves } from "./waves.js";
import { startWhatIf } from "./whatif.js";
import { drawWind } from "./wind.js";

/** @import { Now } from "./feed.js" */

const root = document.documentElement;
const parts = [
  drawHeader, drawGoverning, drawWind, drawHandling, drawAlertList, drawSensors, drawSettings, drawWaves,
  drawDeparture, drawOpeners, drawWatchForms,
  updateSound, drawBanner, giveWay, drawStability, drawTrends, // the charts last, when their boxes are settled
];

/** @param {Now} now */
function drawAll(now) {
  root.dataset.live = String(now.state !== null);
  for (const part of parts) part(now);
}

function draw() {
  const now = present();
  try {
    drawAll(now);
  } catch (error) {
    // Half a picture would leave old values standing.
    console.error(error);
    drawAll({ ...now, state: null, status: null, polar: null, ship: null, alerts: [], cause: "unreadable" });
  }
}

// Flashing follows the wall clock, so that displays side by side flash together.
function beat() {
  root.dataset.beat = String(Math.round(Date.now() / 1000) % 4);
  setTimeout(beat, 1000 - (Date.now() % 1000));
  if (!present().state) draw(); // no messages come to do it
}

startPrefs(draw);
startSound(draw);
startBanner();
startFigures();
startSettings();
startWaves();
startDeparture();
startWhatIf();
startWatchForms();
startLookBack();
startAwake();
startNavigation(draw);
startFeed(draw);
addEventListener("resize", draw);
document.addEventListener("visibilitychange", draw);
beat();
