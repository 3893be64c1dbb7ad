// The part of Immutable.js that plugins use. Every change copies, which suits the small values that they hold.

import { isPlainObject, strict } from "./strict.js";

/** @typedef {(value: any, key: any) => any} Visitor */
/** @typedef {Iterable<readonly [any, any]>} Entries */

const NativeMap = globalThis.Map;
const MISSING = Symbol();

/** @type {(a: any, b: any) => number} */
const ascending = (a, b) => (a > b ? 1 : a < b ? -1 : 0);

/** A list is held as a map from its indexes, so that most methods serve both. */
class Collection {
  /** @type {globalThis.Map<any, any> | (() => Collection)} */
  #content;

  /** @param {Entries | (() => Collection)} content A function is called when the content is first needed. */
  constructor(content) {
    this.#content = typeof content === "function" ? content : new NativeMap(content);
  }

  /** @returns {globalThis.Map<any, any>} */
  get #items() {
    if (typeof this.#content === "function") this.#content = this.#content().#items;
    return this.#content;
  }

  /** @type {(entries: Entries) => any} */
  #like(entries) {
    return this instanceof ImmutableList ? List(Array.from(entries, ([, value]) => value)) : new ImmutableMap(entries);
  }

  /** @param {any} key */
  #place(key) {
    return this instanceof ImmutableList ? Number(key) + (key < 0 ? this.size : 0) : key;
  }

  get size() {
    return this.#items.size;
  }
  count() {
    return this.size;
  }
  isEmpty() {
    return this.size === 0;
  }
  keys() {
    return this.#items.keys();
  }
  values() {
    return this.#items.values();
  }
  entries() {
    return this.#items.entries();
  }
  keySeq() {
    return List(this.keys());
  }
  valueSeq() {
    return List(this.values());
  }
  entrySeq() {
    return List(this.entries());
  }
  toList() {
    return this.valueSeq();
  }
  toObject() {
    return Object.fromEntries(this.#items);
  }
  toArray() {
    return [...this];
  }
  toString() {
    return JSON.stringify(this);
  }
  first() {
    return this.values().next().value;
  }
  last() {
    return [...this.values()].at(-1);
  }
  reverse() {
    return this.#like([...this.#items].reverse());
  }
  join(separator = ",") {
    return [...this.values()].join(separator);
  }
  [Symbol.iterator]() {
    return this instanceof ImmutableList ? this.values() : this.entries();
  }
  /** @returns {any} */
  toJSON() {
    return this instanceof ImmutableList ? this.toArray() : this.toObject();
  }
  /** @returns {any} */
  toJS() {
    return this.map((value) => (isImmutable(value) ? value.toJS() : value)).toJSON();
  }

  /** @param {any} key */
  has(key) {
    return this.#items.has(this.#place(key));
  }
  /** @param {Iterable<any>} path */
  hasIn(path) {
    return this.getIn(path, MISSING) !== MISSING;
  }
  /** @type {(key: any, fallback?: any) => any} */
  get(key, fallback) {
    return this.has(key) ? this.#items.get(this.#place(key)) : fallback;
  }
  /** @type {(key: any, value: any) => any} */
  set(key, value) {
    return this.#like(new NativeMap(this.#items).set(this.#place(key), value));
  }
  /** @type {(path: Iterable<any>, value: any) => any} */
  setIn(path, value) {
    return this.updateIn(path, () => value);
  }
  /** @type {(key: any, ...fallbackAndUpdater: any[]) => any} */
  update(key, ...rest) {
    return this.updateIn([key], ...rest);
  }
  /** @param {any} key */
  delete(key) {
    return this.filter((_, other) => other !== this.#place(key));
  }
  /** @param {any} key */
  remove(key) {
    return this.delete(key);
  }
  /** @param {any} value */
  includes(value) {
    return this.some((other) => is(other, value));
  }
  /** @type {(start?: number, end?: number) => any} */
  slice(start, end) {
    return this.#like([...this.#items].slice(start, end));
  }

  /** @param {Visitor} visit */
  map(visit) {
    return this.#like(Array.from(this.#items, ([key, value]) => [key, visit(value, key)]));
  }
  /** @param {Visitor} test */
  filter(test) {
    return this.#like([...this.#items].filter(([key, value]) => test(value, key)));
  }
  /** @param {Visitor} test */
  filterNot(test) {
    return this.filter((value, key) => !test(value, key));
  }
  /** @param {Visitor} test */
  find(test) {
    return [...this.#items].find(([key, value]) => test(value, key))?.[1];
  }
  /** @param {Visitor} test */
  some(test) {
    return [...this.#items].some(([key, value]) => test(value, key));
  }
  /** @param {Visitor} test */
  every(test) {
    return !this.some((value, key) => !test(value, key));
  }
  /** @param {Visitor} visit Returns `false` to stop. */
  forEach(visit) {
    this.some((value, key) => visit(value, key) === false);
  }
  sort(compare = ascending) {
    return this.sortBy((value) => value, compare);
  }

  /** @param {Visitor} rank */
  sortBy(rank, compare = ascending) {
    return this.#like([...this.#items].sort((a, b) => compare(rank(a[1], a[0]), rank(b[1], b[0]))));
  }

  /** @type {(step: (total: any, value: any, key: any) => any, ...initial: any[]) => any} */
  reduce(step, ...initial) {
    const entries = [...this.#items];
    const start = initial.length > 0 ? initial[0] : entries.shift()?.[1];
    return entries.reduce((total, [key, value]) => step(total, value, key), start);
  }

  /** @type {(path: Iterable<any>, fallback?: any) => any} */
  getIn(path, fallback) {
    /** @type {any} */
    let value = this;
    for (const key of path) {
      value = isImmutable(value) ? value.get(key, MISSING) : Object.hasOwn(value ?? {}, key) ? value[key] : MISSING;
    }
    return value === MISSING ? fallback : value;
  }

  /** @type {(path: Iterable<any>, ...fallbackAndUpdater: any[]) => any} */
  updateIn([key, ...deeper], ...rest) {
    if (deeper.length === 0) return this.set(key, rest.at(-1)(this.get(key, rest.at(-2))));
    const inner = this.get(key);
    return this.set(key, (isImmutable(inner) ? inner : Map(inner)).updateIn(deeper, ...rest));
  }

  /** @type {(other: any) => boolean} */
  equals(other) {
    const isAlike = isImmutable(other) && other.constructor === this.constructor && other.size === this.size;
    return isAlike && this.every((value, key) => is(value, other.get(key, MISSING)));
  }
}
Object.setPrototypeOf(Collection.prototype, strict("Immutable's Collection", {}));

class ImmutableMap extends Collection {
  /** @param {any[]} others */
  merge(...others) {
    return Map([this, ...others].flatMap((other) => [...Map(other)]));
  }
}

class ImmutableList extends Collection {
  /** @param {any[]} values */
  push(...values) {
    return List([...this, ...values]);
  }
  /** @param {any[]} others */
  concat(...others) {
    return List(this.toArray().concat(...others.map((it) => (List.isList(it) ? [...it] : it))));
  }
  /** @param {any} value */
  indexOf(value) {
    return this.toArray().findIndex((other) => is(other, value));
  }
}

/** @param {any} [content] An object, or pairs. */
export function Map(content) {
  return new ImmutableMap(isPlainObject(content) ? Object.entries(content) : (content ?? []));
}
Map.isMap = (/** @type {unknown} */ value) => value instanceof ImmutableMap;

/** @param {any} [values] */
export function List(values) {
  return new ImmutableList(typeof values === "function" ? values : [...(values ?? [])].entries());
}
List.isList = (/** @type {unknown} */ value) => value instanceof ImmutableList;

export const OrderedMap = Map;

/** @type {(value: unknown) => value is Collection} */
export const isImmutable = (value) => value instanceof Collection;

/** @type {(a: any, b: any) => boolean} */
export const is = (a, b) => Object.is(a, b) || (isImmutable(a) && a.equals(b));

/** @type {(value: any) => any} */
export function fromJS(value) {
  if (Array.isArray(value)) return List(value).map(fromJS);
  return isPlainObject(value) ? Map(value).map(fromJS) : value;
}

export default strict("Im", { Map, OrderedMap, List, fromJS, is, isImmutable });
