// Runs one plugin in a QuickJS of its own. Only text goes in and out; src/scripting gives it meaning.
// Chromium gives content scripts a web-accessible file at a changing URL, from which relative imports fail. So this
// file has none, and calls QuickJS's C interface, since the library's wrapper for it is split over several files.

/** How long a plugin may keep the page busy, over all its calls, before the page gets a turn again. */
const MAX_BUSY_MILLISECONDS = 2000;
const MAX_MEMORY_BYTES = 128 << 20;
const MAX_STACK_BYTES = 192 << 10;
const WASM_PAGE_BYTES = 1 << 16;

const TOO_SLOW = `It kept the page busy for more than ${MAX_BUSY_MILLISECONDS / 1000} seconds.`;
const TOO_LARGE = `It needed more than ${MAX_MEMORY_BYTES >> 20} MB of memory.`;

const GUEST_MODULES = ["globals", "immutable", "main", "prop-types", "react", "reselect", "speclens", "strict", "wire"];
const PUBLIC_MODULES = ["immutable", "prop-types", "react", "reselect", "speclens"];

/** @type {ReturnType<typeof readFiles> | undefined} */
let files;
/** Time lost to plugins that were stopped, which is not held against the plugins that called them. */
let forgiven = 0;

/**
 * @typedef {object} Sandbox
 * @property {(message: string) => string} call Calls the plugin. After a reply of `{"stopped": why}`, it is gone.
 * @property {(message: string) => string} callHost Answers the plugin's calls. Each viewer that runs it sets its own.
 */

/**
 * @param {string} name
 * @param {string} source An ES module.
 * @returns {Promise<Sandbox>}
 */
export async function createSandbox(name, source) {
  const [compiled, guest, { default: createModule }, { QuickJSFFI }] = await (files ??= readFiles());
  const limits = new Limits();
  const module = await createModule({ wasmMemory: limits.memory, instantiateWasm: instantiator(compiled, limits) });
  const engine = new Engine(module, new QuickJSFFI(module));
  /** @type {((message: string) => string)[]} */
  const outside = [(message) => sandbox.callHost(message), (message) => callBrowser(name, message)];
  const receive = engine.start(outside, (path) => (path === "plugin.js" ? source : guest.get(path)));
  /** @type {Sandbox} */
  const sandbox = {
    call: (message) => limits.run((isOutermost) => engine.call(receive, message, isOutermost)),
    callHost: () => JSON.stringify({ error: { message: "The system can be used only once the plugin is loaded." } }),
  };
  return sandbox;
}

/** A QuickJS runtime with one context. Its values are pointers. */
class Engine {
  /** @param {any} module Emscripten's. @param {any} ffi */
  constructor(module, ffi) {
    this.module = module;
    this.ffi = ffi;
    this.runtime = ffi.QTS_NewRuntime();
    this.context = ffi.QTS_NewContext(this.runtime, 0);
  }

  /**
   * @param {((message: string) => string)[]} outside Become the globals `callHost` and `callBrowser`.
   * @param {(path: string) => string | undefined} readModule
   * @returns {number} The function `receive` of guest/main.js.
   */
  start(outside, readModule) {
    const { ffi, runtime, context } = this;
    /** @type {Record<string, (...values: any[]) => unknown>} */
    this.module.callbacks = {
      callFunction: (_asyncify, _context, _this, count, values, id) =>
        this.#newString(
          outside[id - 1](count > 0 ? this.#readString(ffi.QTS_ArgvGetJSValueConstPointer(values, 0)) : ""),
        ),
      // Each poll is a call out of the engine, which is where the limits are checked.
      shouldInterrupt: () => 0,
      normalizeModule: (_asyncify, _runtime, _context, importer, path) => this.#copyIn(resolveImport(importer, path)),
      loadModuleSource: (_asyncify, _runtime, _context, path) => {
        const source = readModule(path);
        return source === undefined ? this.#refuseImport(path) : this.#copyIn(source);
      },
      freeHostRef() {},
    };
    ffi.QTS_RuntimeSetMaxStackSize(runtime, MAX_STACK_BYTES);
    ffi.QTS_RuntimeEnableInterruptHandler(runtime);
    ffi.QTS_RuntimeEnableModuleLoader(runtime, 1);
    ["callHost", "callBrowser"].forEach((name, index) => {
      const inside = ffi.QTS_NewFunction(context, name, 1, false, index + 1);
      ffi.QTS_SetProp(context, ffi.QTS_GetGlobalObject(context), this.#newString(name), inside);
    });
    const main = 'export { receive } from "main.js";';
    const exports = ffi.QTS_Eval(context, this.#copyIn(main), main.length, "start.js", 1, 0);
    return ffi.QTS_GetProp(context, exports, this.#newString("receive"));
  }

  /** @param {number} receive @param {string} message @param {boolean} runsJobs Whether promises may go on afterwards. */
  call(receive, message, runsJobs) {
    const { ffi, module, runtime, context } = this;
    const [text, slot] = [this.#newString(message), module._malloc(4)];
    new DataView(module.HEAPU8.buffer).setUint32(slot, text, true);
    const result = ffi.QTS_Call(context, receive, ffi.QTS_GetUndefined(), 1, slot);
    const reply = this.#readString(result);
    for (const value of [text, result]) ffi.QTS_FreeValuePointer(context, value);
    while (runsJobs && ffi.QTS_IsJobPending(runtime)) {
      ffi.QTS_FreeValuePointerRuntime(runtime, ffi.QTS_ExecutePendingJob(runtime, -1, slot));
    }
    module._free(slot);
    return reply;
  }

  /** @param {string} quotedPath */
  #refuseImport(quotedPath) {
    const { ffi, context } = this;
    const message = `Cannot import ${quotedPath}. A plugin can import only ${PUBLIC_MODULES.join(", ")}.`;
    const error = ffi.QTS_NewError(context);
    ffi.QTS_SetProp(context, error, this.#newString("message"), this.#newString(message));
    ffi.QTS_Throw(context, error);
    return 0;
  }

  /** @param {string} text */
  #copyIn(text) {
    const size = this.module.lengthBytesUTF8(text) + 1;
    const pointer = this.module._malloc(size);
    if (!pointer) throw new Error("out of memory");
    this.module.stringToUTF8(text, pointer, size);
    return pointer;
  }

  /** @param {string} text */
  #newString(text) {
    const pointer = this.#copyIn(text);
    const value = this.ffi.QTS_NewString(this.context, pointer);
    this.module._free(pointer);
    return value;
  }

  /** @type {(value: number) => string} */
  #readString(value) {
    const pointer = this.ffi.QTS_GetString(this.context, value);
    const text = this.module.UTF8ToString(pointer);
    this.ffi.QTS_FreeCString(this.context, pointer);
    return text;
  }
}

/** QuickJS's own interrupt becomes a rejection inside an async function, so a plugin is stopped by unwinding the WASM. */
class Limits {
  // Growth past the limit is allowed for a moment, so that it is seen here and cannot be caught as an error.
  memory = new WebAssembly.Memory({ initial: 256, maximum: (2 * MAX_MEMORY_BYTES) / WASM_PAGE_BYTES });
  stopped = "";
  depth = 0;
  started = 0;
  busy = 0;

