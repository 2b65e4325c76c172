// Follows the server's event stream, and decides whether what it has is live.

/** @import { Alert } from "schemas/alert" */
/** @import { Hello } from "schemas/hello" */
/** @import { Polar } from "schemas/polar" */
/** @import { Ship } from "schemas/ship" */
/** @import { State } from "schemas/state" */
/** @import { Status } from "schemas/status" */

/** @typedef {"unreachable" | "offline" | "no-broker" | "stale" | "waiting" | "unreadable"} Cause Why there are no live data. */

/**
 * What may be shown at one moment.
 * @typedef {object} Now
 * @property {Hello | null} hello
 * @property {Ship | null} ship
 * @property {Alert[]} alerts the last known, also without live data
 * @property {State | null} state null without live data, as are status and polar
 * @property {Status | null} status
 * @property {Polar | null} polar
 * @property {State["origin"]} origin
 * @property {Cause | null} cause null with live data
 * @property {string | undefined} lastTime of the newest state, live or not
 * @property {boolean} wasLive whether there have been live data since the page was loaded
 */

/**
 * The data of each event of the stream, by the event's name.
 * @typedef {object} StreamEvents
 * @property {Hello} hello
 * @property {Ship} ship
 * @property {Status} status
 * @property {Polar} polar
 * @property {State} state
 * @property {Alert} alert
 * @property {{ live: boolean, for_ms?: number, cause?: Cause }} feed
 * @property {object} pause
 */

const SILENCE_MS = 4000; // the server speaks every second
const RETRY_MS = 1000;

/** @type {Pick<Now, "hello" | "ship" | "status" | "polar" | "state">} */
const newest = { hello: null, ship: null, status: null, polar: null, state: null };
/** @type {Map<string, Alert>} */
const alertsByKey = new Map();
/** @type {Cause} */
let cause = "unreachable";
// Two clocks, because one stops while the computer sleeps and the other may be set back.
let liveUntil = { steadyMs: 0, wallMs: 0 };
let wasLive = false;

/** @returns {Now} */
export function present() {
  const overdueMs = Math.max(performance.now() - liveUntil.steadyMs, Date.now() - liveUntil.wallMs);
  const live = overdueMs < 0 && newest.state !== null;
  wasLive ||= live;
  return {
    hello: newest.hello,
    ship: newest.ship,
    alerts: [...alertsByKey.values()],
    state: live ? newest.state : null,
    status: live ? newest.status : null,
    polar: live ? newest.polar : null,
    origin: newest.state?.origin || newest.ship?.origin || newest.status?.origin,
    cause: live ? null : cause,
    lastTime: newest.state?.time,
    wasLive,
  };
}

/** @param {() => void} changed is called after each batch of events, and when the data become too old */
export function startFeed(changed) {
  /** @type {EventSource | undefined} */
  let source;
  let retryTimer = 0;
  let expiryTimer = 0;
  let drawingTimer = 0;
  let paused = false;

  /** @param {number} ms */
  function reconnectIn(ms) {
    clearTimeout(retryTimer);
    retryTimer = setTimeout(() => {
      cause = "unreachable";
      connect();
    }, ms);
  }

  /** @type {{ [Name in keyof StreamEvents]: (data: StreamEvents[Name]) => void }} */
  const handlers = {
    hello(hello) {
      if (newest.hello && newest.hello.page !== hello.page) location.reload();
      newest.hello = hello;
      newest.status = null;
      newest.polar = null;
    },
    ship: (ship) => (newest.ship = ship),
    status: (status) => (newest.status = status),
    polar: (polar) => (newest.polar = polar),
    state: (state) => (newest.state = state),
    alert: (alert) => alertsByKey.set(alert.key, alert),
    // The server has no room for this stream, so it ends it. The browser asks again by itself.
    pause: () => (paused = true),
    feed(feed) {
      const forMs = feed.for_ms ?? 0;
      cause = feed.cause ?? "stale";
      liveUntil = { steadyMs: performance.now() + forMs, wallMs: Date.now() + forMs };
      clearTimeout(expiryTimer);
      if (feed.live) expiryTimer = setTimeout(changed, forMs + 5);
      // Events that have queued up behind a slow drawing are all read before the next.
      drawingTimer ||= setTimeout(() => {
        drawingTimer = 0;
        changed();
      });
    },
  };

  function connect() {
    source?.close();
    paused = false;
    source = new EventSource("api/stream?poll");
    reconnectIn(2 * SILENCE_MS);
    source.onerror = () => {
      if (paused) {
        paused = false;
        return;
      }
      source?.close();
      cause = "unreachable";
      reconnectIn(RETRY_MS);
    };
    for (const [name, handle] of Object.entries(handlers)) {
      source.addEventListener(name, (event) => {
        reconnectIn(SILENCE_MS);
        handle(JSON.parse(event.data));
      });
    }
  }
  connect();
}
