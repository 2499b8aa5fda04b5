// Requests to the server. It keeps no state, so any request can safely be sent again.

import { findUpload } from "./uploads.js";

const TIMEOUT_MS = 20_000;
// A pinned run can have an upload of its own, and each worker must be sent both.
const MOST_ATTACHMENTS = 12;
const CROWDED_MS = 10_000;
const LONGEST_WAIT_MS = 3_000;
// What a proxy answers while the server behind it is away or slow. From 520 they are Cloudflare's.
const PASSING = [408, 429, 502, 503, 504, 520, 521, 522, 523, 524];
// Any other failure counts as lasting once it has happened this often.
const MOST_FAILURES = 4;

/** The server said no, or keeps failing; asking again will not help. */
export class Refusal extends Error {}

/** Fires "change" when `lost` flips, and "busy" when the server asks for patience. */
export const connection = Object.assign(new EventTarget(), { lost: false });

const failing = new Set();

function report(request, failed) {
  failing[failed ? "add" : "delete"](request);
  if (connection.lost === failing.size > 0) return;
  connection.lost = failing.size > 0;
  connection.dispatchEvent(new Event("change"));
}

// For each route, the time until which the server has asked to be left alone.
const pauses = new Map();

/** Whether the server has lately asked for patience. */
export const isCrowded = () => Math.max(...pauses.values()) + CROWDED_MS > performance.now();

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** A whole class is told the same, so each waits a little longer or shorter. */
function heed(route, response) {
  const seconds = Number(response.headers.get("Retry-After"));
  if (!seconds) return;
  const ms = 1000 * seconds * (0.5 + Math.random());
  pauses.set(route, performance.now() + ms);
  connection.dispatchEvent(new CustomEvent("busy", { detail: ms }));
}

/** Post until there is an answer. Resolves to null once the answer is no longer `wanted`. */
export async function post(route, content, wanted = () => true, timeout = TIMEOUT_MS) {
  const url = new URL(`../../api/${route}`, import.meta.url);
  const request = { method: "POST", headers: { "Content-Type": "application/json" } };
  let body = JSON.stringify(content);
  let attachments = 0;
  let failures = 0;
  try {
    for (let wait = 200; wanted(); wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
      if (pauses.get(route) > performance.now()) await sleep(pauses.get(route) - performance.now());
      if (!wanted()) break;
      let failure = null;
      try {
        const response = await fetch(url, { ...request, body, signal: AbortSignal.timeout(timeout) });
        heed(route, response);
        if (response.status === 429 && response.headers.has("Retry-After")) {
          report(request, false);
          continue;
        }
        if (response.ok) {
          const reply = await response.json();
          return wanted() ? reply : null;
        }
        if (response.status === 409) {
          // This worker has not seen the uploaded network yet.
          const upload = findUpload((await response.json()).send);
          if (!upload || ++attachments > MOST_ATTACHMENTS) throw new Refusal("The uploaded network is gone. Open its file again.");
          body = JSON.stringify({ ...content, upload });
          continue;
        }
        if ([400, 413].includes(response.status) && wanted()) {
          // A proxy's refusal is no JSON.
          const { error } = await response.json().catch(() => ({}));
          throw new Refusal(error ?? `The request was refused (${response.status}).`);
        }
        if (!PASSING.includes(response.status)) failure = `The server keeps answering with an error (${response.status}).`;
      } catch (error) {
        if (error instanceof Refusal) throw error;
        // A proxy's login page, for example, which is no JSON.
        if (error.name === "SyntaxError") failure = "The server's answers cannot be read.";
      }
      if (!wanted()) break;
      if (failure && ++failures >= MOST_FAILURES) {
        throw new Refusal(`${failure} Try again or reload the page. If it lasts, tell whoever runs the server.`);
      }
      report(request, !failure);
      await sleep(wait);
    }
    return null;
  } finally {
    report(request, false);
  }
}

/** Base64 as a typed array. */
export function decode(text, Type) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return new Type(bytes.buffer);
}
