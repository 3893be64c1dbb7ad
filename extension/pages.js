// Starts the popup, the options page, the first-run page or the grant prompt.

import init, { start } from "./wasm/pages.js";

/**
 * Called from Rust, which cannot import a module on demand.
 * @param {string} source
 */
const inspectPlugin = async (source) => (await import("./script/inspect.js")).inspectPlugin(source);
Object.assign(globalThis, { inspectPlugin });

await init();
await start(document.body.dataset.page ?? "");
