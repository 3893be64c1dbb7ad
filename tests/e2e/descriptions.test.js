import assert from "node:assert/strict";
import { test } from "node:test";

import { click, currentUrl, eachBrowser, spec, textOf, until, waitForText } from "./support/index.js";
import { openOperation, specOf } from "./try-it.support.js";

const ARABIC = "يعيد JSON للمتجر.";
const SQUARE = '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>';
/** Enough text to push what follows out of the window. */
const FILLER = "A line.\n\n".repeat(60);

const withIntroduction = (description) => ({ info: { title: "Test API", version: "1", description } });

/** Waits until the element is in the upper half of the window, and not under a fold. */
function waitUntilShown(page, selector) {
  const isShown = (element) => {
    const { top } = element.getBoundingClientRect();
    return top >= 0 && top < innerHeight / 2 && !element.closest(".sl-clamped");
  };
  return until(() => page.$eval(selector, isShown), `${selector} on screen`);
}

eachBrowser("descriptions", (session) => {
  test("what is not markup is shown as written, and nothing runs", async () => {
    const paragraphs = [
      "Send Key <your access key> in the header.",
      "Gives a List<Object> of rows, newest first.",
      "<script>document.title = location.port</script>",
      "<textarea> and <svg><title>stay</title></svg> too.",
      "Rows expire after a day.",
    ];
    const page = await session.openSpec(spec(withIntroduction(paragraphs.join("\n\n"))));
    assert.deepEqual(await page.$$eval(".sl-markdown > *", (all) => all.map((it) => it.textContent)), paragraphs);
    assert.equal(await page.$(".sl-markdown p *"), null);
  });

  test("each text has its own direction", async () => {
    const description = `\`id\` ${ARABIC}\n\nIn English.\n\n- ${ARABIC}`;
    const operations = { "GET /a": { summary: ARABIC, description, tags: [ARABIC] } };
    const page = await session.openSpec(specOf(operations, withIntroduction(ARABIC)));
    const operation = await openOperation(page, "GET /a");
    const directions = (selector) => page.$$eval(selector, (all) => all.map((it) => getComputedStyle(it).direction));
    assert.deepEqual(await directions(operation.at(".sl-markdown > *")), ["rtl", "ltr", "rtl"]);
    assert.deepEqual(await directions(".sl-info .sl-markdown, .sl-tag-head bdi, .sl-summary"), ["rtl", "rtl", "rtl"]);
    await session.screenshot(page, "right-to-left");
  });

  const links = "[caps](#caps) [scalar](#tag/book-shop/get/books/{id}) [redoc](#tag/Book-Shop/paths/~1books~1{id}/put)";
  const LINKED = specOf(
    {
      "GET /limits": { description: `${FILLER}<a name="caps"></a>Caps.\n\n${FILLER}## Daily quota\n\n${FILLER}` },
      "GET /books/{id}": { tags: ["Book Shop"], description: FILLER },
      "PUT /books/{id}": { tags: ["Book Shop"], description: FILLER },
    },
    withIntroduction(`${links} [end](#the-end)\n\n${FILLER}# The end\n\n${FILLER}`),
  );

  test("links to anchors, headings and other viewers' places lead there", async () => {
    const page = await session.openSpec(LINKED);
    const targets = [
      '[data-anchor="caps"]',
      '[data-operation="GET /books/{id}"]',
      '[data-operation="PUT /books/{id}"]',
      '[data-heading="theend"]',
    ];
    for (const [index, target] of targets.entries()) {
      await page.$eval(`.sl-info .sl-markdown a:nth-of-type(${index + 1})`, (link) => link.click());
      await waitUntilShown(page, target);
    }
    assert.match(await currentUrl(page), /#the-end$/);
  });

  test("an address opens at a heading, though its description is closed or cut short", async () => {
    await waitUntilShown(
      await session.openSpec(LINKED, { fragment: "section/Daily-quota" }),
      '[data-heading="dailyquota"]',
    );
    await waitUntilShown(
      await session.openSpec(LINKED, { fragment: "description/the-end" }),
      '[data-heading="theend"]',
    );
  });

  test("an image of the spec's origin that redirects to another waits for a click", async () => {
    const elsewhere = await session.startServer();
    const image = { headers: { "content-type": "image/svg+xml" }, body: SQUARE };
    const redirect = (location) => ({ status: 302, headers: { location } });
    session.server.route("/moved.svg", redirect(session.server.route("/square.svg", image)));
    session.server.route("/away.svg", redirect(elsewhere.route("/far.svg", image)));
    const page = await session.openSpec(
      spec(withIntroduction("![moved](/moved.svg) ![away](/away.svg) ![lost](ftp://a)")),
    );
    await until(() => page.$eval('img[alt="moved"]', (it) => it.naturalWidth === 7), "the image");
    await waitForText(page, '[data-action="load-image"]', "Load away");
    assert.match(await textOf(page, ".sl-markdown"), /lost/);
    assert.deepEqual(elsewhere.requests, []);
    await elsewhere.nextRequest("/far.svg", () => click(page, '[data-action="load-image"]'));
  });
});
