import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertAccessible,
  click,
  clickToClose,
  eachBrowser,
  fill,
  spec,
  textOf,
  until,
  waitForText,
} from "./support/index.js";

const option = (name) => `[data-option="${name}"]`;
const saved = (page) => until(() => page.$('[data-part="save-status"][data-state="saved"]'), "the change to be saved");
const valueOf = (page, selector) => until(() => page.$eval(selector, (input) => input.value), selector);

async function importText(page, text) {
  await fill(page, '[data-part="settings-text"]', text);
  await click(page, '[data-action="import-settings"]');
}

eachBrowser("options page", (session) => {
  const stored = (page) => page.evaluate(async () => JSON.parse((await chrome.storage.local.get()).settings.json));

  test("a site rule applies to one site only, at once, and can be reset", async () => {
    const other = await session.startServer();
    const paths = { "/ping": { get: { operationId: "checkThePulse", summary: "Ping", responses: {} } } };
    const here = await session.openSpec(spec({ paths }));
    const elsewhere = await session.openSpec(spec({ paths }), { server: other });
    const shown = (page) =>
      page.evaluate(() => ({
        id: document.querySelector('[data-operation="GET /ping"]').textContent.includes("checkThePulse"),
        theme: document.querySelector(".sl-root").dataset.theme,
      }));

    const page = await session.openExtensionPage("options.html");
    await click(page, `${option("theme")} label:has([value="dark"])`);
    await page.evaluate((url) => (location.hash = `site=${encodeURIComponent(url)}`), session.server.url("/a.json"));
    await waitForText(page, "h1", session.server.origin);
    await waitForText(page, `${option("theme")} [data-part="origin"]`, "From All sites");
    await click(page, `${option("displayOperationId")} input`);
    await waitForText(page, `${option("displayOperationId")} [data-part="origin"]`, "Changed");
    await until(async () => (await shown(here)).id, "the open viewer to follow");
    assert.deepEqual(await shown(elsewhere), { id: false, theme: "dark" });

    await click(page, `${option("displayOperationId")} [data-action="reset"]`);
    await until(async () => !(await shown(here)).id, "the reset to reach the viewer");
    assert.equal(await textOf(page, `${option("displayOperationId")} [data-part="origin"]`), "Default");
  });

  test("the form checks what is entered, and rules can be added, renamed and deleted", async () => {
    const page = await session.openExtensionPage("options.html");
    await importText(page, "version: 1");
    await click(page, '[data-action="add-site"]');
    await fill(page, '[data-part="site-pattern"]', "ftp://example.com");
    await click(page, '[data-action="save-pattern"]');
    await waitForText(page, '[role="alert"]', "must start with http://");
    await fill(page, '[data-part="site-pattern"]', "*.example.org");
    await click(page, '[data-action="save-pattern"]');
    await waitForText(page, "h1", "*.example.org");

    await fill(page, `${option("maxDisplayedTags")} input`, "many");
    await waitForText(page, `${option("maxDisplayedTags")} [role="alert"]`, "must be a whole number");
    await click(page, `${option("maxDisplayedTags")} [data-action="reset"]`);
    assert.equal(await page.$eval(`${option("maxDisplayedTags")} input`, (input) => input.value), "");
    await fill(page, `${option("initOAuth.scopes")} input`, "openid, profile");
    await fill(page, `${option("syntaxHighlight.theme")} select`, "nord");
    await click(page, `${option("extraHeaders")} [data-action="add-entry"]`);
    await fill(page, `${option("extraHeaders")} [aria-label="Name"]`, "Authorization");
    await fill(page, `${option("extraHeaders")} [aria-label="Value"][type="password"]`, "Bearer hush");
    await session.inBothSchemes(page, () => assertAccessible(page));

    await click(page, '[data-action="edit-pattern"]');
    await fill(page, '[data-part="site-pattern"]', "api.example.org");
    await click(page, '[data-action="save-pattern"]');
    await waitForText(page, "h1", "api.example.org");
    await saved(page);
    assert.deepEqual((await stored(page)).sites, {
      "api.example.org": {
        "initOAuth.scopes": ["openid", "profile"],
        "syntaxHighlight.theme": "nord",
        extraHeaders: [{ name: "Authorization", value: "Bearer hush" }],
      },
    });

    await click(page, '[data-action="delete-site"]');
    await click(page, '[data-action="delete-site"]');
    await waitForText(page, "h1", "All sites");
    await saved(page);
    assert.deepEqual(await page.evaluate(() => chrome.storage.local.get("settings")), {});
  });

  test("imports name what is wrong or unused, and exports leave out secrets", async () => {
    const page = await session.openExtensionPage("options.html");
    const site = { extraHeaders: { "X-Team": "blue", "X-Api-Key": "hush" }, initOAuth: { clientSecret: "hush" } };
    await importText(page, JSON.stringify({ sites: { "api.example.com": site } }));
    await waitForText(page, '[data-part="import-result"][data-state="ok"]', "1 site rule");
    const before = await stored(page);

    await importText(page, "theme: dark\ndocExpansion: everything");
    await waitForText(page, '[data-part="import-result"][data-state="error"]', "Line 2: docExpansion must be one of");
    assert.deepEqual(await stored(page), before);

    await importText(page, "DOC_EXPANSION=none\nBASE_URL=/swagger");
    await waitForText(page, '[data-part="import-result"][data-state="ok"]', "BASE_URL is not an option");
    assert.equal(await valueOf(page, `${option("docExpansion")} :checked`), "none");

    const { name, body } = await session.download(() => click(page, '[data-action="export-yaml"]'));
    assert.equal(name, "speclens-settings.yaml");
    assert.match(body.toString(), /docExpansion: none[^]*value: blue/);
    assert.doesNotMatch(body.toString(), /hush/);
    await waitForText(page, '[data-part="export-result"]', "initOAuth.clientSecret (api.example.com)");

    await click(page, '[data-action="undo-import"]');
    await waitForText(page, '[data-part="import-result"]', "undone");
    assert.deepEqual(await stored(page), before);
  });

  test("a grant and a credential are listed under their spec, and revoked", async () => {
    const other = await session.startServer();
    const $ref = other.route("/path.json", { body: { get: { summary: "From afar", responses: {} } } });
    const options = await session.openExtensionPage("options.html");
    const components = { securitySchemes: { teamKey: { type: "apiKey", in: "header", name: "X-Key" } } };
    const viewer = await session.openSpec(spec({ paths: { "/far": { $ref } }, components }), { path: "/far.yaml" });
    await click(viewer, '[data-action="allow-files"]');
    const prompt = await session.findPage("grant.html");
    await waitForText(prompt, '[data-part="grant-origin"]', other.origin);
    await session.inBothSchemes(prompt, () => assertAccessible(prompt));
    await clickToClose(prompt, '[data-action="grant-spec"]');
    await waitForText(viewer, '[data-operation="GET /far"]', "From afar");
    await click(viewer, '[data-action="authorize"]');
    await fill(viewer, '[data-credential="teamKey"]', "hush");
    await click(viewer, '[data-action="save-credentials"]');

    await options.bringToFront();
    await waitForText(options, '[data-part="access"]', `teamKeyfor ${session.server.origin}`);
    await click(options, '[data-action="remove-credential"]');
    await until(async () => !(await options.$('[data-action="remove-credential"]')), "the credential to go");
    await waitForText(options, '[data-part="access"]', `${session.server.url("/far.yaml")}${other.origin}`);
    await click(options, '[data-action="revoke-grant"]');
    await waitForText(options, '[data-part="access"]', "No spec has a grant");
    await session.reload(viewer);
    await waitForText(viewer, '[data-action="allow-files"]', "Allow");
    assert.equal(other.requests.length, 1);
  });

  test("two pages that write at once lose nothing, and the result survives a restart", async () => {
    const pages = [await session.openExtensionPage("options.html"), await session.openExtensionPage("options.html")];
    const fields = [`${option("initOAuth.realm")} input`, `${option("initOAuth.appName")} input`];
    await Promise.all(pages.map((page, index) => fill(page, fields[index], `value ${index}`)));
    await Promise.all(pages.map(saved));
    assert.equal(await valueOf(pages[0], fields[1]), "value 1");

    await session.restart();
    const page = await session.openExtensionPage("options.html");
    assert.deepEqual([await valueOf(page, fields[0]), await valueOf(page, fields[1])], ["value 0", "value 1"]);

    const newer = { settings: { version: 2, json: "{}" } };
    await page.evaluate((newer) => chrome.storage.local.set(newer), newer);
    await importText(page, "version: 1");
    await waitForText(page, '[data-part="import-result"][data-state="error"]', "newer version");
    assert.deepEqual(await page.evaluate(() => chrome.storage.local.get("settings")), newer);
    // The background logs the same refusal.
    for (const error of await session.takeErrors()) assert.match(error, /newer version/);
  });
});
