// What version 0.1.0 stored opens whole. released/capture.js shows what its user did.

import assert from "node:assert/strict";
import { before, test } from "node:test";

import { action, card, part } from "./auth/steps.js";
import { movePorts, readFixture, writeDatabases } from "./released/fixtures.js";
import { BLOG, portsOf, SHOP, startServers, WIKI } from "./released/site.js";
import { click, eachBrowser, textOf, until, waitForText, waitForViewer } from "./support/index.js";
import { openOperation } from "./try-it.support.js";

const textsOf = (page, selector) => page.$$eval(selector, (all) => all.map((element) => element.textContent));
const themeOf = (page) => page.$eval(".sl-root", (root) => root.dataset.theme);
const basic = (login) => `Basic ${Buffer.from(login).toString("base64")}`;

/** A later version may export more, under a higher format version, but nothing less or different. */
function assertSameSettings(actual, expected) {
  for (const field of ["defaults", "sites", "plugins"]) assert.deepEqual(actual[field], expected[field], field);
}

eachBrowser("the storage of version 0.1.0", (session) => {
  let site, api, partner, released;

  before(async () => {
    const servers = await startServers(session);
    ({ site, api, partner } = servers);
    const text = readFixture(`storage-${session.name}.json`);
    released = JSON.parse(movePorts(text, JSON.parse(text).ports, portsOf(servers)));
    await restoreLocalStorage();
    // As after an update, the extension starts with the data already there.
    await session.restart();
  });

  function restoreLocalStorage(items = released.local) {
    return session.inExtension(async (items) => {
      await chrome.storage.local.clear();
      await chrome.storage.local.set(items);
    }, items);
  }

  /** A test that leaves the storage as it found it. */
  function testStored(title, check) {
    test(title, async (context) => {
      context.after(() => restoreLocalStorage());
      await check();
    });
  }

  async function openShop() {
    const page = await session.openViewer(site.url(SHOP));
    await waitForText(page, part("server-url"), api.url("/v1/test/b"));
    return page;
  }

  async function exportSettings() {
    const page = await session.openExtensionPage("options.html");
    return JSON.parse((await session.download(() => click(page, action("export-json")))).body);
  }

  testStored("pinned and recent specs are listed, with their names and order", async () => {
    const popup = await session.openExtensionPage("popup.html");
    await waitForText(popup, part("pinned"), "Staging shop");
    const listed = (name) =>
      popup.$$eval(`${part(name)} [data-spec]`, (links) => links.map((link) => link.dataset.spec));
    assert.deepEqual(await listed("pinned"), [site.url(SHOP)]);
    assert.deepEqual(
      await listed("recent"),
      ["/moved.json", WIKI, BLOG].map((path) => site.url(path)),
    );
    assert.match(await textOf(popup, part("recent")), /Moved.*Wiki.*Blog/);
  });

  testStored("defaults, site rules and plugins apply, secrets included", async () => {
    const shop = await openShop();
    assert.equal(await themeOf(shop), "light");
    const stock = await openOperation(shop, "GET /stock");
    const { headers } = await api.nextRequest("/v1/*", stock.execute);
    assert.deepEqual([headers["x-team"], headers["x-tenant"], headers["x-stamp"]], ["shop", "hush", "shop 1234"]);
    await waitForText(shop, stock.at('select[aria-label="Snippet language"]'), "Node.js");

    const wiki = await session.openViewer(site.url(WIKI));
    assert.equal(await themeOf(wiki), "dark");
    const other = await partner.nextRequest("/v1/*", (await openOperation(wiki, "GET /pages")).execute);
    assert.deepEqual([other.headers["x-team"], other.headers["x-stamp"]], ["everyone", undefined]);

    assertSameSettings(await exportSettings(), JSON.parse(released.exported.json));
  });

  testStored("grants and credentials are listed, and a site's grant covers all its specs", async () => {
    const options = await session.openExtensionPage("options.html");
    await waitForText(options, part("access"), `Every spec on ${site.origin}${partner.origin}`);
    const remembered = ["basic", "bearer", "key", "robot", "staff"].map(
      (name) => `${name}for ${api.origin}, remembered`,
    );
    const granted = [api, partner].map(({ origin }) => `${origin}may be reached`);
    assert.deepEqual((await textsOf(options, ".sl-access-text")).sort(), [...remembered, ...granted].sort());

    const wiki = await session.openViewer(site.url(WIKI));
    assert.equal(
      (await partner.nextRequest("/v1/*", (await openOperation(wiki, "GET /pages")).execute)).url,
      "/v1/pages",
    );
  });

  testStored("the chosen servers are used", async () => {
    const shop = await openShop();
    const urlSent = async (page, label, server) =>
      (await server.nextRequest("/v1/*", (await openOperation(page, label)).execute)).url;
    assert.equal(await urlSent(shop, "GET /stock", api), "/v1/test/b/stock");
    assert.equal(await urlSent(shop, "GET /files", site), "/v1/two/files");

    const blog = await session.openViewer(site.url(BLOG));
    await until(() => blog.$(part("own-server")), "the server of the user's own");
    assert.equal(await urlSent(blog, "GET /posts", partner), "/v1/mine/posts");
  });

  testStored("OAuth tokens are sent, and one that has ended is refreshed", async () => {
    const page = await openShop();
    await click(page, action("authorize"));
    await waitForText(page, card("staff", part("held")), /Signed in as ada.*orders:read/);
    await page.keyboard.press("Escape");

    const tokenSent = async (label) =>
      (await api.nextRequest("/v1/*", (await openOperation(page, label)).execute)).headers.authorization;
    assert.equal(await tokenSent("GET /stock"), "Bearer from-client_credentials");
    assert.deepEqual(api.requestsTo("/token"), []);
    assert.equal(await tokenSent("GET /account"), "Bearer from-refresh_token");
    const [refresh] = api.requestsTo("/token");
    assert.equal(refresh.url, "/token?audience=shop");
    assert.deepEqual(Object.fromEntries(new URLSearchParams(refresh.body.toString())), {
      grant_type: "refresh_token",
      refresh_token: "long-lived",
      client_id: "shop-docs",
    });

    await click(page, action("authorize"));
    const again = await api.nextRequest("/token", () => click(page, card("robot", action("refresh-token"))));
    assert.equal(again.headers.authorization, basic("shop-docs:robot-secret"));
  });

  testStored("the history sends each request again, with the remembered credentials", async () => {
    const page = await openShop();
    async function openHistory(label) {
      const operation = await openOperation(page, label);
      await operation.press("toggle-history");
      return operation;
    }
    const sendOldest = (operation) =>
      api.nextRequest("/v1/*", () => click(page, operation.at(`li:last-child > ${action("send-again")}`)));

    const order = await openHistory("GET /orders/{id}");
    const targets = ["/v1/test/b/orders/a%2Fb?q=caf%C3%A9%20%26%20tea", "/v1/test/b/orders/7?q=first"];
    assert.deepEqual(await textsOf(page, order.at(`${action("load-request")} code`)), targets);
    assert.deepEqual(await textsOf(page, order.at(`${action("load-request")} .sl-badge`)), ["200", "200"]);
    const { url, headers } = await api.nextRequest("/v1/*", () => order.press("send-again"));
    assert.deepEqual(
      [url, headers["x-note"], headers["if-none-match"], headers["x-key"], headers.authorization],
      [targets[0], "urgent", '"v1"', "the-key", basic("zoë:pass:£")],
    );
    await waitForText(page, order.at(action("toggle-history")), "History3");
    assert.equal((await sendOldest(order)).url, targets[1]);
    await order.toggle();

    const create = await openHistory("POST /orders");
    const created = await sendOldest(create);
    assert.deepEqual(
      [created.headers["content-type"], created.body.toString(), created.headers.authorization],
      ["application/vnd.shop+json", '{ "item": "lemon", "count": 12345678901234567890 }', "Bearer the-token"],
    );
    await create.toggle();

    const note = await openHistory("POST /notes");
    await note.press("send-again");
    await waitForText(page, note.part("request-stopped"), "keeps no secrets");
    assert.equal(await page.$eval(note.param("body:text"), ({ value }) => value), "a note");
  });

  testStored("kept texts open without a request", async () => {
    await session.inExtension(writeDatabases, released.databases);
    async function open(address, title) {
      const page = await session.openExtensionPage(address);
      await waitForViewer(page);
      assert.equal(await textOf(page, "h1"), title);
      return page;
    }
    const { pasted, dropped, moved } = released.keptTabs;
    await open(pasted, "Pasted café");
    await waitForText(await open(dropped, "Dropped"), '[data-operation="GET /part"]', "From a part");
    await open(moved, "Moved");
    assert.deepEqual(site.requestsTo("/moved.json"), []);
  });

  for (const format of ["yaml", "json"]) {
    testStored(`settings exported as ${format} are imported whole`, async () => {
      await restoreLocalStorage({});
      await session.importSettings(released.exported[format]);
      assertSameSettings(await exportSettings(), JSON.parse(released.exported.json));

      const shop = await session.openViewer(site.url(SHOP));
      const { headers } = await site.nextRequest("/v1/*", (await openOperation(shop, "GET /files")).execute);
      assert.deepEqual([headers["x-team"], headers["x-stamp"]], ["shop", "shop unset"]);
    });
  }
});
