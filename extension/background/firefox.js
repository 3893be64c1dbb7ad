// How specs reach Speclens in Firefox, whose declarative rules cannot test a response's headers, and whose JSON viewer
// admits no content script. This sees every navigation, so it loads no WASM until there is a sign of a spec.
/* global SpecSigns */

import "../signs.js";
import { hold, readLikeAPage } from "./handover.js";
import { rust } from "./rust.js";

/** The same types as in content-types.json. */
const SPEC_TYPE = /^(?:application|text)\/.*(?:ya?ml|openapi)/;
const BINARY_TYPE = /^(?:application|binary)\/octet-stream$/;
const SPEC_EXTENSION = /\.(?:json|ya?ml)$/i;
/** JSON at such a path is shown as text, so that the spec keeps its address. */
const SPEC_PATH = /[/.](?:openapi|swagger)(?:[._-]?v?\d[\d.]*)?\.json$|\/api-docs(?:\.json)?$/i;
/** A little over the largest document that Rust reads. */
const MAX_COPIED_BYTES = 201 << 20;

browser.webRequest.onHeadersReceived.addListener(onHeaders, { urls: ["*://*/*"], types: ["main_frame"] }, [
  "blocking",
  "responseHeaders",
]);

// A login's redirect is stopped on purpose, and must not be lost if that happens while the background sleeps.
chrome.webRequest.onErrorOccurred.addListener(
  async ({ tabId, url }) => /[?#&](?:state|error)=/.test(url) && (await rust()).onStoppedRedirect(tabId, url),
  { urls: ["*://*/*"], types: ["main_frame"] },
);

/** @param {chrome.webRequest.OnHeadersReceivedDetails} details */
function onHeaders(details) {
  const { responseHeaders = [], statusCode, url } = details;
  const header = (/** @type {string} */ name) => responseHeaders.findLast((it) => it.name.toLowerCase() === name);
  const contentType = header("content-type");
  const [type = "", ...parameters] = (contentType?.value ?? "").toLowerCase().split(/\s*;\s*/);
  const isRedirect = statusCode >= 300 && statusCode < 400 && statusCode !== 304;
  if (!contentType || isRedirect || /^\s*attachment/i.test(header("content-disposition")?.value ?? ""))
    return undefined;

  const charset = parameters.find((parameter) => parameter.startsWith("charset="))?.replace(/^charset=|"/g, "");
  const path = new URL(url).pathname;
  const isJson = /^(?:application|text)\/(?:.*\+)?json$/.test(type);
  const isNamedAsSpec = isJson ? SPEC_PATH.test(path) : BINARY_TYPE.test(type) && SPEC_EXTENSION.test(path);
  if (SPEC_TYPE.test(type) || (isNamedAsSpec && statusCode < 400)) {
    contentType.value = `text/plain; charset=${charset ?? "utf-8"}`;
    return autoRenders(url).then((renders) => (renders ? { responseHeaders } : {}));
  }
  if (isJson) watchJson(details, charset);
  return undefined;
}

/** @param {string} url */
async function autoRenders(url) {
  const stored = JSON.stringify(await chrome.storage.local.get("settings"));
  return !stored.includes("autoRender") || (await rust()).autoRenders(url);
}

/**
 * Reads JSON on its way to Firefox's viewer, which gets it unchanged unless it is a spec.
 * @param {chrome.webRequest.OnHeadersReceivedDetails} details
 * @param {string | undefined} charset
 */
function watchJson({ requestId, tabId: tab, url }, charset) {
  const filter = browser.webRequest.filterResponseData(requestId);
  const signs = new SpecSigns();
  const latin = new TextDecoder("latin1");
  /** @type {ArrayBuffer[]} */
  const chunks = [];
  let passed = 0;
  const pass = () => {
    for (const chunk of chunks.slice(passed)) filter.write(chunk);
    passed = chunks.length;
  };
  const timer = setInterval(() => signs.worthWaiting || pass(), 200);

  filter.ondata = ({ data }) => {
    chunks.push(data);
    signs.read(latin.decode(data));
    if (signs.likely) rust();
    if (!signs.worthWaiting) pass();
    if (signs.length > MAX_COPIED_BYTES) {
      clearInterval(timer);
      pass();
      filter.disconnect();
    }
  };
  filter.onerror = () => clearInterval(timer);
  filter.onstop = async () => {
    clearInterval(timer);
    let moved = false;
    try {
      if (!signs.likely) return;
      const reading = readLikeAPage(await new Blob(chunks).bytes(), charset);
      const { address } = await hold({ tab, url, ...reading, forced: false });
      if (address) moved = await replaceTab(tab, url, address);
    } finally {
      try {
        if (!moved) pass();
        filter.close();
      } catch {
        // The navigation is over.
      }
    }
  };
}

/**
 * Waits until the spec's page has its history entry, since otherwise the entry before it would be replaced.
 * @param {number} tab
 * @param {string} url
 * @param {string} address
 */
async function replaceTab(tab, url, address) {
  for (let attempt = 0; attempt < 200; attempt++) {
    const current = await chrome.tabs.get(tab).catch(() => null);
    if (!current) break;
    if (current.url?.split("#")[0] === url.split("#")[0]) {
      await browser.tabs.update(tab, { url: address, loadReplace: true });
      return true;
    }
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  return false;
}
