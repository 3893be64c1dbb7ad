/* global SwaggerUI */
import React from "react";

const h = React.createElement;
const caught = [];

function Broken() {
  throw new Error("no luck");
}

export const config = {
  presets: [SwaggerUI.presets.apis],
  plugins: [
    (system) => ({
      fn: { componentDidCatch: (error, info) => caught.push(`${error.message}:${info.componentStack.match(/\w+$/)}`) },
      components: {
        Own: Broken,
        Fallback: ({ name }) =>
          h("p", { className: "own-fallback" }, `${name} fell: ${caught.some((it) => it === `no luck:${name}`)}`),
        Logo: Broken,
        info: ({ getComponent }) => [h("p", { id: "kept" }, "kept"), h(getComponent("Own")), h(Guarded)],
      },
      afterLoad() {
        Guarded = system.fn.withErrorBoundary(Broken);
      },
    }),
    SwaggerUI.plugins.SafeRender({ componentList: ["Own"] }),
  ],
};

let Guarded;
