// Holds a spec's text, in memory only, while its tab moves to the viewer page. The text stays a JavaScript string all
// the way, because WASM memory never shrinks.

import { rust } from "./rust.js";

/** A message holds at most 64 MB. */
const PIECE_LENGTH = 4 << 20;
const HOLD_MILLISECONDS = 60_000;

/** @type {Map<string, { tab: number, address: string, text: string, decodedAs: string }>} */
const held = new Map();

/**
 * Asks Rust whether the text is a spec to render, and if it is, holds it for that tab's viewer page.
 * @param {{ tab: number, url: string, text: string, decodedAs: string, forced: boolean }} page
 * @returns {Promise<{ verdict: string, id?: string, address?: string }>}
 */
export async function hold({ tab, url, text, decodedAs, forced }) {
  const { verdict, id, address } = await (await rust()).judge(url, text, decodedAs, forced);
  if (verdict === "moved") {
    held.set(id, { tab, address, text, decodedAs });
    setTimeout(() => held.delete(id), HOLD_MILLISECONDS);
  }
  return { verdict, id, address };
}

/** @param {chrome.runtime.Port} port From detector.js: the text in pieces, then how the page read it. */
export function receiveHandover(port) {
  const { tab, url = "" } = port.sender ?? {};
  let text = "";
  port.onMessage.addListener(async (message) => {
    if (typeof message === "string") {
      text += message;
      return;
    }
    const { decodedAs, fragment, forced } = message;
    const page = { tab: tab?.id ?? -1, url: `${url.split("#")[0]}${fragment.replace(/^[^#]+/, "")}` };
    const answer = await move({ ...page, text, decodedAs, forced }).catch((error) => ({ error: String(error) }));
    try {
      port.postMessage(answer);
    } catch {
      // The tab has gone elsewhere.
    }
  });
}

/**
 * Firefox can replace a tab's history entry from here. In Chromium the page must do it, by way of arrive.html.
 * @param {Parameters<typeof hold>[0]} page
 */
async function move(page) {
  const { verdict, id, address } = await hold(page);
  if (!address || location.protocol !== "moz-extension:") return { verdict, id };
  await browser.tabs.update(page.tab, { url: address, loadReplace: true });
  return { verdict };
}

/**
 * @param {{ prepare?: true, arrive?: string, take?: string }} message From detector.js, arrive.js or viewer.js.
 * @param {chrome.runtime.MessageSender} sender
 */
export function answerHandover({ prepare, arrive, take }, sender) {
  if (prepare) rust();
  const id = arrive ?? take ?? "";
  const entry = held.get(id);
  if (!entry || entry.tab !== sender.tab?.id || sender.frameId !== 0) return null;
  if (arrive) return entry.address;
  // Never between the halves of a surrogate pair.
  const end = PIECE_LENGTH + Number((entry.text.codePointAt(PIECE_LENGTH - 1) ?? 0) > 0xffff);
  const piece = entry.text.slice(0, end);
  entry.text = entry.text.slice(end);
  if (!entry.text) held.delete(id);
  return { piece, more: Boolean(entry.text), decodedAs: entry.decodedAs };
}
