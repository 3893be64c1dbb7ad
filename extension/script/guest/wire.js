// Calls and values between the engine and the viewer. src/scripting/wire.rs is the other end, and describes the format.

import { isImmutable, List, Map as ImmutableMap } from "./immutable.js";
import { Element, Fragment } from "./react.js";
import { system } from "./speclens.js";
import { isPlainObject, strict } from "./strict.js";

/** The viewer's JSON reader stops at 128. */
const MAX_DEPTH = 120;

/** @type {any} */
const global = globalThis;
const { callHost } = global;
delete global.callHost;

/** @type {Map<number, any>} What the viewer holds of ours. */
const lent = new Map();
let lentCount = 0;
/** @type {WeakMap<object, number>} The viewer's number for each stand-in for a value of its own. */
const borrowed = new WeakMap();
/** @type {number[]} */
const released = [];
const finalizer = new FinalizationRegistry((/** @type {number} */ handle) => released.push(handle));
/** @type {WeakMap<Function, number>} The same function gets the same number, so that a component keeps its state. */
const identities = new WeakMap();
/** @type {WeakMap<object, object>} Errors that were thrown in another plugin, which is the one to blame. */
const passedOn = new WeakMap();

/** @param {unknown} value */
export function lend(value) {
  lent.set(lentCount, value);
  return lentCount++;
}

/** @param {number[]} kept The only handles that the viewer still holds. */
export function endLoans(kept) {
  for (const handle of lent.keys()) if (!kept.includes(handle)) lent.delete(handle);
}

/** @param {string} message */
export function receive(message) {
  const [handle, values, returned] = JSON.parse(message);
  try {
    const [call, decoded] = [lent.get(handle), values.map(decode)];
    for (const handle of returned) lent.delete(handle);
    return JSON.stringify({ value: encode(call(...decoded), 0), released: released.splice(0) });
  } catch (error) {
    return JSON.stringify({ error: describeError(error) });
  }
}

/** @param {any} error */
export function describeError(error) {
  if (!(error instanceof Error)) return { message: `It threw ${JSON.stringify(error)}.` };
  const line = Number(/\bplugin\.js:(\d+)/.exec(error.stack ?? "")?.[1]) || undefined;
  return (
    passedOn.get(error) ?? { message: (error.name === "Error" ? `${error.message}` : `${error}`).toWellFormed(), line }
  );
}

/** @type {(handle: number, values: unknown[]) => any} */
function callViewer(handle, values) {
  const reply = JSON.parse(callHost(JSON.stringify([handle, values.map((it) => encode(it, 0)), released.splice(0)])));
  if (!reply.error) return decode(reply.value);
  const error = new Error(reply.error.message);
  if (reply.error.plugin) passedOn.set(error, reply.error);
  throw error;
}

/** @type {(value: any, depth: number) => unknown} */
function encode(value, depth) {
  if (depth > MAX_DEPTH) throw new RangeError("A value is nested too deeply for the viewer, or contains itself.");
  if (typeof value === "string") return value.toWellFormed();
  if (value === null || typeof value === "boolean" || typeof value === "number") return value;
  if (value === undefined) return ["undefined"];
  if (value === system) return ["system"];
  if (borrowed.has(value)) return ["yours", borrowed.get(value)];
  const inner = (/** @type {unknown} */ item) => encode(item, depth + 1);
  if (typeof value === "function") {
    if (!identities.has(value)) identities.set(value, lentCount);
    return ["function", lend(value), identities.get(value), `${value.name}`];
  }
  if (Array.isArray(value)) return ["array", ...Array.from(value, inner)];
  if (List.isList(value)) return ["list", ...Array.from(value, inner)];
  if (isImmutable(value)) return ["map", ...[...value].flatMap(([key, item]) => [inner(String(key)), inner(item)])];
  if (value instanceof Element) return encodeElement(value, inner);
  if (value instanceof Error) return ["error", describeError(value)];
  if (value instanceof Promise) {
    /** @type {(resolve: any, reject: any) => void} */
    const subscribe = (resolve, reject) => void value.then(resolve).catch(reject);
    return ["promise", inner(subscribe)];
  }
  if (!isPlainObject(value)) return ["opaque", lend(value)];
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key.toWellFormed(), inner(item)]));
}

/** @type {(element: Element, inner: (value: unknown) => unknown) => unknown} */
function encodeElement({ type, key, props }, inner) {
  if (type === Fragment) return ["element", null, key, inner(props)];
  // The props of our own components stay here, whatever they hold.
  if (typeof type === "function" && !borrowed.has(type)) return ["element", inner(type), key, ["opaque", lend(props)]];
  const given = Object.entries(props).filter(([name, value]) => !(name in system && system[name] === value));
  return ["element", inner(type), key, inner(Object.fromEntries(given))];
}

/** @type {(wire: any) => any} */
function decode(wire) {
  if (typeof wire !== "object" || wire === null) return wire;
  if (!Array.isArray(wire)) return Object.fromEntries(Object.entries(wire).map(([key, item]) => [key, decode(item)]));
  const [kind, ...parts] = wire;
  const [first, second, third] = parts;
  switch (kind) {
    case "array":
      return parts.map(decode);
    case "list":
      return List(parts.map(decode));
    case "map":
      return ImmutableMap(parts.flatMap((key, at) => (at % 2 ? [] : [[key, decode(parts[at + 1])]])));
    case "element":
      return new Element(decode(first) ?? Fragment, second, decode(third));
    case "error":
      return new Error(first.message);
    case "promise":
      return new Promise(decode(first));
    case "system":
      return system;
    case "strict":
      return strict(first, decode(second));
    case "yours":
      return lent.get(first);
    case "function":
      return borrow(first, (/** @type {unknown[]} */ ...values) => callViewer(first, values));
    case "lazy":
      return borrow(
        first,
        (second ? List : ImmutableMap)(() => callViewer(first, [])),
      );
    case "opaque":
      return borrow(first, {});
  }
}

/** @type {(handle: number, standIn: object) => object} */
function borrow(handle, standIn) {
  borrowed.set(standIn, handle);
  finalizer.register(standIn, handle);
  return standIn;
}
