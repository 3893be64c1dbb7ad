// Adds the listeners that wake the background. That must happen before anything is awaited, so it cannot be Rust.

import "./local-yaml.js";
import "./offscreen-fetch.js";
import "./private-windows.js";
import { watchClosedTabs } from "./closed-tabs.js";
import { answerDocsPage } from "./docs-pages.js";
import { answerHandover, receiveHandover } from "./handover.js";
import { rust } from "./rust.js";
import { markConnected } from "./updates.js";

chrome.runtime.onMessage.addListener((message, sender, reply) => {
  if (typeof message !== "string") {
    if (message.docsPage) {
      answerDocsPage(message, sender).then(reply, () => reply(null));
      return true;
    }
    const answer = message.markConnected ? markConnected(sender) : answerHandover(message, sender);
    answer.then(reply, () => reply(null));
    return true;
  }
  rust()
    .then((background) => background.onMessage(message, sender))
    .then(reply, (error) => reply(JSON.stringify({ Err: String(error) })))
    // The message may have saved a tab's work.
    .then(watchClosedTabs);
  return true;
});

chrome.runtime.onConnect.addListener(async (port) => {
  if (port.name === "handover") receiveHandover(port);
  if (port.name === "request") (await rust()).onRequestPort(port);
});

watchClosedTabs();
chrome.runtime.onInstalled.addListener((details) => forward("installed", details));
chrome.runtime.onStartup.addListener(() => forward("started"));
chrome.storage.local.onChanged.addListener((changes) => changes.settings && forward("settings"));

/**
 * @param {string} name
 * @param {object} [details]
 */
async function forward(name, details) {
  await (await rust()).onEvent(name, details);
}
