import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { assertAccessible, click, eachBrowser, spec, textOf, until, waitForText } from "./support/index.js";

const EXAMPLE = readFileSync(new URL("../../example/openapi.yaml", import.meta.url));
const PIXEL = Buffer.from("R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==", "base64");
const ok = { 200: { description: "OK" } };

const textsOf = (page, selector) => page.$$eval(selector, (all) => all.map((element) => element.textContent));

eachBrowser("the reference", (session) => {
  test("the introduction shows Markdown and links, and loads a remote image only on a click", async () => {
    const elsewhere = await session.startServer();
    const image = { headers: { "content-type": "image/gif" }, body: PIXEL };
    session.server.route("/near.gif", image);
    const page = await session.openSpec(
      spec({
        info: {
          title: "Café",
          version: "2.0",
          description: `### Limits\n\n|Plan|Calls|\n|-|-|\n|Free|<b>60</b>|\n\n![near](/near.gif) ![far](${elsewhere.route("/far.gif", image)}) [Ping](#/health/ping)`,
          contact: { name: "Support", url: "/help", email: "api@example.com" },
          license: { name: "MIT", identifier: "MIT" },
        },
        externalDocs: { url: "https://example.com/guide" },
      }),
    );
    assert.deepEqual(await textsOf(page, "main h1, .sl-markdown h2, .sl-markdown td b"), ["Café", "Limits", "60"]);
    assert.deepEqual(await page.$$eval(".sl-info-links a", (links) => links.map((link) => link.href)), [
      session.server.url("/help"),
      "mailto:api@example.com",
      "https://spdx.org/licenses/MIT.html",
      "https://example.com/guide",
    ]);
    await until(() => session.server.requestsTo("/near.gif").length === 1, "the near image");
    assert.equal(elsewhere.requests.length, 0);
    await elsewhere.nextRequest("/far.gif", () => click(page, '[data-action="load-image"]'));

    await click(page, ".sl-markdown a[data-fragment]");
    await waitForText(page, '[data-operation="GET /ping"]', "OK");
  });

  test("groups, nested tags, webhooks, callbacks and badges are shown", async () => {
    const callbacks = { done: { "{$request.query.to}": { post: { description: "Tells you", responses: ok } } } };
    const page = await session.openSpec(
      spec({
        openapi: "3.2.0",
        tags: [
          { name: "child", parent: "jobs" },
          { name: "jobs", "x-displayName": "Long jobs" },
        ],
        "x-tagGroups": [{ name: "Work", tags: ["jobs"] }],
        paths: {
          "/jobs": {
            query: { tags: ["jobs"], operationId: "find", callbacks, "x-badges": [{ name: "Beta" }], responses: ok },
            additionalOperations: { COPY: { tags: ["child"], deprecated: true, responses: ok } },
          },
        },
        webhooks: { finished: { post: { responses: ok } } },
      }),
      { fragment: "/jobs/find" },
    );
    assert.deepEqual(await textsOf(page, ".sl-tag-group, [data-tag] h2"), [
      "Work",
      "Long jobs",
      "child",
      "Other",
      "Webhooks",
    ]);
    assert.match(await textOf(page, '[data-operation="QUERY /jobs"] h3'), /Beta/);
    assert.match(await textOf(page, '[data-tag="child"] [data-operation="COPY /jobs"]'), /Deprecated/);
    assert.ok(await page.$('[data-tag="webhooks"] [data-operation="POST finished"]'));
    await click(page, '[data-part="callbacks"] h5 button');
    await waitForText(page, '[data-part="callbacks"]', "Tells you");
  });

  test("the example is accessible in light and dark, and fits a narrow window", async () => {
    const page = await session.openSpec(EXAMPLE, { path: "/example.yaml" });
    await session.inBothSchemes(page, () => assertAccessible(page));
    await page.setViewport({ width: 420, height: 800 });
    await click(page, ".sl-drawer-button");
    await click(page, "nav .sl-nav-children a");
    await until(() => page.$(".sl-operation-body"), "an open operation");
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  });

  test("Raw shows the source, and draws only the rows in view of a large one", async () => {
    const source = JSON.stringify(spec({ "x-rows": Array.from({ length: 200_000 }, (_, n) => `row ${n}`) }), null, 2);
    const page = await session.openSpec(source);
    await click(page, '[data-action="raw"]');
    await waitForText(page, '[data-part="raw"]', '"openapi": "3.1.0"');
    await page.$eval(".sl-source", (source) => void (source.scrollTop = source.scrollHeight));
    await waitForText(page, '[data-part="raw"]', '"row 199999"');
    assert.ok((await textsOf(page, ".sl-source-row")).length < 300);
    await click(page, '[data-action="raw"]');
    await click(page, '[data-operation="GET /ping"] h3 button');
    assert.equal(await page.$('[data-part="raw"]'), null);
  });
});
