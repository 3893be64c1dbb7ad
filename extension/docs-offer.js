// Offers Speclens on a docs page, or opens it there. WASM cannot run under every page's CSP, so Rust's part, which is
// to read the settings and to find the spec, is in the background.

/** How long a viewer is given to load its spec, before the page is read as it is. */
const LOADING_MILLISECONDS = 5000;
const LOADED = ".swagger-ui .info, .redoc-wrap, .scalar-api-reference, rapi-doc, elements-api";

/** @type {Promise<string> | undefined} The `docsPages` option, or what the viewer page asked for this visit. */
let mode;
/** @type {HTMLElement | undefined} */
let offer;
let isDismissed = false;
let hasTriedToOpen = false;

/**
 * @param {boolean} isFound Whether the page now shows a viewer or a spec.
 * @param {typeof prepareMove} prepare
 */
export async function update(isFound, prepare) {
  mode ??= chrome.runtime.sendMessage({ docsPage: "mode" }).catch(() => "off");
  const wanted = await mode;
  const [navigation] = performance.getEntriesByType("navigation");
  // Whoever reloads this page or comes back to it has chosen to see it.
  const isFirstVisit = Reflect.get(navigation ?? {}, "type") === "navigate";
  if (isFound && !hasTriedToOpen && (wanted === "reopen" || (wanted === "open" && isFirstVisit))) {
    hasTriedToOpen = true;
    await loaded();
    if ((await open(prepare, false).catch(String)) === "moved") return;
  }
  if (!isFound || isDismissed || wanted === "off") offer?.remove();
  else if (!offer?.isConnected) document.documentElement.append((offer ??= createOffer(prepare)));
}

async function loaded() {
  const deadline = performance.now() + LOADING_MILLISECONDS;
  while (!document.querySelector(LOADED) && performance.now() < deadline) {
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

/**
 * The facts come back to this document and leave from it, so that the browser vouches for whose they are.
 * @param {typeof prepareMove} prepare
 * @param {boolean} isClick
 */
async function open(prepare, isClick) {
  const move = prepare();
  const facts = await chrome.runtime.sendMessage({ docsPage: "read" });
  return move([facts ?? ""], isClick, true);
}

/** @param {typeof prepareMove} prepare */
function createOffer(prepare) {
  const box = styled(
    "div",
    `position: fixed; z-index: 2147483647; right: 16px; bottom: 16px; display: flex;
    border-radius: 8px; background: #4338ca; box-shadow: 0 2px 10px rgb(0 0 0 / 30%)`,
  );
  box.dataset.part = "speclens-offer";
  box.setAttribute("role", "status");
  const openButton = button("open-in-speclens", "Open in Speclens", async () => {
    const verdict = await open(prepare, true).catch(String);
    if (verdict === "raw") openButton.textContent = "No spec was found here. Try again";
    else if (verdict !== "moved") openButton.textContent = `Could not open it: ${verdict}`;
  });
  const dismissButton = button("dismiss-offer", "×", () => {
    isDismissed = true;
    box.remove();
  });
  dismissButton.setAttribute("aria-label", "Dismiss the offer of Speclens");
  box.append(openButton, dismissButton);
  return box;
}

/**
 * @param {string} action
 * @param {string} text
 * @param {() => void} onClick
 */
function button(action, text, onClick) {
  const element = styled(
    "button",
    `padding: 9px 12px; color: #fff; font: 600 13px system-ui, sans-serif;
    cursor: pointer; outline: revert`,
  );
  element.dataset.action = action;
  element.textContent = text;
  element.addEventListener("click", (event) => event.isTrusted && onClick());
  return element;
}

/**
 * A style sheet would need the leave of the page's CSP, and the page's own rules would reach in.
 * @param {string} name
 * @param {string} style
 */
function styled(name, style) {
  const element = document.createElement(name);
  element.style.cssText = `all: initial; ${style}`;
  return element;
}
