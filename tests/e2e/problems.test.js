import assert from "node:assert/strict";
import { test } from "node:test";

import { assertAccessible, click, eachBrowser, spec, textOf, until, waitForText } from "./support/index.js";

const SUMMARY = '[data-part="problems-summary"]';
const LIST = '[data-part="problems"]';

const FAULTY = `openapi: 3.0.4
info: { title: Orders, version: "1" }
paths:
  /orders/{id}:
    get:
      sumary: One order
      responses:
        200:
          description: First
          description: Second
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Ordre" }
components:
  schemas:
    Order: { properties: { total: { type: number } }, example: { total: free } }
`;

const checked = (page) => until(() => page.$(`${SUMMARY}[data-state="done"]`), "the check to end");
const rows = (page) => page.$$eval(`${LIST} li`, (items) => items.map((item) => item.textContent.trim()));
const isShown = (page, selector) => page.$eval(selector, (element) => element.checkVisibility());

async function openList(page) {
  const toggle = '[data-action="toggle-problems"]';
  if (await page.$(`${toggle}[aria-expanded="false"]`)) await click(page, toggle);
}

eachBrowser("problems", (session) => {
  test("each problem is listed in plain words and leads to its line", async () => {
    const page = await session.openSpec(FAULTY);
    await checked(page);
    assert.equal(await textOf(page, SUMMARY), "3 errors, 2 warnings");
    await openList(page);
    const found = await rows(page);
    [
      /^GET \/orders\/\{id\} does not declare its path parameter "id" .* line 5$/,
      /^"sumary" is not allowed here\. Did you mean "summary"\? .* line 6$/,
      /points to nothing\. Did you mean "Order"\? .* line 13$/,
      /"description".* line (9|10)$/,
      /^In this example, "total" must be a number, not the string "free" schemas › Order › example › total line 16$/,
    ].forEach((expected, place) => assert.match(found[place], expected));
    assert.ok(await page.$('[data-operation="GET /orders/{id}"]'), "an invalid spec is still shown");
    await session.inBothSchemes(page, () => assertAccessible(page));

    await click(page, `${LIST} li:nth-child(2) button`);
    await waitForText(page, '[data-part="raw"] .sl-marked', "sumary: One order");
    await page.keyboard.press("Escape");
    await until(() => page.evaluate(() => document.activeElement.matches(".sl-problem")), "the focus to come back");
  });

  test("a long list starts closed, and grows by pages", async () => {
    const schemas = Object.fromEntries(Array.from({ length: 130 }, (_, n) => [`S${n}`, { type: "text" }]));
    const page = await session.openSpec(spec({ components: { schemas } }));
    await checked(page);
    assert.deepEqual([(await rows(page)).length, await isShown(page, LIST)], [100, false]);
    await click(page, '[data-action="show-problems"]');
    await click(page, '[data-action="more-problems"]');
    await until(async () => (await rows(page)).length === 130, "the second page");
  });

  test("a closed list takes no room from the operations", async () => {
    const topOfList = async (schemas) => {
      const page = await session.openSpec(spec({ components: { schemas } }));
      await checked(page);
      return page.$eval("[data-tag]", (tag) => tag.getBoundingClientRect().top);
    };
    const faulty = Object.fromEntries(Array.from({ length: 9 }, (_, n) => [`S${n}`, { type: "text" }]));
    const clean = await topOfList({});
    assert.deepEqual([await topOfList(faulty), await topOfList({ Elsewhere: { $ref: "other.yaml" } })], [clean, clean]);
  });

  test("other files are loaded and checked only on request", async () => {
    session.server.route("/pet.yaml", { body: "properties:\n  owner: { $ref: owner.yaml }\n" });
    session.server.route("/owner.yaml", { body: "type: object\nrequired: true\n" });
    const content = { "application/json": { schema: { $ref: "pet.yaml" } } };
    const page = await session.openSpec(spec({ paths: { "/pets": { post: { requestBody: { content } } } } }));
    await checked(page);
    assert.equal(await textOf(page, SUMMARY), "No problems so far");
    assert.equal(session.server.requestsTo("/pet.yaml").length, 0);

    await click(page, '[data-action="check-all-files"]');
    await waitForText(page, LIST, /"required" must be an array, not true.*owner\.yaml, line 2/);
    await openList(page);
    await click(page, `${LIST} button`);
    await waitForText(page, '[data-part="raw"] .sl-marked', "required: true");
  });

  test("a valid spec has an empty list, also under a strict content security policy", async () => {
    const page = await session.openSpec(spec(), { headers: { "content-security-policy": "default-src 'none'" } });
    await checked(page);
    assert.equal(await textOf(page, SUMMARY), "No problems found");
    assert.deepEqual([await textOf(page, LIST), await isShown(page, LIST)], ["", false]);
  });

  test("an example that cannot be checked is not passed off as fine", async () => {
    const page = await session.openSpec(
      spec({ components: { schemas: { Pair: { pattern: "(a)\\1", example: "b" } } } }),
    );
    await checked(page);
    assert.equal(await textOf(page, SUMMARY), "Could not check 1 part");
    await waitForText(page, '[data-part="unchecked"]', "schemas › Pair › example");
  });

  test("validatorUrl: none turns the check off", async () => {
    await session.importSettings({ version: 1, defaults: { validatorUrl: "none" } });
    const page = await session.openSpec(FAULTY);
    assert.equal(await page.$(`${SUMMARY}, ${LIST}, .sl-problems`), null);
  });
});
