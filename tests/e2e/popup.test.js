import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertAccessible,
  click,
  clickToClose,
  currentUrl,
  eachBrowser,
  fill,
  spec,
  until,
  waitForText,
  waitForViewer,
} from "./support/index.js";
import { extensionFolder } from "./support/launch.js";

const titled = (title) => spec({ info: { title, version: "1" } });
const html = (body) => ({
  headers: { "content-type": "text/html" },
  body: `<!doctype html><title>Docs</title>${body}`,
});
const listed = (popup, part) =>
  popup.$$eval(`[data-part="${part}"] [data-spec]`, (links) =>
    links.map((link) => new URL(link.dataset.spec).pathname),
  );

eachBrowser("popup", (session) => {
  /** Opens the popup, in a tab of its own, on the tab that shows `url`, and waits for it to report `state`. */
  async function openPopup(url, state) {
    const tabs = await session.inExtension(() => chrome.tabs.query({}));
    const { id } = tabs.findLast((tab) => (tab.url ?? "about:blank").startsWith(url));
    const popup = await session.openExtensionPage(`popup.html?tab=${id}`);
    assert.equal(await until(() => popup.$eval('[data-part="tab-state"]', (status) => status.dataset.state)), state);
    return popup;
  }

  async function waitForOpened(address, title) {
    const viewer = await session.findPage(address);
    await waitForViewer(viewer);
    await waitForText(viewer, "h1", title);
  }

  test("lists the specs that a page points to, searches its site on a click, and opens one", async () => {
    const { server } = session;
    server.route("/v3/api-docs", { body: titled("Orders") });
    server.route("/openapi.json", html("An application that answers every address"));
    server.route("/swagger.json", { status: 302, headers: { location: "/redirected" } });
    const page = html(`<link rel="service-desc" href="/declared"><redoc spec-url="/redoc.yaml"></redoc>
      <a href="/files/openapi.yaml">Download</a> <a href="/about.json">About</a>
      <script>const ui = { getConfigs: () => ({ urls: [{ name: "Billing", url: "/billing" }] }) };</script>`);
    await session.open(server.route("/docs", page));
    const popup = await openPopup(server.url("/docs"), "page");
    assert.deepEqual(await listed(popup, "found"), ["/declared", "/billing", "/redoc.yaml", "/files/openapi.yaml"]);
    assert.equal(server.requests.length, 1, "nothing is requested before a click");

    await click(popup, '[data-action="probe"]');
    await waitForText(popup, '[data-part="found"]', "1 spec in the usual places");
    assert.deepEqual(server.requestsTo("/redirected"), []);
    await session.inBothSchemes(popup, () => assertAccessible(popup));
    await clickToClose(popup, `[data-spec="${server.url("/v3/api-docs")}"]`);
    await waitForOpened("api-docs", "Orders");
  });

  test("pins, renames, finds and removes specs, and switches a site off and on", async () => {
    const page = await session.openSpec(titled("Pets"), { path: "/pets.yaml" });
    const url = await currentUrl(page);
    let popup = await openPopup(url, "rendered");
    await waitForText(popup, '[data-part="recent"] li:first-child', "Pets");
    await click(popup, '[data-part="recent"] [data-action="pin"]');
    await click(popup, '[data-part="pinned"] [data-action="rename"]');
    await fill(popup, '[data-part="spec-name"]', "Staging");
    await click(popup, '[data-action="save-name"]');
    await waitForText(popup, '[data-part="pinned"]', "Staging");
    await session.inBothSchemes(popup, () => assertAccessible(popup));
    await fill(popup, '[data-part="saved-search"]', "stag");
    assert.deepEqual([await listed(popup, "pinned"), await listed(popup, "recent")], [["/pets.yaml"], []]);
    await click(popup, '[data-part="pinned"] [data-action="remove"]');
    await until(async () => (await listed(popup, "pinned")).length === 0, "the spec to be removed");

    const text = { headers: { "content-type": "text/plain" }, body: JSON.stringify(titled("Plain")) };
    await click(popup, '[data-action="turn-off"]');
    await until(() => session.inExtension(async () => (await chrome.storage.local.get()).settings), "the rule");
    const plain = await session.open(session.server.route("/plain", text));
    const once = await session.open(session.server.route("/once", text));
    await clickToClose(await openPopup(session.server.url("/once"), "off"), '[data-action="render"]');
    await waitForViewer(once);
    popup = await openPopup(session.server.url("/plain"), "off");
    await click(popup, '[data-action="turn-on"]');
    await waitForViewer(plain);

    await session.open(session.server.route("/notes", { ...text, body: "No spec here" }));
    await openPopup(session.server.url("/notes"), "raw");
  });

  test("opens a typed address and pasted text from a page that it cannot read", async () => {
    let popup = await openPopup("about:blank", "untouchable");
    await fill(popup, '[data-part="spec-url"]', "not an address");
    await click(popup, '[data-action="open-url"]');
    await waitForText(popup, '[role="alert"]', "Enter an address");
    const url = session.server.route("/typed", { body: titled("Typed") });
    await fill(popup, '[data-part="spec-url"]', url.replace("http://", ""));
    await clickToClose(popup, '[data-action="open-url"]');
    await waitForOpened("typed", "Typed");

    popup = await session.openExtensionPage("popup.html");
    await click(popup, '[data-action="paste"]');
    await fill(popup, '[data-part="spec-text"]', JSON.stringify(titled("Pasted")));
    await clickToClose(popup, '[data-action="open-text"]');
    await waitForOpened("pasted", "Pasted");
  });

  test("the first-run page shows what access there is", async () => {
    const page = await session.openExtensionPage("welcome.html");
    await waitForText(page, "h3", "WebsitesAllowed");
    await session.inBothSchemes(page, () => assertAccessible(page));
  });

  test("the real toolbar popup reports on the active tab", { skip: session.name !== "chrome" }, async () => {
    const opener = await session.openExtensionPage("icons/icon.svg");
    await (await session.openSpec(titled("Active"))).bringToFront();
    await opener.evaluate(() => chrome.action.openPopup());
    const readPopup = () => {
      const [{ document, innerWidth }] = chrome.extension.getViews({ type: "popup" });
      const { state } = document.querySelector('[data-part="tab-state"]').dataset;
      return innerWidth >= 400 && state;
    };
    assert.equal(await until(() => opener.evaluate(readPopup), "the popup"), "rendered");
    await opener.evaluate(() => chrome.extension.getViews({ type: "popup" })[0].close());
  });

  // Only Firefox's driver can admit an extension to private windows.
  test("a private window leaves no trace", { skip: session.name !== "firefox" }, async () => {
    const extensionData = { type: "path", path: extensionFolder("firefox") };
    await session.browser.connection.send("webExtension.install", { extensionData, "moz:allowPrivateBrowsing": true });
    const url = session.server.route("/hidden/openapi.json", { body: titled("Hidden") });
    const opener = await session.openExtensionPage("icons/icon.svg");
    const { id } = await opener.evaluate((url) => chrome.windows.create({ url, incognito: true }), url);
    await waitForOpened("hidden", "Hidden");
    await opener.evaluate((id) => chrome.windows.remove(id), id);
    await session.openSpec(titled("Ordinary"));
    const popup = await session.openExtensionPage("popup.html");
    await waitForText(popup, '[data-part="recent"]', "Ordinary");
    assert.doesNotMatch(JSON.stringify(await popup.evaluate(() => chrome.storage.local.get())), /hidden/i);
  });

  // Chromium lets no extension give up the hosts that its manifest asks for.
  test("missing host access is reported", { skip: session.name !== "firefox" }, async () => {
    await session.inExtension(() => chrome.permissions.remove({ origins: ["<all_urls>"] }));
    const page = await session.openExtensionPage("welcome.html");
    await waitForText(page, "h3", "WebsitesNot allowed");
    await waitForText(page, '[data-action="request-hosts"]', "Allow on all sites");
  });
});
