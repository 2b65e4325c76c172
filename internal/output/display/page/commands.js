// Sends commands and questions, asks for the token when one is needed, and says when one fails.

import { $, byId, setText, show } from "./dom.js";
import { recall, remember } from "./prefs.js";

/** @import { Answer } from "schemas/answer" */
/** @import { Command } from "schemas/command" */
/** @import { Question } from "schemas/question" */
/** @import { Reply } from "schemas/reply" */

const TIMEOUT_MS = 15000;
const TOAST_MS = 8000;

let toastTimer = 0;

/**
 * The toast goes into any open dialog, whose backdrop would otherwise cover it.
 * @param {string} text
 */
export function toast(text) {
  (document.querySelector("dialog[open]") ?? document.body).append($("toast"));
  show($("toast"), text);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => show($("toast"), ""), TOAST_MS);
}

/**
 * Opens a dialog, and resolves to whether it was closed with yes.
 * @param {HTMLDialogElement} dialog
 * @returns {Promise<boolean>}
 */
export function ask(dialog) {
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onsubmit = (event) => resolve(event.submitter?.getAttribute("value") === "yes");
    // This event comes late, and may be that of the question before.
    dialog.onclose = () => dialog.open || resolve(false);
  });
}

export const hasToken = () => Boolean(recall("token"));

const REFUSED = "That token was refused. Enter it again.";

/**
 * Resolves to why a token cannot be saved, or to "".
 * @param {string} token
 */
async function tokenFault(token) {
  const response = await fetch("api/token", { headers: { Authorization: `Bearer ${token}` }, signal: AbortSignal.timeout(TIMEOUT_MS) })
    .catch(() => null);
  if (response?.ok) return "";
  return response?.status === 401 ? REFUSED : "No answer from beamwind, so the token was not saved. Enter it again.";
}

/**
 * Asks until a token is accepted and saved, and resolves to false if the officer cancels.
 * @param {string} [text]
 * @returns {Promise<boolean>}
 */
export async function askForToken(text = "Commands from this display need the token that was set at installation.") {
  setText($("token-text"), text);
  const given = await ask(byId("token", HTMLDialogElement));
  const input = byId("token-input", HTMLInputElement);
  const token = input.value.trim();
  input.value = "";
  if (!given) return false;
  const fault = await tokenFault(token);
  if (fault) return askForToken(fault);
  remember("token", token);
  return true;
}

/**
 * Fetches with the token, and asks for it if it is missing or refused. With a message, it posts that.
 * @param {string} address
 * @param {Command | Question} [message]
 * @param {number} [timeoutMs]
 * @returns {Promise<Response>}
 */
export async function request(address, message, timeoutMs) {
  const response = await fetch(address, {
    method: message ? "POST" : "GET",
    headers: { "Content-Type": "application/json", ...(hasToken() && { Authorization: `Bearer ${recall("token")}` }) },
    body: message && JSON.stringify(message),
    signal: timeoutMs ? AbortSignal.timeout(timeoutMs) : null,
  }).catch((cause) => {
    throw new Error("no answer from beamwind", { cause });
  });
  if (response.status !== 401) return response;
  const text = hasToken() ? REFUSED : undefined;
  remember("token", "");
  return (await askForToken(text)) ? request(address, message, timeoutMs) : response;
}

/**
 * Resolves to whether the command was carried out. The page never shows its effect until the daemon publishes it.
 * @param {Command} command
 */
export async function send(command) {
  try {
    const response = await request("api/command", command, TIMEOUT_MS);
    /** @type {Reply} */
    const reply = await response.json();
    toast(reply.ok ? "" : `Not done: ${reply.error}`);
    return reply.ok;
  } catch (error) {
    const cause = error instanceof Error ? error.cause : undefined;
    console.warn(`${command.command}: ${cause ?? error}`);
    toast("No answer from beamwind. The command may not have been carried out.");
    return false;
  }
}

/**
 * Resolves to the answer to a question, or throws why there is none.
 * @param {Question} question
 */
export async function inquire(question) {
  const response = await request("api/question", question);
  /** @type {Answer} */
  const answer = await response.json();
  if (!answer.ok) throw new Error(answer.error);
  return answer;
}
