// Reports that a window has opened or closed while private windows have data. Otherwise it loads no WASM.

import { rust } from "./rust.js";

/** As `crates/background/src/private.rs` writes it. */
const KEY = "private-windows";

// Chromium's ordinary background cannot see private windows.
if (location.protocol === "moz-extension:" || chrome.extension.inIncognitoContext) {
  chrome.windows.onCreated.addListener(report);
  chrome.windows.onRemoved.addListener(report);
}

async function report() {
  if (KEY in (await chrome.storage.session.get(KEY))) await (await rust()).followPrivateWindows();
}
