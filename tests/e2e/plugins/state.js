// State plugins, fn, rootInjects and afterLoad. `state-user.js` uses and wraps all of them from another engine.

import React from "react";
import { createSelector } from "reselect";

const h = React.createElement;

export default [
  () => ({
    statePlugins: {
      tally: {
        actions: {
          add: (amount) => ({ type: "TALLY_ADD", payload: amount }),
          addLater: async (amount) => ({ type: "TALLY_ADD", payload: await amount }),
          addTwice: (amount) => (system) => [1, 2].forEach(() => system.tallyActions.add(amount)),
        },
        reducers: { TALLY_ADD: (state, { payload }) => state.set("total", state.get("total", 0) + payload) },
        selectors: { total: createSelector((state) => state.get("total", 0)) },
      },
    },
    components: { Amount: ({ value, children }) => h("span", { id: "amount" }, value, children) },
    fn: { pad: (text) => `[${text}]` },
    rootInjects: { unit: "kg" },
    afterLoad(system) {
      this.rootInjects = this.rootInjects || {};
      this.rootInjects.add = system.tallyActions.add;
    },
  }),
  {
    components: {
      Logo: () =>
        h("img", {
          id: "logo",
          alt: "Own",
          height: "20",
          src: "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg'/%3E",
        }),
    },
  },
  { components: { Download: () => null, Models: () => null } },
];
