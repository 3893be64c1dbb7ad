// Run among a docs page's own scripts when it is opened in Speclens. Collects what its viewer shows; Rust decides what
// to use. Its last expression is its result. It shares the page's globals, so it declares none.
/* global ui, __redoc_state */

(() => {
  const MAX_SETTING_LENGTH = 100_000;
  const VIEWERS = {
    swaggerUi: ".swagger-ui, #swagger-ui",
    redoc: "redoc, .redoc-wrap, #redoc-container",
    rapiDoc: "rapi-doc",
    elements: "elements-api",
    scalar: "#api-reference, .scalar-app, .scalar-api-reference, script[src*='scalar']",
  };

  /** @type {(read: () => any) => any} A page may have none of what is asked for. */
  const attempt = (read) => {
    try {
      return read();
    } catch {
      return undefined;
    }
  };
  /** @type {(spec: unknown) => string} */
  const asText = (spec) =>
    typeof spec === "string" ? spec : Object.keys(spec ?? {}).length ? JSON.stringify(spec, null, 2) : "";
  /** @type {(object: object | undefined) => object} Without functions, and without what is too large or refers to itself. */
  const plain = (object) => {
    const isPlain = (/** @type {[string, unknown]} */ [name, value]) =>
      name !== "spec" && attempt(() => JSON.stringify(value).length) < MAX_SETTING_LENGTH;
    return Object.fromEntries(Object.entries(object ?? {}).filter(isPlain));
  };

  // @ts-expect-error -- the name that most pages give their Swagger UI, often with `const`.
  const swaggerUi = attempt(() => ui);
  const config = attempt(() => swaggerUi.getConfigs());
  const url = String(attempt(() => swaggerUi.specSelectors.url()) ?? "");
  const inlineSpecs = [
    // With both, Swagger UI shows `spec`, and `url` is only the base of its references.
    () => (config.urls?.length ? "" : config.spec),
    () => (/^(blob|data):|^$/.test(url) ? swaggerUi.specSelectors.specStr() : ""),
    // @ts-expect-error -- what Redoc's static pages hold.
    () => __redoc_state.spec.data,
    () => Reflect.get(document.querySelector("elements-api") ?? {}, "apiDescriptionDocument"),
    () => document.querySelector("elements-api")?.getAttribute("apidescriptiondocument"),
    () => document.querySelector("script#api-reference:not([data-url])")?.textContent?.trim(),
    () => JSON.parse(document.querySelector("#api-reference")?.getAttribute("data-configuration") ?? "").content,
  ];

  return JSON.stringify(
    {
      viewer: Object.entries(VIEWERS).find(([, selector]) => document.querySelector(selector))?.[0],
      inline: inlineSpecs.map((read) => attempt(() => asText(read()))).find(Boolean),
      url,
      openOperation: document.querySelector(".swagger-ui .opblock.is-open")?.id,
      config: plain(config),
      oauthClient: plain(attempt(() => swaggerUi.authSelectors.getConfigs())),
    },
    (_, value) => (typeof value === "string" ? value.toWellFormed() : value),
  );
})();
