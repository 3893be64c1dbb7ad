import assert from "node:assert/strict";
import { test } from "node:test";

import { click, eachBrowser, spec, until } from "./support/index.js";

const get = (tag, operationId) => ({
  get: { tags: tag && [tag], operationId, summary: "Reads it", responses: { 200: { description: "OK" } } },
});

const LINKED = spec({
  paths: {
    "/pets/{petId}/photo.png": get(),
    "/b-c/d": get("x"),
    "/pets": get("Pet Store", "list pets"),
    "/content": get("a/b", "repos/get-content"),
    "/create": get("café", "Pets.Create"),
  },
});

const THOUSAND = spec({
  tags: Array.from({ length: 8 }, (_, n) => ({ name: `tag${n}`, description: "A line.\n\n".repeat(n) })),
  paths: Object.fromEntries(Array.from({ length: 1000 }, (_, n) => [`/items/${n}`, get(`tag${n >> 7}`, `op${n}`)])),
});

const operation = (path) => `[data-operation="GET ${path}"]`;
const fragmentOf = (page) => page.evaluate(() => location.hash);
const editFragment = (page, fragment) => page.evaluate((fragment) => void (location.hash = fragment), fragment);

/** Waits until the section is open and its heading is in the window, below the top bar. */
function waitUntilShown(page, selector) {
  const isShown = (section) => {
    const { top } = section.getBoundingClientRect();
    return section.querySelector("button").ariaExpanded === "true" && top >= 52 && top < innerHeight - 100;
  };
  return until(() => page.$eval(selector, isShown), `${selector} to be open and in view`);
}

eachBrowser("deep links", (session) => {
  test("Swagger UI's links open the same operation", async () => {
    const page = await session.openSpec(LINKED, { fragment: "/default/get_pets__petId__photo_png" });
    await waitUntilShown(page, operation("/pets/{petId}/photo.png"));
    for (const [fragment, path] of [
      ["/caf%C3%A9/Pets.Create", "/create"],
      ["/x/get_b_c_d", "/b-c/d"],
      ["/a%2Fb/repos%2Fget-content", "/content"],
      ["/Pet%20Store/list%20pets", "/pets"],
      ["/café/Pets.Create", "/create"],
      ["/a/b/repos/get-content", "/content"],
    ]) {
      await editFragment(page, fragment);
      await waitUntilShown(page, operation(path));
      await click(page, `${operation(path)} h3 button`);
    }
  });

  test("opening writes the fragment, closing clears it, and Back and Forward follow", async () => {
    const page = await session.openSpec(LINKED);
    await click(page, `${operation("/pets")} h3 button`);
    assert.equal(await fragmentOf(page), "#/Pet%20Store/list%20pets");
    await click(page, `${operation("/pets")} h3 button`);
    assert.equal(await fragmentOf(page), "");

    await click(page, 'nav a[href$="#/x"]');
    await waitUntilShown(page, '[data-tag="x"]');
    await click(page, 'nav a[href$="#/x/get_b_c_d"]');
    await waitUntilShown(page, operation("/b-c/d"));
    await page.evaluate(() => history.go(-3));
    await waitUntilShown(page, operation("/pets"));
    await page.evaluate(() => history.go(3));
    await until(async () => (await fragmentOf(page)) === "#/x/get_b_c_d", "Forward");
    await waitUntilShown(page, operation("/b-c/d"));
  });

  test("tags and operations have a copy-link button", async () => {
    const page = await session.openSpec(LINKED, { path: "/linked.json" });
    for (const [section, fragment] of [
      ['[data-tag="a/b"]', "#/a%2Fb"],
      [operation("/content"), "#/a%2Fb/repos%2Fget-content"],
    ]) {
      await page.bringToFront();
      await click(page, `${section} [data-action="copy-link"]`);
      await until(() => page.$(`${section} [title="Copied"]`), "the confirmation");
      assert.equal(await session.clipboard(), session.server.url("/linked.json") + fragment);
    }
  });

  test("the last of 1,000 operations opens in view and stays there, and the sidebar follows", async () => {
    const page = await session.openSpec(THOUSAND, { fragment: "/tag7/op999" });
    await waitUntilShown(page, operation("/items/999"));
    await until(() => page.$('[data-part="problems-summary"][data-state="done"]'), "the page to settle");
    await waitUntilShown(page, operation("/items/999"));
    assert.ok((await page.$$("[data-operation]")).length < 200);

    await editFragment(page, "/tag3/op500");
    await waitUntilShown(page, operation("/items/500"));
    await page.$eval(operation("/items/504"), async (row) => {
      // The viewer holds a destination in place for four frames, while the parts around it are drawn.
      for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
      row.scrollIntoView();
    });
    await until(() => page.$('nav [aria-current][href$="#/tag3/op504"]'), "the sidebar to follow");
  });
});
