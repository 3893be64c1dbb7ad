// What a plugin finds beside the language's own globals.

import React from "./react.js";
import { SafeRender } from "./speclens.js";
import { strict, unsupported } from "./strict.js";

/** @type {any} */
const global = globalThis;
const { callBrowser } = global;
delete global.callBrowser;

/** @type {(name: string, text: unknown, base?: unknown) => any} */
function borrow(name, text, base) {
  const { value, failed } = JSON.parse(callBrowser(JSON.stringify([name, String(text), base && String(base)])));
  if (failed)
    throw new TypeError(`${JSON.stringify(String(text))} is not valid input for ${name.replace("url", "URL")}.`);
  return value;
}

/** @param {any} value */
function describe(value) {
  try {
    return typeof value === "object" && !(value instanceof Error) ? JSON.stringify(value) : String(value);
  } catch {
    return "[object]";
  }
}

/** @type {(level: string) => (...values: unknown[]) => void} */
const logger =
  (level) =>
  (...values) =>
    void borrow(level, values.map(describe).join(" "));

class URL {
  href = "";

  /** @param {unknown} address @param {unknown} [base] */
  constructor(address, base) {
    Object.freeze(Object.assign(this, borrow("url", address, base)));
  }

  toString() {
    return this.href;
  }
  toJSON() {
    return this.href;
  }
}
Object.setPrototypeOf(URL.prototype, strict("URL", {}));

// The built-in presets are always loaded, so naming one adds nothing.
const SwaggerUI = strict("SwaggerUI", {
  presets: strict("SwaggerUI.presets", { apis: [] }),
  plugins: strict("SwaggerUI.plugins", { SafeRender, DownloadUrl: [] }),
});

const [log, warn, error] = ["log", "warn", "error"].map(logger);
Object.assign(global, {
  ...{ React, URL, SwaggerUI, SwaggerUIBundle: SwaggerUI, SwaggerUIStandalonePreset: [] },
  console: strict("console", { log, info: log, debug: log, warn, error }),
  atob: (/** @type {unknown} */ text) => borrow("atob", text),
  btoa: (/** @type {unknown} */ text) => borrow("btoa", text),
});

// These run in the engine's C code, where the time limit is not checked, and a length costs nothing to claim.
const MAX_SCANNED_LENGTH = 1 << 23;
const SCANNING =
  "concat copyWithin fill flat includes indexOf join lastIndexOf reverse shift slice sort splice unshift";
for (const name of SCANNING.split(" ")) {
  const scan = global.Array.prototype[name];
  global.Array.prototype[name] = function (/** @type {unknown[]} */ ...values) {
    if (this.length > MAX_SCANNED_LENGTH) throw unsupported(`${name} on ${this.length} items`);
    return scan.apply(this, values);
  };
}
