// The cheap test for whether a text is worth loading WASM for. Rust has the last word.
// Both a content script and a module of Firefox's background, so it can neither import nor export.

globalThis.SpecSigns = class {
  /** The text has a version key, or is long and refers to schemas: where keys are sorted, the version comes last. */
  likely = false;
  length = 0;
  #tail = "\n";
  /** @type {boolean | undefined} */
  #isWide;
  #start = performance.now();

  /** @param {string} piece The next part of the text. */
  read(piece) {
    this.length += piece.length;
    if (this.likely) return;
    // UTF-16 that was read as something else shows the same signs once its zero bytes are gone.
    if (piece) this.#isWide ??= /[\0\ufffd]/.test(piece.slice(0, 4));
    const text = this.#tail + (this.#isWide ? piece.replace(/[\0\ufffd]/g, "") : piece);
    this.#tail = text.slice(-200);
    // A space may be a no-break one, which a wrong charset turns into anything outside ASCII.
    const version = /(?:openapi|swagger)(?<=[\n\r{,/][^!-~]{0,99}["']?\w{7})["']?\s*:[^!-~]*(?:[!&]\S+\s+)?["']?[23]/;
    this.likely = version.test(text);
    this.likely ||= this.length > 100_000 && /#\/(?:components|definitions)\//.test(text);
  }

  /** Whether to keep the text out of sight a little longer: briefly, or for a likely spec while 50 KB a second come. */
  get worthWaiting() {
    const allowed = this.likely ? Math.min(3000 + this.length / 50, 120_000) : 400;
    return performance.now() - this.#start < allowed;
  }
};
