// Lets the options page check a plugin and learn its settings. Only the module's top level runs.

import { createSandbox } from "./engine.js";

/**
 * @param {string} source
 * @returns {Promise<string>} JSON: `{ error?: { message, line? }, settings }`.
 */
export async function inspectPlugin(source) {
  const { call } = await createSandbox("plugin", source);
  // The two fixed handles of guest/main.js. The module runs between the calls.
  call("[0,[],[]]");
  const { value, error, stopped } = JSON.parse(call("[1,[],[]]"));
  return value ?? JSON.stringify({ error: error ?? { message: stopped }, settings: [] });
}
