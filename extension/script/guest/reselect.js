import { is } from "./immutable.js";

/**
 * Inputs are compared by value, because state is copied on its way from the viewer.
 * @param {any[]} parts Input selectors, then the function that combines them. Alone, that function gets the state.
 */
export function createSelector(...parts) {
  const combine = parts.pop();
  const selectors = parts.flat();
  /** @type {{ inputs: unknown[], result: unknown } | undefined} */
  let last;
  return (/** @type {unknown[]} */ ...values) => {
    const inputs = selectors.length > 0 ? selectors.map((select) => select(...values)) : values;
    if (last?.inputs.length !== inputs.length || !last.inputs.every((input, index) => is(input, inputs[index]))) {
      last = { inputs, result: combine(...inputs) };
    }
    return last.result;
  };
}
