// Replaces the spec on a click. It keeps state in every place where a plugin can, and holds on to the system's functions.

import React from "react";

let swaps = 0;

export default ({ specActions: { updateSpec }, specSelectors, getComponent, fn }) => {
  const Logo = getComponent("Logo");
  const Guarded = fn.withErrorBoundary(() => React.createElement("i", { id: "guarded" }, "guarded"));
  let loads = 0;
  return {
    afterLoad: () => loads++,
    statePlugins: {
      tally: {
        actions: { add: () => ({ type: "ADD" }) },
        reducers: { ADD: (state) => state.set("count", state.get("count", 0) + 1) },
        selectors: { count: (state) => state.get("count", 0) },
      },
    },
    wrapComponents: {
      Download: (Original, system) => {
        let clicks = 0;
        const swap = () => {
          clicks++;
          system.tallyActions.add();
          updateSpec(specSelectors.specStr().replace(/Version \d+/, `Version ${++swaps}`));
        };
        return () => [
          React.createElement("button", { id: "swap", onClick: swap }, "Swap"),
          React.createElement("b", { id: "counts" }, `${loads} ${clicks} ${system.tallySelectors.count()}`),
          React.createElement("span", { id: "logo" }, React.createElement(Logo)),
          React.createElement(Guarded),
          React.createElement(Original),
        ];
      },
    },
  };
};
