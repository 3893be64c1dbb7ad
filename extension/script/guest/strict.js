// Makes anything that is not provided fail with its name, where JavaScript would only say "not a function".

/** Names that the language itself looks for on any object. */
const PROBED = ["then", "toJSON"];

/** @param {string} name */
export function unsupported(name) {
  return new TypeError(`${name} is not available to Speclens plugins.`);
}

/**
 * @template {object} T
 * @param {string} owner
 * @param {T} members
 * @returns {T}
 */
export function strict(owner, members) {
  return new Proxy(members, {
    get(target, key, receiver) {
      if (typeof key === "symbol" || key in target || PROBED.includes(key)) return Reflect.get(target, key, receiver);
      throw unsupported(`${owner}.${key}`);
    },
  });
}

/**
 * @param {any} value
 * @returns {value is Record<string, any>}
 */
export function isPlainObject(value) {
  return typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}
