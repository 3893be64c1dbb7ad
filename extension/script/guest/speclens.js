// The `system` object. The viewer supplies most of its members; these few must live in the engine.

import Im from "./immutable.js";
import React from "./react.js";
import { strict } from "./strict.js";

/** @type {Record<string, any>} */
export const system = strict("system", { React, Im, getSystem: () => system });

/** @param {{ componentList?: string[], fullOverride?: boolean }} [safeRender] */
export const SafeRender = (safeRender = {}) => ({ safeRender });
