import init, * as exports from "../wasm/background.js";

/** @type {Promise<typeof exports> | undefined} */
let loading;

/** The background's WASM, loaded when it is first needed. */
export function rust() {
  return (loading ??= init().then(() => exports));
}
