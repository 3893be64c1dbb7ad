// Runs at the start of every page, and leaves at once unless the browser is about to show the page as text.
/* global SpecSigns */

if (/^(?!.*(?:html|xml|css))(?:text\/|.*(?:json|yaml|javascript))/.test(document.contentType)) {
  // After an update, Firefox runs this in the pages that are open. There the text has made way for the old viewer.
  if (!document.querySelector(".sl-root")) watchText();
}

/** Keeps the text from being laid out, which takes seconds for a large file, until it is known not to be a spec. */
function watchText() {
  const signs = new SpecSigns();
  /** @type {ReturnType<typeof prepareHere> | undefined} */
  let render;
  /** @type {string} What the popup is told when the page has no hook. */
  let verdict = "raw";
  /** @type {Text | undefined} */
  let node;
  let offset = 0;
  /** @type {Element | undefined} The parser goes on filling it, wherever a JSON formatter puts it. */
  let holder;
  /** @type {string[]} The whole text, taken before a formatter's script runs. */
  let pieces = [];

  const scan = () => {
    if (!holder?.firstChild) [holder, node] = [findText() ?? holder, undefined];
    for (let next = node ?? holder?.firstChild; next instanceof Text; next = next.nextSibling) {
      if (next !== node) [node, offset] = [next, 0];
      // Past the first sign, only the length matters, and a piece is not worth copying.
      if (signs.likely) signs.length += next.length - offset;
      else signs.read(next.substringData(offset, next.length - offset));
      offset = next.length;
    }
    if (signs.likely) render ??= canRunHere() ? prepareHere() : prepareMove();
  };
  const update = (/** @type {MutationRecord[]} */ changes = []) => {
    holder ??= addedText(changes);
    scan();
    setHidden(signs.worthWaiting);
    // From here the timer is enough, and the parser need not report each piece.
    if (signs.likely) observer.disconnect();
  };
  const observer = new MutationObserver(update);
  observer.observe(document, { childList: true, characterData: true, subtree: true });
  const progress = document.createElement("p");
  const timer = setInterval(() => {
    update();
    progress.textContent = `Reading the API description… ${(signs.length / 1e6).toFixed(1)} MB`;
    progress.style.cssText = "margin: 40vh 0 0; text-align: center; font: 15px system-ui; color: GrayText";
    if (signs.likely && signs.worthWaiting) document.documentElement.append(progress);
    else progress.remove();
  }, 500);

  /** @param {boolean} forced Whether the user asked, in spite of `autoRender`. */
  const decide = async (forced) => {
    try {
      if (render) {
        setHidden(true);
        verdict = await render(pieces, forced);
      }
    } catch (error) {
      await reportFailure(error, pieces.join(""));
    }
    progress.remove();
    if (verdict !== "moved") setHidden(false);
  };
  const finish = () => {
    holder ??= addedText(observer.takeRecords());
    observer.disconnect();
    clearInterval(timer);
    scan();
    if (signs.likely) pieces = Array.from(holder?.childNodes ?? [], (piece) => piece.textContent ?? "");
    holder = node = undefined;
    decide(false);
  };
  // On the window, it comes before any listener on the document.
  if (document.readyState === "loading") addEventListener("readystatechange", finish, { once: true, capture: true });
  else finish();

  chrome.runtime.onMessage.addListener((message, _sender, reply) => {
    if (message === "state") reply(document.documentElement.dataset.speclens ?? verdict);
    if (message === "render" && verdict === "off") {
      verdict = "raw";
      decide(true);
      reply();
    }
  });
}

/** Edge's JSON viewer is reported to keep the text in a hidden `div`. */
function findText() {
  const holders = document.querySelectorAll("body > pre, body > div[hidden]");
  return Array.from(holders).find((holder) => holder.firstChild instanceof Text);
}

/** @param {MutationRecord[]} changes They name the text's element even if another extension has removed it since. */
function addedText(changes) {
  const added = changes.flatMap((change) => Array.from(change.addedNodes));
  return added.find((node) => node instanceof HTMLPreElement);
}

