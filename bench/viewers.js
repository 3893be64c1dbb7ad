// How each viewer is started, and how to tell from its DOM what it shows. The peers have their fastest settings.

import { readFileSync } from "node:fs";
import { join } from "node:path";

import { readManifest, ROOT } from "../tests/e2e/support/launch.js";

const PACKAGES = join(ROOT, "bench/node_modules");

/**
 * `html` is the page for a spec's URL; Speclens has none, as it opens on the URL itself. `firstScreen` matches a listed
 * tag or operation, inside `shadowHost` if there is one. `controls` are the selectors for the interactions.
 */
export const VIEWERS = {
  speclens: {
    title: "Speclens",
    firstScreen: 'html[data-speclens="ready"] :is([data-tag], [data-operation])',
    finished: '[data-part="problems-summary"][data-state="done"]',
    controls({ method, path }) {
      const section = `[data-operation="${method.toUpperCase()} ${path}"]`;
      return {
        toggle: `${section} [aria-expanded]`,
        opened: `${section} [data-part="response-example"]`,
        body: `${section} [data-part="request-body"]`,
        search: '[data-part="search"]',
        found: '[data-part="search-results"] [role="option"]',
      };
    },
  },
  swagger: {
    title: "Swagger UI",
    package: "swagger-ui-dist",
    html(url, { interactive }) {
      const settings = interactive
        ? { filter: true, tryItOutEnabled: true }
        : { docExpansion: "none", defaultModelsExpandDepth: -1 };
      return `<link rel="stylesheet" href="/npm/swagger-ui-dist/swagger-ui.css"><div id="app"></div>
        <script src="/npm/swagger-ui-dist/swagger-ui-bundle.js"></script>
        <script>SwaggerUIBundle(${JSON.stringify({ url, dom_id: "#app", validatorUrl: null, ...settings })})</script>`;
    },
    firstScreen: ".opblock-tag",
    controls({ method, path }) {
      const section = `.opblock-${method}:has([data-path="${path}"])`;
      return {
        toggle: `${section} .opblock-summary-method`,
        opened: `${section} .responses-wrapper .highlight-code`,
        body: `${section} textarea.body-param__text`,
        search: ".operation-filter-input",
      };
    },
  },
  scalar: {
    title: "Scalar",
    package: "@scalar/api-reference",
    html(url) {
      const settings = {
        url,
        agent: { disabled: true },
        hideModels: true,
        showDeveloperTools: "never",
        telemetry: false,
        withDefaultFonts: false,
      };
      return `<div id="app"></div><script type="module">
        import { createApiReference } from "/npm/@scalar/api-reference/dist/browser/standalone.esm.js";
        createApiReference("#app", ${JSON.stringify(settings)})</script>`;
    },
    firstScreen: '[data-sidebar-id*="/tag/"], [data-sidebar-id*="/GET/"]',
  },
  redoc: {
    title: "Redoc",
    package: "redoc",
    html: (url) => `<redoc spec-url="${url}" disable-telemetry="true"></redoc>
      <script type="module" src="/npm/redoc/bundles/redoc.standalone.js"></script>`,
    firstScreen: '[data-component-name="Menu/MenuItem"]',
  },
  rapidoc: {
    title: "RapiDoc",
    package: "rapidoc",
    html: (url) => `<script type="module" src="/npm/rapidoc/dist/rapidoc-min.js"></script>
      <rapi-doc spec-url="${url}" render-style="focused" load-fonts="false"></rapi-doc>`,
    shadowHost: "rapi-doc",
    firstScreen: ".nav-bar-tag, .nav-bar-path",
  },
};

export function serveViewers(server) {
  server.folder("/npm/", PACKAGES);
}

export function versionOf(name) {
  const own = VIEWERS[name].package;
  return (own ? JSON.parse(readFileSync(join(PACKAGES, own, "package.json"))) : readManifest("chrome")).version;
}
