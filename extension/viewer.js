// Starts the viewer page, and meanwhile collects any text that the background holds for it.

import { showFailure } from "./failure.js";
import init, { onCrash, renderViewerPage } from "./wasm/viewer.js";

chrome.runtime.onMessage.addListener((message, _sender, reply) => {
  if (message === "state") reply(document.documentElement.dataset.speclens ?? "raw");
});

try {
  const [handed, settings] = await Promise.all([takeHandedText(), chrome.storage.local.get("settings"), init()]);
  onCrash(showFailure);
  await renderViewerPage(handed.pieces, handed.decodedAs, settings);
} catch (error) {
  showFailure(error, "");
}

/** @returns {Promise<{ pieces: string[], decodedAs: string }>} No pieces if the background holds none. */
async function takeHandedText() {
  const take = new URLSearchParams(location.search).get("kept");
  const pieces = [];
  let answer;
  do {
    answer = take && (await chrome.runtime.sendMessage({ take }));
    if (answer) pieces.push(answer.piece);
  } while (answer?.more);
  return answer ? { pieces, decodedAs: answer.decodedAs } : { pieces: [], decodedAs: "" };
}
