// Where the system has a media type for YAML, Chromium downloads a local YAML file, and no rule can change a file's
// type. The download cannot be stopped, but a spec can be shown as well. Only such files wake the background here.

import "../signs.js";
import { hold, readLikeAPage } from "./handover.js";

/* global SpecSigns */

if (location.protocol === "chrome-extension:") {
  const filter = { urls: ["file:///*.yaml", "file:///*.yml"], types: [chrome.webRequest.ResourceType.MAIN_FRAME] };
  chrome.webRequest.onResponseStarted.addListener(showIfSpec, filter, ["responseHeaders"]);
}

/** @param {chrome.webRequest.OnResponseStartedDetails} details */
async function showIfSpec({ url, tabId: tab, responseHeaders = [] }) {
  if (!responseHeaders.some(({ value }) => value?.startsWith("application/"))) return;
  const bytes = await (await fetch(url)).bytes();
  const signs = new SpecSigns();
  signs.read(new TextDecoder().decode(bytes));
  if (!signs.likely) return;
  const { address } = await hold({ tab, url, ...readLikeAPage(bytes), forced: false });
  // Chromium closes a tab that was opened only for a download.
  if (address) await chrome.tabs.update(tab, { url: address }).catch(() => chrome.tabs.create({ url: address }));
}
