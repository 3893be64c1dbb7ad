import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertAccessible,
  click,
  corpus,
  currentUrl,
  eachBrowser,
  fill,
  spec,
  until,
  waitForText,
} from "./support/index.js";

const INPUT = '[data-part="search"]';
const ACTIVE = '[data-part="search-results"] [aria-selected="true"]';
const STATUS = '[data-part="search-status"]';

const operation = (operationId, summary, fields) => ({ operationId, summary, tags: ["issues"], ...fields });
const SPEC = spec({
  servers: [{ url: "https://api.example.com/v2" }],
  paths: {
    "/repos/{repo}/issues": {
      get: operation("list", "List issues", { description: "Pull requests are <b>included</b>." }),
      post: operation("create", "Create an issue"),
    },
    "/repos/{repo}/issues/{number}": { get: operation("read", "Get an issue") },
  },
  components: { schemas: { Label: { properties: { hexColor: { type: "string" } } } } },
});

const hasFocus = (page, selector) =>
  until(() => page.evaluate((selector) => document.activeElement.matches(selector), selector), `focus on ${selector}`);
const reaches = (page, fragment) => until(async () => (await currentUrl(page)).endsWith(fragment), fragment);
const valueOf = (page) => page.$eval(INPUT, (input) => input.value);

async function pressControlK(page) {
  await page.keyboard.down("Control");
  await page.keyboard.press("k");
  await page.keyboard.up("Control");
}

eachBrowser("search", (session) => {
  test("works from the keyboard alone", async () => {
    const page = await session.openSpec(SPEC, { path: "/keyboard.yaml" });
    await page.keyboard.type("/an isue");
    await waitForText(page, STATUS, "2 results");
    assert.equal(await valueOf(page), "an isue");
    await page.keyboard.press("ArrowDown");
    await waitForText(page, ACTIVE, "Get an issue");
    assert.equal(
      await page.$eval(INPUT, (it) => it.getAttribute("aria-activedescendant")),
      await page.$eval(ACTIVE, (it) => it.id),
    );
    await session.inBothSchemes(page, () => assertAccessible(page));
    await page.keyboard.press("Enter");
    await reaches(page, "#/issues/read");
    await hasFocus(page, '[data-operation="GET /repos/{repo}/issues/{number}"] button');

    await pressControlK(page);
    await page.keyboard.type("zebra");
    await waitForText(page, STATUS, "Nothing matches");
    await page.keyboard.press("Escape");
    await until(async () => (await valueOf(page)) === "", "Escape to clear the box");
    await page.keyboard.press("Escape");
    await hasFocus(page, "[data-operation] button");

    await page.type('[data-part="filter"]', "a/b");
    await hasFocus(page, '[data-part="filter"]');
    await click(page, '[data-action="raw"]');
    await page.keyboard.press("/");
    await hasFocus(page, INPUT);
  });

  test("finds addresses, descriptions and fields", async () => {
    const page = await session.openSpec(SPEC);
    await click(page, INPUT);
    await fill(page, INPUT, "POST https://api.example.com/v2/repos/hello/issues?draft=true");
    await waitForText(page, ACTIVE, "Create an issue");
    await fill(page, INPUT, "pull requests");
    await waitForText(page, ACTIVE, /List issues.*Pull requests are/);
    assert.equal(await page.$(`${ACTIVE} b`), null);
    await fill(page, INPUT, "hex color");
    await waitForText(page, ACTIVE, /Label\s+Field: hexColor/);
    await click(page, ACTIVE);
    await reaches(page, "#/components/schemas/Label");
  });

  test("reaches an operation that is not drawn", { skip: corpus.skip }, async () => {
    const page = await session.openSpec(corpus.read("large/github.json"), { path: "/github/openapi.json" });
    const issue = '[data-operation="GET /repos/{owner}/{repo}/issues/{issue_number}"]';
    assert.equal(await page.$(issue), null);
    await click(page, INPUT);
    await fill(page, INPUT, "/repos/octo/hello/issues/7");
    await waitForText(page, ACTIVE, "Get an issue");
    await page.keyboard.press("Enter");
    await hasFocus(page, `${issue} button`);
  });
});
