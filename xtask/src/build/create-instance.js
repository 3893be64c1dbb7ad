// The build puts this after the viewer's bindings, which it wraps in `createBindings`. They are one file because
// Chromium gives content scripts a changing URL, from which relative imports fail.
/* global createBindings */

/**
 * Starts an instance of the viewer's module, with memory of its own.
 * @param {WebAssembly.Module} module
 * @param {(reason: unknown, source: string) => unknown} [showFailure] Called if it crashes.
 */
export async function createInstance(module, showFailure) {
  const viewer = createBindings();
  await viewer({ module_or_path: module });
  viewer.connect(() => createInstance(module, showFailure), showFailure);
  return viewer;
}
