// Holds a spec's text while its tab moves to the viewer page. It is kept as a blob of UTF-8, which a message carries
// without a copy. Chromium before 148 sends only JSON, so there the text travels in pieces. A sender finds out which by
// including an empty blob as a `probe`.

import { rust } from "./rust.js";

/** A message holds at most 64 MB. */
const PIECE_LENGTH = 4 << 20;
const HOLD_MILLISECONDS = 60_000;

/** @type {Map<string, { tab: number, address: string, text: Blob, unsent?: string, decodedAs: string }>} */
const held = new Map();

/**
 * Asks Rust whether the text is a spec to render, and if it is, holds it for that tab's viewer page.
 * @param {{ tab: number, url: string, text: Blob, decodedAs: string, forced: boolean, isDocsPage?: boolean }} page
 *   A docs page's text is its facts.
 * @returns {Promise<{ verdict: string, id?: string, address?: string }>}
 */
export async function hold({ tab, url, text, decodedAs, forced, isDocsPage }) {
  const background = await rust();
  const judging = isDocsPage
    ? background.judgeDocsPage(url, text, forced)
    : background.judge(url, text, decodedAs, forced);
  const { verdict, id, address } = await judging;
  if (verdict === "moved") {
    held.set(id, { tab, address, text, decodedAs });
    setTimeout(() => held.delete(id), HOLD_MILLISECONDS);
  }
  return { verdict, id, address };
}

/**
 * Reads bytes as a page would, but without loss, so that the viewer can undo the reading where it was wrong.
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {string} [charset] The server's.
 * @returns {{ text: Blob, decodedAs: string }}
 */
export function readLikeAPage(bytes, charset) {
  const [first, second] = bytes;
  if (first === 0 || first === 0xfe) return read("utf-16be");
  if (second === 0 || first === 0xff) return read("utf-16le");
  for (const label of ["utf-8", charset ?? "utf-8"]) {
    try {
      return read(label, true);
    } catch {
      // The bytes do not fit, or the label is unknown.
    }
  }
  return read("windows-1252");

  /** @param {string} label */
  function read(label, fatal = false) {
    const decoder = new TextDecoder(label, { fatal });
    return { text: new Blob([decoder.decode(bytes)]), decodedAs: decoder.encoding.toUpperCase() };
  }
}

/** @param {chrome.runtime.Port} port From detector.js: the text, whole or in pieces, then how the page read it. */
export function receiveHandover(port) {
  const { tab, url = "" } = port.sender ?? {};
  /** @type {(string | Blob)[]} */
  const pieces = [];
  port.onMessage.addListener(async (message) => {
    if (typeof message === "string" || message instanceof Blob) {
      pieces.push(message);
      return;
    }
    const { decodedAs, fragment, forced, isDocsPage } = message;
    // A string may end between the halves of a surrogate pair.
    const text = pieces[0] instanceof Blob ? pieces[0] : new Blob([pieces.join("")]);
    const page = { tab: tab?.id ?? -1, url: `${url.split("#")[0]}${fragment.replace(/^[^#]+/, "")}` };
    const answer = await move({ ...page, text, decodedAs, forced, isDocsPage }).catch((error) => ({
      error: String(error),
    }));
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
  await browser.tabs.update(page.tab, { url: address, loadReplace: !(page.isDocsPage && page.forced) });
  return { verdict };
}

/**
 * @param {{ prepare?: true, arrive?: string, take?: string, probe?: unknown }} message From detector.js, arrive.js or
 *   viewer.js.
 * @param {chrome.runtime.MessageSender} sender
 */
export async function answerHandover({ prepare, arrive, take, probe }, sender) {
  const carriesBlobs = probe instanceof Blob;
  if (prepare) {
    rust();
    return carriesBlobs;
  }
  const id = arrive ?? take ?? "";
  const entry = held.get(id);
  if (!entry || entry.tab !== sender.tab?.id || sender.frameId !== 0) return null;
  if (arrive) return entry.address;
  const { text, decodedAs } = entry;
  const unsent = carriesBlobs ? "" : (entry.unsent ?? (await text.text()));
  entry.unsent = unsent.slice(PIECE_LENGTH);
  if (!entry.unsent) held.delete(id);
  return { piece: carriesBlobs ? text : unsent.slice(0, PIECE_LENGTH), more: Boolean(entry.unsent), decodedAs };
}