/** Starts to load the viewer while the text is still arriving. The background is not needed for any of it. */
function prepareHere() {
  // Leptos calls this with no `this`, which Firefox refuses in a content script. The page does not see the change.
  window.queueMicrotask = window.queueMicrotask.bind(window);
  const url = chrome.runtime.getURL;
  // Compiling as a stream is no sooner done, and has a higher peak of memory.
  const bytes = fetch(url("wasm/viewer_bg.wasm")).then((response) => response.arrayBuffer());
  const compiled = bytes.then(WebAssembly.compile);
  /** @type {Promise<typeof import("./wasm/viewer.js")>} */
  const bindings = import(url("wasm/viewer.js"));
  /** @type {Promise<[typeof import("./formatters.js"), typeof import("./disconnected.js")]>} */
  const guards = Promise.all([import(url("formatters.js")), import(url("disconnected.js"))]);
  const started = async () => (await bindings).createInstance(await compiled, reportFailure);
  /** @type {ReturnType<typeof started> | undefined} Let go of once it has rendered, so that it can be freed. */
  let instance = started();
  const sheet = Object.assign(document.createElement("link"), { rel: "stylesheet", href: url("viewer.css") });
  const styled = new Promise((resolve) => (sheet.onload = sheet.onerror = resolve));
  const head = document.head ?? document.documentElement;
  head.append(sheet);
  // A formatter that clears the page would end the sheet's loading without an event.
  const sheetKeeper = new MutationObserver(() => sheet.isConnected || document.documentElement.append(sheet));
  for (const parent of [head, document.documentElement]) sheetKeeper.observe(parent, { childList: true });
  styled.then(() => sheetKeeper.disconnect()).then(loadFonts);
  const readSettings = () => chrome.storage.local.get("settings");
  const stored = readSettings();

  return async (/** @type {string[]} */ pieces, /** @type {boolean} */ forced) => {
    if (!sheet.isConnected) document.documentElement.append(sheet);
    const [viewer, settings, [{ resistFormatters }, { watchConnection }]] = await Promise.all([
      instance ?? started(),
      forced ? readSettings() : stored,
      guards,
      styled,
    ]);
    instance = undefined;
    const stopResisting = resistFormatters(sheet);
    const verdict = await viewer.renderInPage(pieces, settings, forced);
    if (verdict === "rendered") {
      watchConnection();
    } else {
      stopResisting();
      viewer.unmountViewer();
      sheet.remove();
    }
    return verdict;
  };
}

/** The first layout would otherwise wait for each font in turn. Here that falls in the wait for the WASM. */
function loadFonts() {
  const sample = Object.assign(document.createElement("div"), { className: "sl-root" });
  sample.style.cssText = "position: fixed; visibility: hidden";
  for (const family of ["--sl-font", "--sl-font-mono"]) {
    for (const weight of [400, 500, 600, 700]) {
      const letter = sample.appendChild(Object.assign(document.createElement("span"), { textContent: "a" }));
      letter.style.font = `${weight} 13px var(${family})`;
    }
  }
  document.documentElement.appendChild(sample).getBoundingClientRect();
  sample.remove();
}

/** Where the viewer cannot run, the background judges the text, and the tab moves to the viewer page. */
function prepareMove() {
  // Wakes the background while the text is still arriving.
  const carriesBlobs = chrome.runtime.sendMessage({ prepare: true, probe: new Blob() }).catch(() => false);

  return async (/** @type {string[]} */ pieces, /** @type {boolean} */ forced, isDocsPage = false) => {
    const port = chrome.runtime.connect({ name: "handover" });
    const answered = new Promise((resolve, reject) => {
      port.onMessage.addListener(resolve);
      port.onDisconnect.addListener(() => reject(chrome.runtime.lastError ?? "The background did not answer."));
    });
    if (await carriesBlobs) port.postMessage(new Blob(pieces));
    else postInPieces(port, pieces.join(""));
    port.postMessage({ decodedAs: document.characterSet, fragment: location.hash, forced, isDocsPage });
    const { verdict, id, error } = await answered;
    port.disconnect();
    if (error) throw error;
    // Unlike Chromium's `tabs.update`, this leaves no history entry that would send Back forward again.
    // After a click on a docs page, though, Back should lead to that page.
    if (id) location[isDocsPage && forced ? "assign" : "replace"](`${chrome.runtime.getURL("arrive.html")}#${id}`);
    return /** @type {string} */ (verdict);
  };
}

/**
 * A message holds at most 64 MB.
 * @param {chrome.runtime.Port} port
 * @param {string} text
 */
function postInPieces(port, text) {
  for (let start = 0; start < text.length; start += 1 << 20) port.postMessage(text.slice(start, start + (1 << 20)));
}

function canRunHere() {
  // A sandboxed page allows no forms, downloads or new tabs.
  if (self.origin === "null" && location.protocol !== "file:") return false;
  try {
    // In Chromium, a page's CSP binds content scripts' WASM too. This is the empty module.
    return Boolean(new WebAssembly.Module(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])));
  } catch {
    return false;
  }
}

/** @param {boolean} hidden */
function setHidden(hidden) {
  document.body?.toggleAttribute("hidden", hidden);
}

/**
 * @param {unknown} reason
 * @param {string} source The spec's text, unless it is still in the page.
 */
async function reportFailure(reason, source) {
  /** @type {typeof import("./failure.js")} */
  const { showFailure } = await import(chrome.runtime.getURL("failure.js"));
  showFailure(reason, source || (findText()?.textContent ?? ""));
}
