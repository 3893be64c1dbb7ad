// Reports a page that Firefox loads with an HTTP Basic login. Other pages load no WASM.

import { rust } from "./rust.js";

chrome.webRequest.onSendHeaders.addListener(report, { urls: ["*://*/*"], types: ["main_frame"] }, ["requestHeaders"]);

/** @param {chrome.webRequest.OnSendHeadersDetails & { cookieStoreId?: string }} details */
async function report({ tabId, cookieStoreId = "", url, requestHeaders = [] }) {
  const login = requestHeaders.find(({ name }) => name.toLowerCase() === "authorization")?.value;
  if (login?.startsWith("Basic ")) (await rust()).onSiteLogin(tabId, cookieStoreId, url, login);
}
