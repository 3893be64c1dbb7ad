// JSON formatter extensions rebuild the very pages that Speclens does, before or after it. This keeps the viewer in the
// page, their elements out of sight and their styles off it. Where there is no formatter, it changes nothing.

/** Another script that also insists on its own content must not freeze the tab. */
const MAX_RESTORATIONS = 100;
/** What a browser puts in the body of a text. */
const BROWSERS_OWN = "pre:not([hidden], [style*='display']), .json-formatter-container:empty";

/**
 * Call it before the viewer is drawn. Gives a function that ends it.
 * @param {HTMLLinkElement} sheet The viewer's.
 */
export function resistFormatters(sheet) {
  const html = document.documentElement;
  /** @type {Element | undefined} */
  let root;
  /** @type {HTMLStyleElement | undefined} */
  let shield;
  let hasMetFormatter = !isAsTheBrowserMadeIt();
  let isInUse = false;
  let restorations = 0;

  const observer = new MutationObserver((changes) => {
    // A viewer that restarts, and the page for a crash, each bring a new root.
    const added = changes.flatMap((change) => (change.target.nodeName === "BODY" ? Array.from(change.addedNodes) : []));
    root = added.filter((node) => node instanceof Element).findLast((node) => node.matches(".sl-root")) ?? root;
    if (root) restore(root);
    else hasMetFormatter ||= !isAsTheBrowserMadeIt();
    // Either may be new.
    observeBodyAndHead();
  });
  const observeBodyAndHead = () => {
    for (const parent of [html, document.head, document.body]) {
      if (parent) observer.observe(parent, { childList: true });
    }
  };

  /** @param {Element} viewer */
  const restore = (viewer) => {
    if (!document.body) html.append(document.createElement("body"));
    const isDisplaced = viewer.parentNode !== document.body;
    // What appears once the user is at work is more likely a password manager's menu.
    const foreign = isDisplaced || !isInUse ? foreignElements() : [];
    hasMetFormatter ||= isDisplaced || foreign.length > 0;
    if (!hasMetFormatter || restorations >= MAX_RESTORATIONS) return;
    for (const element of foreign) element.setAttribute("data-speclens-foreign", "");
    shield ??= createShield(sheet.href);
    const missing = [sheet, shield].filter((styles) => !styles.isConnected);
    if (isDisplaced || missing.length > 0) restorations++;
    html.append(...missing);
    if (isDisplaced) document.body.prepend(viewer);
  };

  observeBodyAndHead();
  for (const type of ["pointerdown", "keydown"]) {
    addEventListener(type, () => (isInUse = true), { capture: true, once: true });
  }
  return () => observer.disconnect();
}

function isAsTheBrowserMadeIt() {
  const children = Array.from(document.body?.children ?? []);
  const hasOwnText = children[0]?.localName === "pre" && children[0].firstChild instanceof Text;
  return hasOwnText && children.every((child) => child.matches(BROWSERS_OWN)) && !document.querySelector("style");
}

function foreignElements() {
  return Array.from(
    document.querySelectorAll(":root > :not(head, body, link, style, p, .sl-root), body > :not(.sl-root)"),
  );
}

/**
 * A formatter's styles may be injected by the browser, where no script can remove them. So they are outranked: all is
 * reset with the weight of an ID, and the viewer's rules are repeated with that much added to each.
 * @param {string} address Of the viewer's styles.
 */
function createShield(address) {
  const shield = document.createElement("style");
  const fill = (/** @type {string} */ rules) => {
    shield.textContent = `
      :root, :root > body { all: revert !important; display: block !important; margin: 0 !important; }
      :root > body { font-size: 0 !important; }
      :is(:root, :root > body)::before, :is(:root, :root > body)::after { content: none !important; }
      [data-speclens-foreign]:not(#_) { display: none !important; }
      :root:not(#_) {
        :where(.sl-root, .sl-root :not(svg, svg *)) { all: revert; }
        ${rules}
      }`;
  };
  fetch(address)
    .then((response) => response.text())
    .then(fill);
  return shield;
}
