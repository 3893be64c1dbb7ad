import assert from "node:assert/strict";
import { test } from "node:test";

import { click, currentUrl, eachBrowser, spec, until, waitForViewer } from "./support/index.js";
import { extensionFolder } from "./support/launch.js";

const NOTICE = '[data-part="disconnected"]';
const isShown = (page) => page.$$eval(NOTICE, (notices) => notices.some((notice) => notice.checkVisibility()));

eachBrowser("when the extension goes while a viewer is open", (session) => {
  /** Installing over the running copy is what an update does. It gives the extension's ID. */
  const update = () => session.browser.installExtension(extensionFolder(session.name));

  async function open(fields) {
    const page = await session.openSpec(spec(fields), { path: "/openapi.json", fragment: "/health/ping" });
    // Firefox's notice is put in place, hidden, just after the first screen.
    if (session.name === "firefox") await until(() => page.$(NOTICE), "the hidden notice");
    return page;
  }

  test("a background that merely sleeps is not reported", async () => {
    const page = await open();
    await session.stopBackground();
    await session.server.nextRequest("/ping", () => click(page, '[data-action="execute"]'));
    assert.equal(await isShown(page), false);
  });

  test("after an update the page says so, and its button brings the viewer back at the same place", async () => {
    const page = await open();
    await update();
    await page.bringToFront();
    await until(() => isShown(page), "the notice");
    const before = await page.evaluate(() => performance.timeOrigin);
    await click(page, '[data-action="reload-page"]');
    await until(() => page.evaluate((before) => performance.timeOrigin !== before, before), "the reload");
    await waitForViewer(page);
    assert.match(await currentUrl(page), /#\/health\/ping$/);
    await session.server.nextRequest("/ping", () => click(page, '[data-action="execute"]'));
    assert.equal(await isShown(page), false);
  });

  test("an open dialog does not hide the news", async () => {
    const page = await open({ components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } } });
    await click(page, '[data-action="authorize"]');
    const isCovered = () =>
      page.$$eval("dialog[open]", (dialogs) =>
        dialogs.some((dialog) => {
          const { content, display } = getComputedStyle(dialog, "::before");
          return display === "none" || !content.includes("updated");
        }),
      );
    await until(isCovered, "the dialog");
    await update();
    await until(async () => (await isShown(page)) && !(await isCovered()), "the notice");
  });

  test("the viewer page does not outlive the extension that it belongs to", async () => {
    const page = await session.openExtensionPage("viewer.html");
    await update();
    const isGone = async () => page.isClosed() || !(await currentUrl(page).catch(() => "")).includes("viewer.html");
    await until(isGone, "the page to close");
  });

  test("once it is removed the page says so, and can still be read", async () => {
    const id = await update();
    const page = await open();
    await session.browser.uninstallExtension(id);
    await until(() => isShown(page), "the notice");
    assert.ok(await page.$eval('[data-operation="GET /ping"]', (operation) => operation.checkVisibility()));
  });
});

function defineWaiting(session) {
  test("it waits while the viewer page is open, which it would close", async () => {
    const page = await session.openExtensionPage("viewer.html");
    await session.offerUpdate("2.0");
    // The background takes this after the offer, and needs longer for it.
    await page.evaluate(() => chrome.runtime.sendMessage(JSON.stringify({ Grant: "List" })));
    assert.deepEqual(await session.acceptedUpdates(), []);

    await page.close();
    await session.stopBackground();
    await session.offerUpdate("3.0");
    await until(async () => (await session.acceptedUpdates()).length > 0, "the update");
    assert.deepEqual(await session.acceptedUpdates(), ["3.0"]);
  });
}

eachBrowser("when an update is ready", defineWaiting, ["firefox"]);
