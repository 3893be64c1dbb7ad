// Runs in every HTML page, and does no more than look for another viewer, or a code host's view of a spec.
/* global prepareMove */

if (/html/.test(document.contentType)) watchForViewer();

function watchForViewer() {
  const VIEWERS = `.swagger-ui, #swagger-ui, redoc, .redoc-wrap, #redoc-container, rapi-doc, elements-api,
    script#api-reference, .scalar-app, .scalar-api-reference, script[src*="@scalar/api-reference"]`;
  /** A page that is drawn by its scripts gets this long after it loads or moves. */
  const DRAWING_MILLISECONDS = 1500;
  /** @type {Promise<typeof import("./docs-offer.js") | undefined> | undefined} */
  let offer;

  const isFileView = () =>
    /\/blob\/.+\.(json|ya?ml)$/.test(location.pathname) &&
    /\b(openapi|swagger)\\?["']?\s*:\s*\\?["']?[23]\.\d/.test(document.body?.textContent ?? "");
  const check = async () => {
    const isFound = document.querySelector(VIEWERS) !== null || isFileView();
    // Firefox fails the import when the page is left meanwhile.
    if (isFound) offer ??= import(chrome.runtime.getURL("docs-offer.js")).catch(() => undefined);
    (await offer)?.update(isFound, prepareMove);
  };
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  const checkSoon = () => {
    clearTimeout(timer);
    // After an update of the extension, this script stays in the page, but can do nothing.
    timer = setTimeout(() => chrome.runtime?.id && check(), DRAWING_MILLISECONDS);
  };
  document.addEventListener("DOMContentLoaded", check, { once: true });
  addEventListener("load", checkSoon, { once: true });
  Reflect.get(window, "navigation")?.addEventListener("currententrychange", checkSoon);
}
