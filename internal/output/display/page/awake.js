// Keeps the screen from going dark. A browser allows this only on this computer or over HTTPS,
// and takes the lock away whenever the page is hidden.

const RETRY_MS = 30000;

/** @type {WakeLockSentinel | null} */
let lock = null;

async function keepAwake() {
  if (document.hidden || lock?.released === false) return;
  lock = await navigator.wakeLock?.request("screen").catch(() => null);
}

export const staysAwake = () => lock?.released === false;

export function startAwake() {
  document.addEventListener("visibilitychange", keepAwake);
  setInterval(keepAwake, RETRY_MS);
  keepAwake();
}
