// Reports a closed tab that had saved work. Any other tab closes without loading the WASM.

import { rust } from "./rust.js";

/** The storage key of a session entry whose tab was open, as `crates/background/src/sessions/store.rs` writes it. */
const OPEN_ENTRY = /^session (?:open|private) (\d+) /;
const IS_FIREFOX = chrome.runtime.getURL("").startsWith("moz-extension:");

/** Listens, unless it does already. */
export function watchClosedTabs() {
  chrome.tabs.onRemoved.addListener(onRemoved);
}

/** @param {number} tab */
async function onRemoved(tab) {
  const { session } = chrome.storage;
  // Firefox has `getKeys` from version 143.
  const keys = session.getKeys ? await session.getKeys() : Object.keys(await session.get(null));
  const tabsWithWork = keys.flatMap((key) => OPEN_ENTRY.exec(key)?.[1] ?? []);
  if (tabsWithWork.includes(String(tab))) {
    await (await rust()).onEvent("tab-closed", { tab });
  } else if (tabsWithWork.length === 0 && !IS_FIREFOX) {
    // Otherwise every closed tab would start the service worker. In Firefox, a listener that is added again later could
    // no longer wake the background.
    chrome.tabs.onRemoved.removeListener(onRemoved);
  }
}
