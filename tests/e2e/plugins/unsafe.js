// Asks for what the allow-list and the sandbox refuse.

import React from "react";

const h = React.createElement;
const REACH = [
  "window",
  "document",
  "fetch",
  "XMLHttpRequest",
  "chrome",
  "browser",
  "localStorage",
  "WebAssembly",
  "callHost",
];

export default ({ pluginSettings: { elsewhere } }) => ({
  components: {
    info: () =>
      h(
        "div",
        { id: "output", onclick: "alert(1)", dangerouslySetInnerHTML: { __html: "<b>" } },
        h("script", null, "alert(1)"),
        h("iframe", { src: elsewhere }),
        h("a", { href: "javascript:alert(1)" }, "<b>text</b>"),
        h(
          "p",
          { style: { color: "red", position: "fixed", background: `url(${elsewhere}/a)` } },
          REACH.filter((name) => name in globalThis).length,
        ),
        h("img", { src: `${elsewhere}/b`, alt: "chart" }),
      ),
  },
});