  /** @param {(isOutermost: boolean) => string} call */
  run(call) {
    const isOutermost = this.depth++ === 0;
    if (isOutermost) this.started = clock();
    let reply = "";
    try {
      this.check();
      reply = call(isOutermost);
    } catch (error) {
      this.stopped ||= /call stack|recursion/.test(String(error))
        ? "It nested too deeply."
        : `Its engine failed: ${error}`;
    }
    this.depth--;
    if (isOutermost && this.stopped) forgiven += clock() - this.started;
    else if (isOutermost) {
      if (this.busy === 0) setTimeout(() => (this.busy = 0));
      this.busy += Math.max(clock() - this.started, 0.01);
    }
    return this.stopped ? JSON.stringify({ stopped: this.stopped }) : reply;
  }

  check() {
    if (this.depth > 0 && this.busy + clock() - this.started > MAX_BUSY_MILLISECONDS) this.stopped ||= TOO_SLOW;
    if (this.memory.buffer.byteLength > MAX_MEMORY_BYTES) this.stopped ||= TOO_LARGE;
    if (this.stopped) throw new Error(this.stopped);
  }
}

function clock() {
  return performance.now() - forgiven;
}

/**
 * @param {WebAssembly.Module} compiled
 * @param {Limits} limits Checked whenever the engine calls out.
 */
function instantiator(compiled, limits) {
  const checked =
    (/** @type {Function} */ call) =>
    (/** @type {unknown[]} */ ...values) => {
      const result = call(...values);
      limits.check();
      return result;
    };
  /** @type {(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) => void} */
  const instantiateWasm = (imports, done) => {
    for (const group of Object.values(imports)) {
      for (const [key, value] of Object.entries(group)) if (typeof value === "function") group[key] = checked(value);
    }
    done(new WebAssembly.Instance(compiled, imports));
  };
  return instantiateWasm;
}

function readFiles() {
  // The extension's own pages may not import from the changing URL that a content script must use.
  const isContentScript = typeof chrome === "object" && !location.protocol.endsWith("-extension:");
  const locate = (/** @type {string} */ path) =>
    isContentScript ? chrome.runtime.getURL(path) : new URL(`../${path}`, import.meta.url).href;
  const texts = GUEST_MODULES.map(async (name) => {
    return /** @type {[string, string]} */ ([
      `${name}.js`,
      await (await fetch(locate(`script/guest/${name}.js`))).text(),
    ]);
  });
  return Promise.all([
    WebAssembly.compileStreaming(fetch(locate("vendor/quickjs/emscripten-module.wasm"))),
    Promise.all(texts).then((entries) => new Map(entries)),
    import(locate("vendor/quickjs/emscripten-module.mjs")),
    import(locate("vendor/quickjs/ffi.mjs")),
  ]);
}

/** @type {(importer: string, path: string) => string} What a plugin may not import is quoted, and so is never found. */
function resolveImport(importer, path) {
  if (importer !== "plugin.js") return path.replace("./", "");
  return PUBLIC_MODULES.includes(path) ? `${path}.js` : `"${path}"`;
}

/**
 * The browser's functions that a plugin may borrow. None of them reads or reaches anything.
 * @param {string} plugin
 * @param {string} message
 */
function callBrowser(plugin, message) {
  const [name, text, base] = JSON.parse(message);
  /** @type {Record<string, () => unknown>} */
  const functions = {
    atob: () => atob(text),
    btoa: () => btoa(text),
    error: () => console.error("[%s] %s", plugin, text),
    log: () => console.log("[%s] %s", plugin, text),
    warn: () => console.warn("[%s] %s", plugin, text),
    url() {
      const { href, origin, protocol, host, hostname, port, pathname, search, hash } = new URL(text, base ?? undefined);
      return { href, origin, protocol, host, hostname, port, pathname, search, hash };
    },
  };
  try {
    return JSON.stringify({ value: functions[name]() });
  } catch {
    return JSON.stringify({ failed: true });
  }
}
