// When the extension is updated, reloaded or turned off, a viewer in a spec's own page can no longer send or save. This
// says so. It cannot be Rust: Firefox ends all of the extension's code in the page, and without notice.

const POLL_MILLISECONDS = 1000;
const INPUT_EVENTS = ["click", "submit", "keydown", "beforeinput"];

export function watchConnection() {
  if (chrome.runtime.getURL("").startsWith("moz-extension:")) showOnceStylesGo();
  else showOnceContextGoes();
}

/** Chromium lets the script run on without `runtime.id`. A port would tell sooner, but would keep waking the worker. */
function showOnceContextGoes() {
  const notice = createNotice();
  notice.reload.addEventListener("click", () => location.reload());
  const check = () => {
    if (chrome.runtime?.id || notice.root.isConnected) return;
    // A modal dialog would cover the notice and block its button.
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    document.documentElement.append(notice.root);
  };
  setInterval(check, POLL_MILLISECONDS);
  const intercept = (/** @type {Event} */ event) => {
    check();
    if (notice.root.isConnected && event.target !== notice.reload) event.stopPropagation();
  };
  for (const type of INPUT_EVENTS) addEventListener(type, intercept, { capture: true });
}

/** Firefox takes back the styles that an extension inserted. The notice is in the page already, hidden by such a style. */
async function showOnceStylesGo() {
  // The message starts the background, which must not slow the first screen. A hidden tab draws no frames.
  await new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, POLL_MILLISECONDS);
  });
  if (!(await chrome.runtime.sendMessage({ markConnected: true }).catch(() => false))) return;
  const notice = createNotice();
  // A function of the page's own outlives the extension's.
  const { history } = /** @type {any} */ (window).wrappedJSObject;
  /** @type {any} */ (notice.reload).wrappedJSObject.onclick = history.go.bind(history, 0);
  document.documentElement.append(notice.root);
}

/** It belongs outside the body, whose content a restart replaces. */
function createNotice() {
  const root = element("div", "sl-root sl-disconnected");
  root.dataset.part = "disconnected";
  root.ariaLive = "assertive";
  const card = root.appendChild(element("div", "sl-disconnected-card"));
  const words = element("p", "", " You can still read and copy what is here, but nothing else works until you reload.");
  words.prepend(element("strong", "", "Speclens was updated or turned off."));
  const reload = element("button", "sl-button sl-primary", "Reload");
  reload.dataset.action = "reload-page";
  card.append(words, reload);
  return { root, reload };
}

/**
 * As in `failure.js`. In Chromium, a module that a content script loads cannot import another by a relative path.
 * @param {string} name
 * @param {string} className
 */
function element(name, className, textContent = "") {
  return Object.assign(document.createElement(name), { className, textContent });
}
