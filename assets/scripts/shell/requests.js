// Requests to the server. It keeps no state, so any request can safely be sent again.

import { Outage, Refusal, clearRefusal, notify, showBusy, showRefusal, stalled } from "./notices.js";
import { findUpload, lostUploads } from "./uploads.js";

const TIMEOUT_MS = 20_000;
// Reading a large file takes a while, and asking twice would not hurry it.
const MS_PER_BYTE = 0.01;
// A pinned run can have an upload of its own, and each worker must be sent both.
const MOST_ATTACHMENTS = 12;
const CROWDED_MS = 10_000;
const COMPILING_MS = 400;
const LONGEST_WAIT_MS = 3_000;
// What a proxy answers while the server behind it is away or slow. From 520 they are Cloudflare's.
const PASSING = [408, 429, 502, 503, 504, 520, 521, 522, 523, 524];
// Any other failure counts as lasting once it has happened this often.
const MOST_FAILURES = 4;

/** The requests that get no answer just now. */
const unanswered = new Set();
/** Those that wait for the server to compile a kernel. */
const compiling = new Set();
/** @type {Map<string, number>} For each kind of request, until when the server wants none. */
const pauses = new Map();

/** Whether the server has lately asked for patience. */
export const isCrowded = () => Math.max(...pauses.values()) + CROWDED_MS > performance.now();

const sleep = (/** @type {number} */ ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** @type {(request: object, isUnanswered: boolean, needsKernel?: boolean) => void} */
function report(request, isUnanswered, needsKernel = false) {
  unanswered[isUnanswered ? "add" : "delete"](request);
  compiling[needsKernel ? "add" : "delete"](request);
  notify("connection", unanswered.size ? "The server is not answering. Reconnecting…" : "");
  notify("compiling", compiling.size ? "The server is preparing this part of the model. That happens once, and takes up to a minute." : "");
}

/**
 * Post until there is an answer. Resolves to null if that is empty, or no longer `wanted`.
 * @type {(kind: string, content: object, wanted: () => boolean, fetchWith: (options: RequestInit) => Promise<Response>) => Promise<any>}
 */
async function send(kind, content, wanted, fetchWith) {
  /** @type {{ upload?: object, lost_uploads: string[] }} */
  const attached = { lost_uploads: [] };
  // Only the opening of a link or of a page can name a network that this tab has never held.
  if ("link" in content || kind.includes("page.children")) attached.lost_uploads = lostUploads();
  let [body, attachments, failures] = [JSON.stringify(attached.lost_uploads.length ? { ...content, ...attached } : content), 0, 0];
  try {
    for (let wait = 200; wanted(); wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
      const pause = (pauses.get(kind) ?? 0) - performance.now();
      if (pause > 0) await sleep(pause);
      if (!wanted()) break;
      let failure = null;
      try {
        const response = await fetchWith({ body, signal: AbortSignal.timeout(Math.round(TIMEOUT_MS + MS_PER_BYTE * body.length)) });
        const { status } = response;
        if (response.headers.has("Compiling")) {
          report(attached, false, true);
          await sleep(COMPILING_MS);
          continue;
        }
        // A whole class is told the same, so each waits a little longer or shorter.
        const ms = 1000 * Number(response.headers.get("Retry-After")) * (0.5 + Math.random());
        if (ms) {
          pauses.set(kind, performance.now() + ms);
          showBusy(ms);
        }
        if (response.ok) {
          const reply = status === 204 ? null : await response.json();
          return wanted() ? reply : null;
        }
        if (status === 409 && ++attachments <= MOST_ATTACHMENTS) {
          // This worker has not seen the uploaded network yet.
          const name = (await response.json()).send;
          if (!(attached.upload = findUpload(name))) attached.lost_uploads.push(name);
          body = JSON.stringify({ ...content, ...attached });
        }
        if ((status === 429 && ms) || (status === 409 && attachments <= MOST_ATTACHMENTS)) {
          report(attached, false);
          continue;
        }
        if ([400, 413, 422].includes(status) && wanted()) {
          // A proxy's refusal is no JSON.
          const { error } = await response.json().catch(() => ({}));
          throw new Refusal(error ?? `The request was refused (${status}).`);
        }
        if (!PASSING.includes(status)) failure = `The server keeps answering with an error (${status}).`;
      } catch (error) {
        if (error instanceof Refusal) throw error;
        // A proxy's login page, for example, which is no JSON.
        if (error instanceof Error && error.name === "SyntaxError") failure = "The server's answers cannot be read.";
      }
      if (!wanted()) break;
      if (failure && ++failures >= MOST_FAILURES) {
        throw new Outage(`${failure} Try again or reload the page. If it lasts, tell whoever runs the server.`);
      }
      report(attached, !failure);
      await sleep(wait);
    }
    return null;
  } finally {
    report(attached, false);
  }
}

/** @type {<K extends keyof Messages.Routes>(route: K, content: Messages.Routes[K]["request"], wanted?: () => boolean) => Promise<Messages.Routes[K]["reply"] | null>} */
export const post = (route, content, wanted = () => true) =>
  send(route, content, wanted, (options) => fetch(`api/${route}`, { ...options, method: "POST", headers: { "Content-Type": "application/json" } }));

/** @type {Map<string, { reply: Promise<any>, resume(): void }>} Each callback's latest call. */
const calls = new Map();
/** @type {string | null} The callback whose failure is on show. */
let failed = null;

/**
 * A Dash callback's request. A callback has one in flight, and of those that wait only the latest counts.
 * @type {(plainFetch: typeof fetch, url: string, options: RequestInit) => Promise<Response>}
 */
export async function callServer(plainFetch, url, options) {
  const content = JSON.parse(String(options.body));
  const kind = JSON.stringify([content.output, content.outputs]);
  /** @type {() => Promise<any>} */
  const attempt = async () => {
    try {
      const reply = await send(kind, content, () => calls.get(kind) === call, (more) => plainFetch(url, { ...options, ...more }));
      if (failed === kind) clearRefusal();
      return reply;
    } catch (error) {
      failed = kind;
      const resumed = error instanceof Outage && new Promise((resolve) => stalled.add((call.resume = () => resolve(stalled.delete(call.resume)))));
      showRefusal(error);
      return resumed && resumed.then(attempt);
    }
  };
  const earlier = calls.get(kind);
  const call = { reply: Promise.resolve(earlier?.reply).then(attempt), resume: () => {} };
  calls.set(kind, call);
  earlier?.resume();
  const reply = await call.reply;
  return new Response(reply ? JSON.stringify(reply) : null, { status: reply ? 200 : 204, headers: { "Content-Type": "application/json" } });
}

/** @type {<T>(base64: string, Type: new (buffer: ArrayBuffer) => T) => T} */
export function decode(base64, Type) {
  const characters = atob(base64);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return new Type(bytes.buffer);
}
