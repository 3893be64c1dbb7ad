import assert from "node:assert/strict";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import {
  assertAccessible,
  click,
  currentUrl,
  eachBrowser,
  endless,
  fill,
  spec,
  until,
  waitForText,
  waitForViewer,
} from "./support/index.js";

const ERROR = '[data-part="load-error"]';
const PATH_ITEM = { get: { summary: "From a part", responses: {} } };
const splitSpec = ($ref) => spec({ paths: { "/part": { $ref } } });

eachBrowser("the viewer page", (session) => {
  const address = (url) => `viewer.html?url=${encodeURIComponent(url)}`;
  const hasPart = (page) => waitForText(page, '[data-operation="GET /part"]', "From a part");

  test("opens a URL, and knows a spec by where it was redirected to", async () => {
    const other = await session.startServer();
    other.route("/v1/part.json", { body: PATH_ITEM });
    const location = other.route("/v1/spec", {
      body: splitSpec("part.json"),
      headers: { "content-type": "text/html" },
    });
    const page = await session.openExtensionPage("viewer.html");
    await fill(page, '[data-part="open-url"]', session.server.route("/moved", { status: 302, headers: { location } }));
    await session.inBothSchemes(page, () => assertAccessible(page));
    await page.keyboard.press("Enter");
    await hasPart(page);
    assert.equal(new URL(await currentUrl(page)).searchParams.get("url"), location);
  });

  test("stops at the limit when a URL leads to a response without end", async () => {
    const location = (await session.startServer()).route(
      "/endless",
      (_, response) => void endless(response.writeHead(200)),
    );
    const page = await session.openExtensionPage(
      address(session.server.route("/onward", { status: 302, headers: { location } })),
    );
    await waitForText(page, ERROR, "larger than the limit of 256 MB");
  });

  test("names the cause of a failed load, and retries a 401 with a header", async () => {
    const login = session.server.route("/login", { body: "<html>", headers: { "content-type": "text/html" } });
    for (const [url, expected] of [
      [session.server.url("/missing"), "status 404"],
      [login, "perhaps a login page"],
    ]) {
      const page = await session.openExtensionPage(address(url));
      await waitForText(page, ERROR, expected);
      await waitForViewer(page, "error");
    }

    const guarded = (body) => (request) => (request.headers["x-key"] === "open" ? { body } : { status: 401 });
    session.server.route("/guarded-part", guarded(PATH_ITEM));
    const page = await session.openExtensionPage(
      address(session.server.route("/guarded", guarded(splitSpec("guarded-part")))),
    );
    await waitForText(page, ERROR, "status 401");
    await assertAccessible(page);
    await fill(page, '[data-part="retry-header-name"]', "X-Key");
    await fill(page, '[data-part="retry-header-value"]', "open");
    await click(page, '[data-action="retry"]');
    await hasPart(page);
    await waitForViewer(page);
  });

  test("finds the spec among dropped files, and still has them after a reload", async () => {
    const page = await session.openExtensionPage("viewer.html");
    const drop = (files) =>
      page.evaluate((files) => {
        const dataTransfer = new DataTransfer();
        for (const [name, content] of files) dataTransfer.items.add(new File([JSON.stringify(content)], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      }, Object.entries(files));
    await waitForText(page, "h1", "Open");
    await drop({ "a.json": {}, "b.json": {} });
    await waitForText(page, '[data-part="host-notes"]', "No OpenAPI description");
    await drop({ "a part.json": PATH_ITEM, "root.json": splitSpec("./a%20part.json") });
    await hasPart(page);
    await session.reload(page);
    await hasPart(page);
  });

  const skip = session.name === "firefox" && "Firefox cannot be driven to drop a folder or to read a file: URL";
  test("takes a dropped folder, while a file: spec stays within its own", { skip }, async (t) => {
    const folder = await mkdtemp(join(tmpdir(), "speclens-files-"));
    t.after(() => rm(folder, { recursive: true }));
    await mkdir(join(folder, "api/parts"), { recursive: true });
    const paths = { "/part": { $ref: "parts/in.json" }, "/outside": { $ref: "../out.json" } };
    const files = { "api/root.json": spec({ paths }), "api/parts/in.json": PATH_ITEM, "out.json": PATH_ITEM };
    for (const [name, content] of Object.entries(files)) await writeFile(join(folder, name), JSON.stringify(content));
    const outside = '[data-operation="GET /outside"]';

    const local = await session.openViewer(pathToFileURL(join(folder, "api/root.json")).href);
    await hasPart(local);
    assert.equal(await local.$(outside), null);

    const page = await session.openExtensionPage("viewer.html");
    await waitForText(page, "h1", "Open");
    const driver = await page.createCDPSession();
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      const data = { items: [], files: [folder], dragOperationsMask: 1 };
      await driver.send("Input.dispatchDragEvent", { type, x: 50, y: 50, data });
    }
    await hasPart(page);
    await waitForText(page, outside, "From a part");
  });

  test("no website can open or frame it", async () => {
    const secret = session.server.route("/secret", { body: spec() });
    const site = session.server.route("/site", { body: "<p>site", headers: { "content-type": "text/html" } });
    const page = await session.open(site);
    const targets = [session.extensionUrl(address(secret)), session.extensionUrl(`arrive.html#${secret}`)];
    await page.evaluate(async (targets) => {
      for (const src of targets) {
        document.body.append(Object.assign(document.createElement("iframe"), { src }));
        await Promise.try(() => open(src)).catch(() => {});
      }
    }, targets);
    // By the time that the same page has loaded by a proper route, any of those would have.
    await waitForViewer(await session.openExtensionPage(address(session.server.route("/public", { body: spec() }))));
    assert.deepEqual(session.server.requestsTo("/secret"), []);
    await session.takeErrors();
  });

  test("the address and a configUrl configure the viewer, but only once the user has allowed it", async () => {
    const other = await session.startServer();
    const theme = (page) => page.$eval(".sl-root", (root) => root.dataset.theme);
    const config = other.route("/config.yaml", { body: "theme: dark\nwithCredentials: true" });
    const page = await session.openSpec(spec(), { path: `/query/openapi.json?configUrl=${config}` });
    assert.deepEqual([await theme(page), await page.$('[data-part="host-notes"]')], ["system", null]);

    const sites = {
      [session.server.url("/query")]: { queryConfigEnabled: true },
      [session.server.url("/chosen")]: { configUrl: config },
    };
    await session.importSettings({ version: 1, sites });
    await waitForText(page, '[data-part="host-notes"]', `has not been allowed to reach ${other.origin}`);
    assert.deepEqual(other.requests, []);

    const chosen = await session.openSpec(spec(), { path: "/chosen/openapi.json" });
    assert.equal(await theme(chosen), "dark");
    await waitForText(chosen, '[data-part="host-notes"]', "withCredentials cannot be set from there");
  });

  test("a crash says so, and offers the source", async () => {
    const page = await session.openExtensionPage(address(session.server.route("/crash", { body: spec() })));
    await waitForViewer(page);
    await page.evaluate(() =>
      dispatchEvent(new ErrorEvent("error", { error: new WebAssembly.RuntimeError("no memory") })),
    );
    await waitForText(page, '[data-part="crash"]', "no memory");
    await waitForViewer(page, "error");
    await click(page, '[data-action="show-source"]');
    await until(async () =>
      (await page.$$eval("pre", (texts) => texts.at(-1).textContent)).includes('"operationId": "ping"'),
    );
    await assertAccessible(page);
  });
});
