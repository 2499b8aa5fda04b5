// Requests to the server. It keeps no state, so any request can safely be sent again.

import { findUpload } from "./uploads.js";

const TIMEOUT_MS = 20_000;
const LONGEST_WAIT_MS = 3_000;

/** The server understood and said no; asking again will not help. */
export class Refusal extends Error {}

/** Fires "change" when `lost` flips. */
export const connection = Object.assign(new EventTarget(), { lost: false });

const failing = new Set();

function report(request, failed) {
  failing[failed ? "add" : "delete"](request);
  if (connection.lost === failing.size > 0) return;
  connection.lost = failing.size > 0;
  connection.dispatchEvent(new Event("change"));
}

/** Post until there is an answer. Resolves to null once the answer is no longer `wanted`. */
export async function post(route, content, wanted = () => true, timeout = TIMEOUT_MS) {
  const url = new URL(`../../api/${route}`, import.meta.url);
  const request = { method: "POST", headers: { "Content-Type": "application/json" } };
  let body = JSON.stringify(content);
  let attached = false;
  try {
    for (let wait = 200; wanted(); wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
      try {
        const response = await fetch(url, { ...request, body, signal: AbortSignal.timeout(timeout) });
        if (response.ok) {
          const reply = await response.json();
          return wanted() ? reply : null;
        }
        if (response.status === 409) {
          // This worker has not seen the uploaded network yet.
          const upload = findUpload((await response.json()).send);
          if (!upload || attached) throw new Refusal("The uploaded network is gone. Open its file again.");
          [body, attached] = [JSON.stringify({ ...content, upload }), true];
          continue;
        }
        if ([400, 413].includes(response.status) && wanted()) {
          throw new Refusal((await response.json()).error);
        }
      } catch (error) {
        if (error instanceof Refusal) throw error;
      }
      if (!wanted()) break;
      report(request, true);
      await new Promise((resolve) => setTimeout(resolve, wait));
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
