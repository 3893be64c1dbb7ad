import assert from "node:assert/strict";
import { test } from "node:test";

import { click, eachBrowser, fill, spec, textOf, until, waitForText } from "./support/index.js";

const operation = (tag, operationId) => ({
  tags: [tag],
  operationId,
  "x-owner": "billing",
  responses: { 200: { description: "OK" } },
});

const SHOP = spec({
  info: { title: "Shop", version: "1", description: '```json\n{"a": 1}\n```' },
  paths: {
    "/z": { post: operation("stores", "makeZ") },
    "/a": { put: operation("stores", "putA") },
    "/m": { get: operation("stores", "getM") },
    "/p": { get: operation("Pets", "getP") },
    "/u": { get: operation("accounts", "getU") },
  },
});

const valuesOf = (page, hook) => page.$$eval(`[${hook}]`, (all, hook) => all.map((it) => it.getAttribute(hook)), hook);
const countOf = (page, selector) => page.$$eval(selector, (all) => all.length);
const styleOf = (page, selector, name) => page.$eval(selector, (it, name) => getComputedStyle(it)[name], name);

async function expectTags(page, expected) {
  await until(async () => String(await valuesOf(page, "data-tag")) === String(expected), `the tags ${expected}`);
}

eachBrowser("display options", (session) => {
  async function openWith(options, how) {
    await session.importSettings(options);
    return session.openSpec(SHOP, how);
  }

  test("defaults: the document's order, tags open, a filter box, highlighting", async () => {
    const page = await session.openSpec(SHOP);
    assert.deepEqual(await valuesOf(page, "data-operation"), ["POST /z", "PUT /a", "GET /m", "GET /p", "GET /u"]);
    await click(page, '[data-operation="POST /z"] h3 button');
    await waitForText(page, '[data-operation="POST /z"]', "OK");
    assert.equal(
      await countOf(page, '[data-part="operation-id"], [data-part="extensions"], [data-part="spec-switcher"]'),
      0,
    );
    assert.equal(await styleOf(page, ".sl-markdown .sl-key", "color"), "rgb(173, 229, 252)");
    await fill(page, '[data-part="filter"]', "ts");
    await expectTags(page, ["Pets", "accounts"]);
    await fill(page, '[data-part="filter"]', "pets");
    await waitForText(page, "main", "No tag matches");
  });

  test("sorters by name, operation ids, extensions, docExpansion full, dark, a syntax theme", async () => {
    const page = await openWith({
      tagsSorter: "alpha",
      operationsSorter: "alpha",
      displayOperationId: true,
      showExtensions: true,
      docExpansion: "full",
      theme: "dark",
      syntaxHighlight: { theme: "nord" },
    });
    await until(async () => (await countOf(page, ".sl-operation-body")) === 5, "every operation to be open");
    assert.deepEqual(await valuesOf(page, "data-operation"), ["GET /u", "GET /p", "PUT /a", "GET /m", "POST /z"]);
    await waitForText(page, '[data-operation="GET /u"] [data-part="operation-id"]', "getU");
    await waitForText(page, '[data-operation="GET /u"] [data-part="extensions"]', "x-ownerbilling");
    assert.equal(await styleOf(page, ".sl-root", "backgroundColor"), "rgb(16, 18, 22)");
    assert.equal(await styleOf(page, ".sl-markdown .sl-key", "color"), "rgb(143, 188, 187)");
  });

  test("a sorter by method, maxDisplayedTags, no filter, no deep links, no highlighting, BaseLayout", async () => {
    const options = { operationsSorter: "method", maxDisplayedTags: 1, filter: false, deepLinking: false };
    const page = await openWith(
      { ...options, syntaxHighlight: false, layout: "BaseLayout" },
      { fragment: "/Pets/getP" },
    );
    assert.deepEqual(await valuesOf(page, "data-operation"), ["GET /m", "POST /z", "PUT /a"]);
    assert.equal(await countOf(page, '[data-part="filter"], .sl-key, .sl-topbar, .sl-operation-body'), 0);
    await click(page, '[data-operation="GET /m"] h3 button');
    await until(() => page.$(".sl-operation-body"), "the operation to open");
    assert.equal(await page.evaluate(() => location.hash), "#/Pets/getP");
  });

  test("a link opens what docExpansion and a preset filter leave out", async () => {
    const page = await openWith({ docExpansion: "none", filter: "stor" }, { fragment: "/Pets/getP" });
    await expectTags(page, ["stores", "Pets"]);
    assert.deepEqual(await valuesOf(page, "data-operation"), ["GET /p"]);
    await fill(page, '[data-part="filter"]', "acc");
    await expectTags(page, ["accounts"]);
  });

  test("urls makes a switcher, with urls.primaryName first", async () => {
    const other = session.server.route("/v2.json", { body: spec({ info: { title: "Second", version: "2" } }) });
    const urls = [
      { name: "One", url: "/v1.json" },
      { name: "Two", url: other },
    ];
    const page = await openWith({ urls, "urls.primaryName": "Two" }, { path: "/v1.json" });
    const select = '[data-part="spec-switcher"] select';
    assert.deepEqual(await page.$eval(select, (it) => [it.value, ...[...it.options].map(({ text }) => text)]), [
      "One",
      "Two",
      "One",
    ]);
    await fill(page, select, "Two");
    await waitForText(page, "main h1", "Second");
    assert.equal(await textOf(page, '[data-part="spec-url"]'), other);
  });
});
