// Speaks to the background from the viewer page, exactly as the viewer does.

import { spec } from "./support/index.js";

/** JSON under a strict CSP goes to the viewer page in both browsers. */
export function openOnViewerPage(session, path, headers) {
  return session.openSpec(spec(), { path, headers: { "content-security-policy": "default-src 'none'", ...headers } });
}

/** Gives the head, the body and any failure. With `stopAfter`, hangs up once the body includes that text. */
export function send(page, url, { method = "GET", headers = {}, body, stopAfter, ...fields } = {}) {
  const list = Object.entries(headers).map(([name, value]) => ({ name, value, credential: name === "X-Key" }));
  const request = { method, url, headers: list, with_credentials: false, purpose: "Api", ...fields };
  const exchange = (request, body, stopAfter) =>
    new Promise((resolve) => {
      const port = chrome.runtime.connect({ name: "request" });
      const result = { body: "" };
      port.onMessage.addListener((text) => {
        const event = JSON.parse(text);
        if (event === null) {
          if (body) port.postMessage(JSON.stringify({ Body: btoa(body) }));
          return port.postMessage(JSON.stringify({ Send: request }));
        }
        Object.assign(result, event.Head, event.Failed && { failure: event.Failed });
        result.body += atob(event.Chunk ?? "");
        if (event !== "End" && !event.Failed && !(stopAfter && result.body.includes(stopAfter))) return;
        port.disconnect();
        resolve(result);
      });
    });
  return page.evaluate(exchange, request, body, stopAfter);
}

export function ask(page, message) {
  return page.evaluate(async (text) => JSON.parse(await chrome.runtime.sendMessage(text)), JSON.stringify(message));
}
