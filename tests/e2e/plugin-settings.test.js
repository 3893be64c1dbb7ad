import assert from "node:assert/strict";
import { test } from "node:test";

import { assertAccessible, click, eachBrowser, fill, spec, until, waitForText } from "./support/index.js";

const GREETER = `export const settings = [
  { name: "word", type: "string", label: "Greeting", default: "Hello" },
  { name: "pin", type: "string", secret: true },
];
export default (system) => ({
  wrapComponents: { InfoContainer: () => () => system.React.createElement("h1", null, system.pluginSettings.word) },
});`;

const CARD = '[data-plugin="greeter"]';
const order = (page) => page.$$eval("[data-plugin]", (cards) => cards.map((card) => card.dataset.plugin));

eachBrowser("plugin settings", (session) => {
  test("a plugin is added, configured and ordered, by default and for one site, and removed", async () => {
    const page = await session.openExtensionPage("options.html");
    await click(page, '[data-action="add-plugin"]');
    await fill(page, '[data-part="plugin-name"]', "greeter");
    await fill(page, '[data-part="plugin-source"]', "export default () => ({\n  fn: {},\n  oops oops\n});");
    await click(page, '[data-action="save-plugin"]');
    await waitForText(page, '[data-part="plugins"] [role="alert"]', "Line 3: ");

    await fill(page, '[data-part="plugin-source"]', GREETER);
    await session.reload(page);
    await click(page, '[data-action="save-plugin"]');
    await fill(page, `${CARD} [data-option="word"] input`, "Welcome");
    await fill(page, `${CARD} [data-option="pin"] input[type="password"]`, "hush");
    const { body } = await session.download(() => click(page, '[data-action="export-json"]'));
    assert.deepEqual(JSON.parse(body).plugins[0].settings, { word: "Welcome" });

    const defaultOrder = await order(page);
    await page.evaluate((url) => (location.hash = `site=${url}`), session.server.origin);
    await waitForText(page, `${CARD} [data-option="word"] [data-part="origin"]`, "From All sites");
    await fill(page, `${CARD} [data-option="word"] input`, "Ahoy");
    await click(page, `${CARD} [data-action="load-later"]`);
    await until(async () => (await order(page))[1] === "greeter", "the plugin to move");
    await session.inBothSchemes(page, () => assertAccessible(page, '[data-part="plugins"]'));

    const here = await session.openSpec(spec());
    const elsewhere = await session.openSpec(spec(), { server: await session.startServer() });
    await waitForText(here, "h1", "Ahoy");
    await waitForText(elsewhere, "h1", "Welcome");
    await page.bringToFront();
    await click(page, `${CARD} [data-action="enable-plugin"]`);
    await waitForText(here, "h1", "Test API");
    await waitForText(elsewhere, "h1", "Welcome");

    await page.evaluate(() => (location.hash = ""));
    await waitForText(page, "h1", "All sites");
    assert.deepEqual(await order(page), defaultOrder);
    await click(page, `${CARD} [data-action="remove-plugin"]`);
    await click(page, `${CARD} [data-action="remove-plugin"]`);
    await waitForText(elsewhere, "h1", "Test API");
  });

  test("an imported plugin that never ends is reported, and the page goes on", async () => {
    await session.importSettings({ plugins: [{ name: "endless", source: "for (;;) {}" }] });
    const page = await session.openExtensionPage("options.html#plugins");
    await waitForText(page, '[data-plugin="endless"] [role="alert"]', "kept the page busy");
    await click(page, '[data-plugin="login-token"] [data-action="enable-plugin"]');
    await waitForText(page, '[data-plugin="login-token"] [data-option="path"]', "Login path");
  });
});
