// Elements, component classes and hooks. The viewer does the reconciling, and asks an `Instance` to render.

import { strict, unsupported } from "./strict.js";

/** @typedef {Record<string, any>} Props */

const UNSUPPORTED_METHODS = ["componentWillMount", "componentWillReceiveProps", "getSnapshotBeforeUpdate"];
const UNSUPPORTED_STATICS = ["contextType", "getDerivedStateFromError", "getDerivedStateFromProps"];

/** @type {Instance | undefined} */
let rendering;
/** @type {WeakMap<Component, Instance>} */
const instances = new WeakMap();

export const Fragment = Symbol("Fragment");

export class Element {
  /** @param {any} type @param {string | null} key @param {Props} props */
  constructor(type, key, props) {
    this.type = type;
    this.key = key;
    this.props = props;
  }
}

/** @type {(type: any, config?: Props | null, ...children: unknown[]) => Element} */
export function createElement(type, config, ...children) {
  if (type !== Fragment && typeof type !== "string" && typeof type !== "function") {
    throw new TypeError(`createElement needs a tag name or a component, and got ${String(type)}.`);
  }
  const { key, ref, ...props } = config ?? {};
  if (ref) throw unsupported("The ref prop");
  if (children.length > 0) props.children = children.length === 1 ? children[0] : children;
  return new Element(type, key == null ? null : String(key), props);
}

/** @type {(element: Element, config?: Props | null, ...children: unknown[]) => Element} */
export const cloneElement = ({ type, key, props }, config, ...children) =>
  createElement(type, { key, ...props, ...config }, ...children);

export const isValidElement = (/** @type {unknown} */ value) => value instanceof Element;

/** Skipping a render is only an optimisation, so `memo` and `PureComponent` never do. */
export const memo = (/** @type {unknown} */ component) => component;

export class Component {
  /** @param {Props} props */
  constructor(props) {
    this.props = props;
  }

  /** @type {(change: Props | Function | null, done?: () => void) => void} */
  setState(change, done) {
    instances.get(this)?.changes.push(change);
    this.forceUpdate(done);
  }

  /** @param {() => void} [done] */
  forceUpdate(done) {
    if (done) instances.get(this)?.effects.push(done);
    instances.get(this)?.invalidate();
  }
}

export const PureComponent = Component;

/** @type {(reduce: Function, initial: any, initialize?: Function) => [any, (action: any) => void]} */
export function useReducer(reduce, initial, initialize) {
  const [hook, { invalidate }] = nextHook();
  hook.reduce = reduce;
  if (!hook.dispatch) {
    hook.value = initialize ? initialize(initial) : initial;
    hook.dispatch = (/** @type {any} */ action) => {
      const before = hook.value;
      hook.value = hook.reduce(before, action);
      if (!Object.is(before, hook.value)) invalidate();
    };
  }
  return [hook.value, hook.dispatch];
}

/** @param {any} [initial] */
export function useState(initial) {
  /** @type {(before: any, next: any) => any} */
  const apply = (before, next) => (typeof next === "function" ? next(before) : next);
  return useReducer(apply, initial, () => apply(undefined, initial));
}

/** @type {(compute: () => any, dependencies?: unknown[]) => any} */
export function useMemo(compute, dependencies) {
  const [hook] = nextHook();
  if (takeChange(hook, dependencies)) hook.value = compute();
  return hook.value;
}

/** @type {(callback: Function, dependencies?: unknown[]) => Function} */
export const useCallback = (callback, dependencies) => useMemo(() => callback, dependencies);

export const useRef = (/** @type {unknown} */ current) => useMemo(() => ({ current }), []);

/** @type {(effect: () => unknown, dependencies?: unknown[]) => void} */
export function useEffect(effect, dependencies) {
  const [hook, instance] = nextHook();
  if (!takeChange(hook, dependencies)) return;
  instance.effects.push(() => {
    hook.cleanUp?.();
    const result = effect();
    hook.cleanUp = typeof result === "function" ? result : undefined;
  });
}

export default strict("React", {
  ...{ createElement, cloneElement, isValidElement, memo, Component, PureComponent, Fragment },
  ...{ useCallback, useEffect, useMemo, useReducer, useRef, useState },
});

/** One component on the page. */
export class Instance {
  /** @type {Props[]} */ hooks = [];
  /** @type {any[]} */ changes = [];
  /** @type {(() => void)[]} */ effects = [];
  /** @type {any} The object of a class component. */ object;
  hookCount = 0;

  /** @param {any} type @param {() => void} invalidate */
  constructor(type, invalidate) {
    this.type = type;
    this.invalidate = invalidate;
  }

  /** @param {Props} props */
  render(props) {
    for (const [name, value] of Object.entries(this.type.defaultProps ?? {})) {
      if (props[name] === undefined) props[name] = value;
    }
    if (this.type.prototype instanceof Component) return this.#renderClass(props);
    const outer = rendering;
    [rendering, this.hookCount] = [this, 0];
    try {
      return this.type(props);
    } finally {
      rendering = outer;
    }
  }

  commit() {
    for (const effect of this.effects.splice(0)) effect();
  }

  unmount() {
    this.object?.componentWillUnmount?.();
    for (const hook of this.hooks) hook.cleanUp?.();
  }

  /** @param {Props} props */
  #renderClass(props) {
    const isNew = !this.object;
    const object = (this.object ??= new this.type(props));
    if (isNew) {
      const lacking = UNSUPPORTED_METHODS.find((it) => it in object || `UNSAFE_${it}` in object);
      const name = lacking ?? UNSUPPORTED_STATICS.find((it) => it in this.type);
      if (name) throw unsupported(name);
      instances.set(object, this);
    }
    const before = [object.props, object.state];
    object.props = props;
    for (const change of this.changes.splice(0)) {
      object.state = { ...object.state, ...(typeof change === "function" ? change(object.state, props) : change) };
    }
    const after = isNew ? object.componentDidMount : object.componentDidUpdate;
    if (after) this.effects.push(() => after.apply(object, isNew ? [] : before));
    return object.render();
  }
}

/** @returns {[Props, Instance]} */
function nextHook() {
  if (!rendering) throw new Error("Hooks can be called only while a function component renders.");
  return [(rendering.hooks[rendering.hookCount++] ??= {}), rendering];
}

/** @type {(hook: Props, dependencies?: unknown[]) => boolean} */
function takeChange(hook, dependencies) {
  const before = hook.dependencies;
  hook.dependencies = dependencies;
  return !before || !dependencies || dependencies.some((value, index) => !Object.is(value, before[index]));
}
