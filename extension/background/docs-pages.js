// Answers docs-offer.js, and remembers why the viewer page has sent its tab to a docs page.

import { rust } from "./rust.js";

const WISH_MILLISECONDS = 60_000;

/** @type {Map<number, { origin: string, mode: string, until: number }>} By tab, for its next docs page. */
const wishes = new Map();

/**
 * @param {{ docsPage: string, url?: string }} message
 * @param {chrome.runtime.MessageSender} sender
 */
export async function answerDocsPage({ docsPage, url }, sender) {
  const tab = sender.tab?.id;
  if (tab === undefined || !sender.url || sender.frameId !== 0) return null;
  if (docsPage === "read") return read(tab);
  if (docsPage === "mode") {
    const wish = wishes.get(tab);
    wishes.delete(tab);
    const isWished = wish?.origin === new URL(sender.url).origin && wish.until > Date.now();
    return isWished ? wish.mode : (await rust()).docsPagesOption(sender);
  }
  if (url && sender.url.startsWith(`${location.origin}/viewer.html`)) {
    wishes.set(tab, { origin: new URL(url).origin, mode: docsPage, until: Date.now() + WISH_MILLISECONDS });
  }
  return null;
}

/**
 * Gives what both scripts collect, as a JSON array.
 * @param {number} tabId
 */
async function read(tabId) {
  const run = async (/** @type {string} */ file) => {
    const injection = {
      target: { tabId },
      files: [file],
      world: /** @type {const} */ ("MAIN"),
      injectImmediately: true,
    };
    const [{ result }] = await chrome.scripting.executeScript(injection);
    return typeof result === "string" ? result : "{}";
  };
  return `[${await Promise.all(["/page-facts.js", "/docs-facts.js"].map(run))}]`;
}
