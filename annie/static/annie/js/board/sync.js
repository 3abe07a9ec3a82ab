// Keeps the page and the server in step. Acts go one at a time, in order, and each is sent again
// under the same key until it is answered, so that none is lost or done twice.
import { toast, toastFailure } from "../toast.js";
import { filter } from "./filter.js";
import { board, keepingFocus, positionTiles } from "./tiles.js";

const IDLE_MS = 3000;
const LONGEST_IDLE_MS = 15000;
const BUSY_MS = 150;
const LONGEST_BUSY_MS = 1000;
const RETRY_MS = 1500;
const { url, csrf, user } = board.dataset;
// Unanswered acts outlive a reload.
const storageKey = `unanswered:${user}:${url}`;
const unanswered = JSON.parse(sessionStorage[storageKey] ?? "[]");
// Those that met an expired sign-in wait apart, until the person chooses to save them.
const interruptedKey = `interrupted:${user}:${url}`;
const interrupted = JSON.parse(sessionStorage[interruptedKey] ?? "[]");

// `mark` lets the server skip a poll when nothing has changed. `seen` is the digest of the board
// that this page shows, so that the server can send only what differs.
let { mark, seen } = board.dataset;
let wake = () => {};
let dragEnded = Promise.resolve();
let signedOut = false;
let busyPause = 0;
let lastPollMs = 0;

export function send(act) {
  const key = crypto.getRandomValues(new Uint32Array(4)).join("-");
  unanswered.push({ ...act, key });
  storeQueues();
  wake();
}

/** Keep the page still until the promise ends: replacing a tile would break its drag. */
export function holdUntil(promise) {
  dragEnded = promise;
}

export function request(path, options = {}) {
  const headers = { "HX-Request": "true", "HX-Current-URL": location.href, "Annie-User": user };
  return fetch(path, { ...options, headers, signal: AbortSignal.timeout(90000) });
}

export async function runSyncLoop() {
  storeQueues();
  offerInterrupted();
  for (;;) {
    const pause = await (unanswered.length ? sendNext() : poll()).catch(() => {
      if (unanswered.length) setSavingStatus("No connection. Your changes will be saved when it is back.");
      return RETRY_MS;
    });
    if (pause === 0) continue;
    await new Promise((resolve) => {
      wake = resolve;
      setTimeout(resolve, pause);
    });
  }
}

async function sendNext() {
  const body = new URLSearchParams({ ...unanswered[0], seen, csrfmiddlewaretoken: token() });
  const response = await request(`${url}act/${location.search}`, { method: "POST", body });
  const text = await response.text();
  if (isSignedOut(response)) return IDLE_MS;
  // A proxy's error, or a rate limit, says nothing of whether the act was done. 507 is a full disk.
  if ((response.status > 500 && response.status !== 507) || response.status === 429) throw new Error("unanswered");
  await dragEnded;
  unanswered.shift();
  if (response.ok) applyResponse(response, text);
  else {
    toastFailure(response.status, text);
    mark = "";
  }
  storeQueues();
  return unanswered.length || !response.ok ? 0 : nextPause();
}

async function poll() {
  if (document.hidden) return IDLE_MS;
  const query = new URLSearchParams({ ...Object.fromEntries(new URLSearchParams(location.search)), mark, seen });
  const began = performance.now();
  const response = await request(`${url}poll/?${query}`);
  const text = await response.text();
  lastPollMs = performance.now() - began;
  if (isSignedOut(response)) return 5 * IDLE_MS;
  await dragEnded;
  if (response.status === 200) applyResponse(response, text);
  return unanswered.length ? 0 : nextPause();
}

function applyResponse(response, html) {
  const wasBusy = isBusy();
  const menuOpen = board.querySelector("#summary .menu")?.open;
  // Giving up hand moves is a choice about this very board, so any change to it ticks the box again.
  const released = board.querySelector("#keep-moves:not(:checked)") && seen === response.headers.get("Annie-Board");
  mark = response.headers.get("Annie-Mark") ?? mark;
  seen = response.headers.get("Annie-Board") ?? seen;
  keepingFocus(() => {
    htmx.swap(board, html, { swapStyle: "none", settleDelay: 0 });
    positionTiles(unanswered);
    filter();
    if (menuOpen) board.querySelector("#summary .menu").open = true;
    if (released) board.querySelector("#keep-moves").checked = false;
  });
  if (wasBusy && !isBusy()) announceResult();
}

function announceResult() {
  const text = (selector) => board.querySelector(selector)?.textContent.trim();
  const figures = [text("#status"), text("#shifts summary"), `People unplaced: ${text("#unplaced")}`];
  if (text("#expected")) figures.push(`${text("#expected-label")}: ${text("#expected")}`);
  document.getElementById("announcer").textContent = text("#job-error") ?? `${figures.filter(Boolean).join(". ")}.`;
}

function isSignedOut(response) {
  const wasSignedOut = signedOut;
  signedOut = response.status === 401;
  if (!signedOut) {
    if (wasSignedOut) offerInterrupted();
    return false;
  }
  const acts = unanswered.splice(0);
  interrupted.push(...acts);
  storeQueues();
  if (interrupted.length) setSavingStatus("Not saved yet: sign in again.");
  if (acts.length || !wasSignedOut) {
    toast("You have been signed out.", { url: response.headers.get("Annie-Sign-In"), text: "Sign in again" });
  }
  return true;
}

function offerInterrupted() {
  if (!interrupted.length) return;
  const choose = (save) => () => {
    const acts = interrupted.splice(0);
    if (save) unanswered.push(...acts);
    storeQueues();
    wake();
  };
  const [what, it] = interrupted.length > 1 ? [`${interrupted.length} changes were`, "them"] : ["change was", "it"];
  toast(`Your last ${what} not saved, because you had been signed out.`, null, {
    [`Save ${it} now`]: choose(true),
    [`Discard ${it}`]: choose(false),
  });
}

function storeQueues() {
  sessionStorage[storageKey] = JSON.stringify(unanswered);
  sessionStorage[interruptedKey] = JSON.stringify(interrupted);
  keepingFocus(() => positionTiles(unanswered));
  board.toggleAttribute("data-saving", unanswered.length > 0);
  setSavingStatus("");
}

// Signing in from another tab changes the token, and the cookie has the new one.
const token = () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? csrf;
const isBusy = () => board.querySelector("#summary").hasAttribute("data-busy");

/** A long job and a slow server are asked less often, which leaves more for people's own clicks. */
function nextPause() {
  busyPause = isBusy() ? Math.min(busyPause * 1.2 || BUSY_MS, LONGEST_BUSY_MS) : 0;
  return busyPause || Math.min(Math.max(IDLE_MS, 20 * lastPollMs), LONGEST_IDLE_MS);
}

function setSavingStatus(text) {
  const saving = document.getElementById("saving");
  if (saving.textContent !== text) saving.textContent = text;
}

/** Resolves once every act so far has been answered. */
export async function saved() {
  while (unanswered.length) await new Promise((resolve) => setTimeout(resolve, 30));
}

addEventListener("online", () => wake());
document.addEventListener("visibilitychange", () => wake());
