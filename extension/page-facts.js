// Run in a tab when the popup opens. Collects what could point to a spec; Rust decides what does.
// Its last expression is its result. It shares the page's globals, so it declares none.
/* global ui */

(() => {
  const MAX_ITEMS = 5000;
  const MAX_SCRIPT_LENGTH = 50_000;

  /** @param {string} selector */
  const all = (selector) => [...document.querySelectorAll(selector)].slice(0, MAX_ITEMS);

  /** @type {(element: Element, ...names: string[]) => string} */
  const attribute = (element, ...names) => names.map((name) => element.getAttribute(name)).find(Boolean) ?? "";

  /** @returns {{ url: string, text: string }[]} */
  function swaggerUiSpecs() {
    const shown = [
      ...all(".swagger-ui .download-url-wrapper option").map((option) => [
        attribute(option, "value"),
        option.textContent,
      ]),
      ...all(".swagger-ui .info a.link:has(.url)").map((link) => [attribute(link, "href"), ""]),
    ];
    try {
      // @ts-expect-error -- the name that most pages give their Swagger UI, often with `const`.
      const [{ urls, spec }, url] = [ui.getConfigs(), ui.specSelectors?.url() || ui.getConfigs().url];
      // Beside a spec in the page, `url` is only the base of its references.
      if (!urls && Object.keys(spec ?? {}).length > 0) return [];
      shown.unshift(...(urls ?? [{ url }]).map((/** @type {any} */ entry) => [entry.url, entry.name]));
    } catch {
      // No Swagger UI goes by that name.
    }
    return shown.map(([url, text]) => ({ url: String(url ?? ""), text: String(text ?? "") }));
  }

  return JSON.stringify(
    {
      base: document.baseURI,
      isText: !/html|xml|pdf|^(image|audio|video)\//.test(document.contentType),
      links: all("link[href], a[href]").map((link) => ({
        url: attribute(link, "href"),
        rel: attribute(link, "rel"),
        text: (link.textContent || attribute(link, "title")).trim().slice(0, 200),
      })),
      swaggerUi: swaggerUiSpecs(),
      elements: all("[spec-url], [apidescriptionurl], #api-reference, [data-configuration]").map((element) => ({
        tag: element.localName,
        url: attribute(element, "spec-url", "apidescriptionurl", "data-url"),
        configuration: attribute(element, "data-configuration").slice(0, MAX_SCRIPT_LENGTH),
      })),
      scripts: all("script:not([src])")
        .slice(0, 50)
        .map((script) => (script.textContent ?? "").slice(0, MAX_SCRIPT_LENGTH)),
      fetched: performance
        .getEntriesByType("resource")
        .filter((entry) => "initiatorType" in entry && /^(fetch|xmlhttprequest)$/.test(String(entry.initiatorType)))
        .map((entry) => entry.name),
      hasViewer: all(".swagger-ui, .redoc-wrap, .scalar-app, rapi-doc, elements-api").length > 0,
    },
    (_, value) => (typeof value === "string" ? value.toWellFormed() : value),
  );
})();
