// The engine's entry point: loads the plugin's module, and gives the viewer the functions that drive it.

import "./globals.js";
import { Instance } from "./react.js";
import { system } from "./speclens.js";
import { isPlainObject } from "./strict.js";
import { describeError, endLoans, lend } from "./wire.js";

export { receive } from "./wire.js";

const SETTING_TYPES = ["string", "number", "boolean"];

/** @type {() => Record<string, any>} */
let exported = () => {
  throw new Error("Its top-level await never finished.");
};
/** @type {WeakSet<object>} The components that are in the registry, which get the system's members as props. */
const registered = new WeakSet();

/** @type {Set<Instance>} */
const mounted = new Set();
/** @type {Instance[]} What an earlier viewer left mounted. */
let orphans = [];
/** @type {ReturnType<typeof createRuntime> | undefined} */
let runtime;

// Handles 0, 1 and 2. Imports are asynchronous, so the module runs after the first call and before the next.
const FIXED_HANDLES = [lend(start), lend(inspect), lend(open)];

function start() {
  const path = "plugin.js";
  import(path).then(
    (module) => (exported = () => module),
    (error) =>
      (exported = () => {
        throw error;
      }),
  );
}

function inspect() {
  try {
    return JSON.stringify({ settings: readExports().settings });
  } catch (error) {
    return JSON.stringify({ error: describeError(error), settings: [] });
  }
}

/**
 * A viewer that continues another opens the plugin again. None of the plugin's set-up runs twice, so it keeps its state.
 * @param {Record<string, unknown>} chosen The user's values for the plugin's settings.
 * @param {number[]} keptHandles
 */
function open(chosen, keptHandles) {
  endLoans([...FIXED_HANDLES, ...keptHandles]);
  orphans = [...mounted];
  return (runtime ??= createRuntime(chosen));
}

/** @param {Record<string, unknown>} chosen */
function createRuntime(chosen) {
  const { plugins, config, settings } = readExports();
  system.pluginSettings = { ...Object.fromEntries(settings.map((it) => [it.name, it.default])), ...chosen };
  return {
    config,
    plugins: plugins.map((plugin) => once(() => compile(plugin))),
    extendSystem,
    interceptResponse,
    register: (/** @type {Function} */ component) => void registered.add(component),
    mount,
    render(/** @type {Instance} */ instance, /** @type {object} */ props) {
      const tree = instance.render(registered.has(instance.type) ? { ...system, ...props } : { ...props });
      return [tree, instance.effects.length > 0];
    },
    commit: (/** @type {Instance} */ instance) => instance.commit(),
    unmount,
    order: (/** @type {unknown[]} */ items, /** @type {Function} */ compare) =>
      [...items.keys()].sort((a, b) => compare(items[a], items[b])),
  };
}

/** @type {(type: Function, invalidate: () => void) => Instance} */
function mount(type, invalidate) {
  // Their clean-ups may use the system, which is whole only now.
  orphans.splice(0).forEach(unmount);
  const instance = new Instance(type, invalidate);
  mounted.add(instance);
  return instance;
}

/** @param {Instance} instance */
function unmount(instance) {
  mounted.delete(instance);
  instance.unmount();
}

function readExports() {
  const { default: main, config: { presets, plugins, ...config } = {}, settings = [] } = exported();
  if (!("default" in exported() || "config" in exported())) {
    throw new Error("It exports nothing to load. Make the plugin its default export, or export `config`.");
  }
  const all = [presets ?? [], main ?? [], plugins ?? []].flat(Infinity);
  const wrong = all.findIndex((plugin) => typeof plugin !== "function" && !isPlainObject(plugin));
  if (wrong >= 0) throw new Error(`A plugin is a function or an object, and ${String(all[wrong])} is neither.`);
  if (!Array.isArray(settings)) throw new Error("`settings` must be an array.");
  for (const setting of settings) checkSetting(setting);
  return { plugins: [...new Set(all)], config, settings };
}

/** @param {any} setting */
function checkSetting(setting) {
  if (typeof setting?.name !== "string" || !SETTING_TYPES.includes(setting.type)) {
    throw new Error(`Each setting needs a name, and a type that is one of ${SETTING_TYPES.join(", ")}.`);
  }
  const { name, type, label = "", description = "", secret = false, enum: choices = [] } = setting;
  if (typeof label !== "string" || typeof description !== "string" || typeof secret !== "boolean") {
    throw new Error(`The label and description of the setting ${name} must be strings, and \`secret\` a boolean.`);
  }
  if (!Array.isArray(choices) || [setting.default, ...choices].some((it) => it !== undefined && typeof it !== type)) {
    throw new Error(`The default and each enum value of the setting ${name} must be a ${type}.`);
  }
}

/** @param {Record<string, any>} members Groups grow in place, since a plugin may have kept one already. */
function extendSystem(members) {
  for (const [name, value] of Object.entries(members)) {
    if (/^fn$|Actions$|Selectors$/.test(name) && name in system) Object.assign(system[name], value);
    else system[name] = value;
  }
}

/**
 * Swagger UI gives a body under four names. They are made and joined here, so that it crosses over once, as text.
 * @param {Function} intercept
 * @param {Record<string, any>} response
 */
async function interceptResponse(intercept, response) {
  const { text } = response;
  const body = parseJson(text);
  const before = JSON.stringify(body);
  const result = await intercept({ ...response, data: text, body, obj: body });
  if (!isPlainObject(result)) return result;
  const texts = [result.text, result.data].filter((it) => typeof it === "string" && it !== text);
  const bodies = [result.body, result.obj].map((it) => JSON.stringify(it)).filter((it) => it && it !== before);
  return { status: result.status, statusText: result.statusText, headers: result.headers, text: texts[0] ?? bodies[0] };
}

/** @param {string} text */
function parseJson(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** @param {any} plugin */
function compile(plugin) {
  const parts = typeof plugin === "function" ? plugin(system) : plugin;
  if (!isPlainObject(parts) && typeof parts?.afterLoad !== "function") return parts;
  const compiled = { ...parts };
  if (isPlainObject(parts.wrapComponents)) compiled.wrapComponents = mapValues(parts.wrapComponents, once);
  if (isPlainObject(parts.statePlugins)) compiled.statePlugins = mapValues(parts.statePlugins, compileStatePlugin);
  if (typeof parts.afterLoad === "function") {
    compiled.afterLoad = once(() => {
      const context = { rootInjects: {} };
      const outcome = parts.afterLoad.call(context, system);
      return [context.rootInjects, outcome];
    });
  }
  return compiled;
}

/** @param {any} parts */
function compileStatePlugin(parts) {
  if (!isPlainObject(parts)) return parts;
  return mapValues(parts, (part, name) =>
    name.startsWith("wrap") && isPlainObject(part) ? mapValues(part, once) : part,
  );
}

/**
 * A function that gives the first call's result ever after. Anything else is left for the viewer to refuse.
 * @param {any} setUp
 */
function once(setUp) {
  if (typeof setUp !== "function") return setUp;
  /** @type {{ value: unknown } | undefined} */
  let result;
  return (/** @type {unknown[]} */ ...values) => (result ??= { value: setUp(...values) }).value;
}

/** @type {(object: object, change: (value: any, key: string) => unknown) => object} */
function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));
}
