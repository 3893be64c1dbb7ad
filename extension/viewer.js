// Starts the viewer page, and meanwhile collects any text that the background holds for it.

import { showFailure } from "./failure.js";
import { createInstance } from "./wasm/viewer.js";

chrome.runtime.onMessage.addListener((message, _sender, reply) => {
  if (message === "state") reply(document.documentElement.dataset.speclens ?? "raw");
});

await start().catch((error) => showFailure(error, ""));

async function start() {
  const compiled = WebAssembly.compileStreaming(fetch("wasm/viewer_bg.wasm"));
  const [handed, settings, viewer] = await Promise.all([
    takeHandedText(),
    chrome.storage.local.get("settings"),
    compiled.then((module) => createInstance(module, showFailure)),
  ]);
  await viewer.renderViewerPage(handed?.bytes, handed?.decodedAs ?? "", settings);
}

/** @returns {Promise<{ bytes: Uint8Array, decodedAs: string } | undefined>} Nothing if the background holds no text. */
async function takeHandedText() {
  const take = new URLSearchParams(location.search).get("kept");
  const pieces = [];
  let answer;
  do {
    answer = take && (await chrome.runtime.sendMessage({ take, probe: new Blob() }));
    if (!answer) return undefined;
    pieces.push(answer.piece);
  } while (answer.more);
  const text = pieces[0] instanceof Blob ? pieces[0] : new Blob([pieces.join("")]);
  return { bytes: new Uint8Array(await text.arrayBuffer()), decodedAs: answer.decodedAs };
}
