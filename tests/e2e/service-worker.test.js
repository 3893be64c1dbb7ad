// A response that a site's service worker hands on reaches the tab without passing the extension's rules.

import assert from "node:assert/strict";
import { before, test } from "node:test";

import { stringify } from "yaml";

import { eachBrowser, spec, until, waitForText, waitForViewer } from "./support/index.js";

const YAML_TEXT = stringify(spec());

eachBrowser("on a site whose service worker answers every request", (session) => {
  const serve = (path, type, body) => session.server.route(path, { body, headers: { "content-type": type } });

  before(async () => {
    serve("/worker.js", "text/javascript", "onfetch = (event) => event.respondWith(fetch(event.request));");
    const page = await session.open(serve("/", "text/html", "<p>site"));
    await page.evaluate(() => navigator.serviceWorker.register("/worker.js"));
    await until(() => page.evaluate(async () => (await navigator.serviceWorker.ready).active.state === "activated"));
  });

  test("plain text renders", async () => {
    const page = await session.openViewer(serve("/spec.txt", "text/plain", YAML_TEXT));
    assert.ok(await page.evaluate(() => Boolean(navigator.serviceWorker.controller)));
  });

  test("JSON renders in Chromium, and stays in Firefox's own viewer", async () => {
    const url = serve("/openapi.json", "application/json", JSON.stringify(spec()));
    if (session.name === "chrome") await session.openViewer(url);
    else await waitForText(await session.open(url), ".treeTable", "Test API");
  });

  test("a YAML type is downloaded", async () => {
    const url = serve("/openapi.yaml", "application/yaml", YAML_TEXT);
    const page = await session.open(session.server.url("/"));
    const file = await session.download(() => page.evaluate((url) => void (location.href = url), url));
    assert.equal(String(file.body), YAML_TEXT);
  });

  test("either renders when its URL is entered", async () => {
    for (const type of ["application/yaml", "application/json"]) {
      const url = serve("/entered", type, JSON.stringify(spec()));
      await waitForViewer(await session.openExtensionPage(`viewer.html?url=${encodeURIComponent(url)}`));
    }
  });
});
