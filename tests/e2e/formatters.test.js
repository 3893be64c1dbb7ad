import assert from "node:assert/strict";
import { before, test } from "node:test";
import { fileURLToPath } from "node:url";

import { click, eachBrowser, spec, until, waitForText } from "./support/index.js";

const WAYS = ["move", "remove", "empty", "replace", "wrap", "rebuild"];

/** The place and the style of all that is shown, inside the viewer and around it. */
function appearance(page) {
  return page.$$eval("body *, :root > div", (elements) =>
    elements
      .filter((element) => element.checkVisibility())
      .map((element) => {
        const { x, y, width, height } = element.getBoundingClientRect();
        const { color, backgroundColor, fontFamily, fontSize, borderTopWidth } = getComputedStyle(element);
        const box = [x, y, width, height].map(Math.round);
        return [element.localName, box, color, backgroundColor, fontFamily, fontSize, borderTopWidth].join(" ");
      }),
  );
}

eachBrowser("beside a JSON formatter", (session) => {
  before(() => session.browser.installExtension(fileURLToPath(new URL("formatter", import.meta.url))));

  async function open(query, headers) {
    const page = await session.openSpec(spec(), { path: `/openapi.json${query}`, fragment: "/health/ping", headers });
    await until(() => page.$('[data-part="problems-summary"][data-state="done"]'), "the check to end");
    return page;
  }

  async function assertLooksLike(page, expected) {
    await until(() => page.$("html[data-formatted]"), "the formatter");
    await until(async () => assert.deepEqual(await appearance(page), expected) ?? true, "the usual look");
  }

  async function usualLook() {
    const page = await open("");
    await until(() => page.$('[data-action="execute"]'), "the operation");
    assert.equal(await page.$("style"), null, "nothing is added where there is no formatter");
    return appearance(page);
  }

  for (const how of [...WAYS, "hidden-div"]) {
    test(`the viewer looks as usual after "${how}" at the end of the page's loading`, async () => {
      const expected = await usualLook();
      await assertLooksLike(await open(`?how=${how}`), expected);
    });
  }

  for (const how of WAYS) {
    test(`the viewer looks and works as usual after "${how}" once it is drawn`, async () => {
      session.server.route("/ping", { body: { pong: true } });
      const expected = await usualLook();
      const page = await open(`?how=${how}&late`);
      await page.evaluate(() => dispatchEvent(new Event("format")));
      await assertLooksLike(page, expected);
      await click(page, '[data-action="execute"]');
      await waitForText(page, '[data-part="response-body"]', "pong");
    });
  }

  test("the viewer looks as usual under a policy that forbids styles and requests", async () => {
    const expected = await usualLook();
    const policy = "default-src 'none'; script-src 'wasm-unsafe-eval'";
    await assertLooksLike(await open("?how=move", { "content-security-policy": policy }), expected);
  });

  test("the text reaches the viewer page too", async () => {
    const page = await open("?how=replace", { "content-security-policy": "sandbox" });
    assert.equal(await page.title(), "Test API");
  });

  test("other JSON is the formatter's", async () => {
    const body = '{"uses": {"swagger": "2.0.1"}}';
    const page = await session.open(`${session.server.route("/package.txt", { body })}?how=replace`);
    await until(() => page.$eval("div.formatted", (tree) => tree.checkVisibility()), "the formatter's tree");
    assert.equal(await page.$("[data-speclens-foreign], .sl-root"), null);
    assert.equal(await page.$eval("body", (body) => getComputedStyle(body).backgroundColor), "rgb(51, 0, 0)");
  });
});
