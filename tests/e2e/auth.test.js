import assert from "node:assert/strict";
import { before, test } from "node:test";

import { allowInPrivateWindows, openPrivately } from "./auth/private-window.js";
import {
  action,
  answerPrompt,
  card,
  openInPage,
  operation,
  part,
  save,
  securedSpec,
  send,
  stored,
  waitForLock,
} from "./auth/steps.js";
import { assertAccessible, click, currentUrl, eachBrowser, fill, textOf, waitForText } from "./support/index.js";

const SCHEMES = {
  header: { type: "apiKey", in: "header", name: "X-Key", description: "From **Settings → API keys**." },
  query: { type: "apiKey", in: "query", name: "key" },
  cookie: { type: "apiKey", in: "cookie", name: "sid", deprecated: true },
  basic: { type: "http", scheme: "basic" },
  bearer: { type: "http", scheme: "bearer", bearerFormat: "JWT" },
  certificate: { type: "mutualTLS" },
};
const SECURITY = {
  key: [{ header: [] }],
  all: [{ header: [], query: [], cookie: [], basic: [] }],
  either: [{ header: [], bearer: [] }, { query: [] }, {}],
  none: [],
};
const keySpec = (fields) => securedSpec({ header: SCHEMES.header }, { key: SECURITY.key }, fields);
const basic = (login) => `Basic ${Buffer.from(login).toString("base64")}`;
const jwt = (claims) => `e30.${Buffer.from(JSON.stringify(claims)).toString("base64url")}.signature`;

eachBrowser("credentials", (session) => {
  const serve = (server) => server.route("/api/*", { body: { ok: true } });
  before(() => serve(session.server));
  const keyOf = async (page, server = session.server, meanwhile) =>
    (await send(page, server, "key", meanwhile)).headers["x-key"];

  test("every kind reaches the API as its operation requires, and nothing else has it", async () => {
    const { server } = session;
    const page = await openInPage(session, securedSpec(SCHEMES, SECURITY), "kinds");
    await waitForLock(page, "all", "unmet");
    await waitForLock(page, "either", "optional");
    assert.equal(await page.$(operation("none", ".sl-lock")), null);

    await click(page, action("authorize"));
    assert.equal(await textOf(page, part("credential-origin")), server.origin);
    await waitForText(page, card("certificate"), "only the browser can supply");
    await fill(page, '[data-credential="header"]', "forged");
    await page.evaluate(() => {
      document.querySelector('[data-part="remember"]').click();
      document.querySelector('[data-action="save-credentials"]').click();
      document.querySelector("[data-credential]").dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
    });
    assert.doesNotMatch(await stored(session, "session"), /forged/, "a script's gestures save nothing");
    await page.bringToFront();

    await fill(page, card("basic", part("username")), "zoë");
    await save(page, { header: " secret-h ", query: "secret q&", cookie: "secret-c", basic: "secret:£" });
    const all = await send(page, server, "all");
    assert.deepEqual(
      [all.headers["x-key"], all.url, all.headers.cookie, all.headers.authorization],
      ["secret-h", "/api/all?key=secret%20q%26", "sid=secret-c", basic("zoë:secret:£")],
    );
    const either = await send(page, server, "either");
    assert.deepEqual([either.headers["x-key"], either.query.get("key")], ["secret-h", "secret q&"]);
    const { url, headers } = await send(page, server, "none");
    assert.deepEqual([url, headers["x-key"], headers.authorization], ["/api/none", undefined, undefined]);

    const token = jwt({ sub: "ada", exp: Math.floor(Date.now() / 1000) + 9000 });
    await click(page, operation("either", action("authorize-operation")));
    await save(page, { bearer: `Bearer ${token}` });
    assert.equal((await send(page, server, "either")).headers.authorization, `Bearer ${token}`);
    await waitForText(page, operation("either", part("security-status")), "Authorized");
    await session.inBothSchemes(page, () => assertAccessible(page, operation("either", part("security"))));

    await click(page, action("authorize"));
    await waitForText(page, card("bearer", part("held")), "Expires in 2 hours");
    await click(page, card("bearer", action("show-claims")));
    await waitForText(page, part("claims"), '"sub": "ada"');
    await session.inBothSchemes(page, () => assertAccessible(page, "dialog[open]"));
    const visible = await page.evaluate(async () => {
      const values = [...document.querySelectorAll("input, textarea")].map((input) => input.value);
      const storage = [{ ...localStorage }, { ...sessionStorage }, document.cookie, await indexedDB.databases()];
      return { page: document.documentElement.outerHTML + values.join(), storage };
    });
    assert.doesNotMatch(visible.page, /secret[-: ][hcq£]|secret%20q|\.signature/);
    assert.deepEqual(visible.storage, [{}, {}, "", []]);
    assert.doesNotMatch((await stored(session, "local")) + (await stored(session, "sync")), /secret[-: ]|\.signature/);
  });

  test("they belong to one spec and one API origin, in all its tabs", async () => {
    const { server } = session;
    const other = await session.startServer();
    serve(other);
    const page = await openInPage(session, keySpec(), "shared");
    // The same spec on the viewer page: Chromium moves it there for its policy, and Firefox for its name.
    const moving = { path: "/moving.json", headers: { "content-security-policy": "default-src 'none'" } };
    const moved = await session.openSpec(keySpec(), moving);
    assert.match(await currentUrl(moved), /viewer\.html/);
    const inPage = await session.openSpec(keySpec(), { path: moving.path, headers: { "content-type": "text/plain" } });
    assert.doesNotMatch(await currentUrl(inPage), /viewer\.html/);

    await click(inPage, action("authorize"));
    await save(inPage, { header: "for-one" });
    await waitForLock(moved, "key", "met");
    await session.stopBackground();
    assert.equal(await keyOf(moved), "for-one");
    assert.equal(await keyOf(page), undefined, "another spec on the same host");

    const elsewhere = await session.openSpec(keySpec({ servers: [{ url: other.origin }] }), { path: moving.path });
    assert.equal(await keyOf(elsewhere, other, () => answerPrompt(session, other.origin)), undefined);

    await moved.bringToFront();
    await click(moved, action("authorize"));
    await click(moved, card("header", action("log-out")));
    await waitForLock(inPage, "key", "unmet");
    assert.doesNotMatch(await stored(session, "session"), /for-one/);
    assert.equal(server.requests.filter((request) => request.headers["x-key"] === "for-one").length, 1);
  });

  test("two tabs that save at once lose nothing", async () => {
    const source = securedSpec(SCHEMES, { both: [{ header: [], query: [] }] });
    const tabs = [];
    for (const scheme of ["header", "query"]) {
      const tab = await openInPage(session, source, "at-once");
      await click(tab, action("authorize"));
      await fill(tab, `[data-credential="${scheme}"]`, `from-${scheme}`);
      tabs.push(tab);
    }
    // With the background asleep, both messages are waiting when it wakes.
    await session.stopBackground();
    await Promise.all(tabs.map((tab) => tab.keyboard.press("Enter")));
    await waitForLock(tabs[1], "both", "met");
    const { headers, url } = await send(tabs[1], session.server, "both");
    assert.deepEqual([headers["x-key"], url], ["from-header", "/api/both?key=from-query"]);
  });

  test("presets go unasked only where the settings name both ends", async () => {
    const preauthorizeApiKey = (apiKeyValue) => [{ authDefinitionKey: "header", apiKeyValue }];
    const preauthorizeBasic = [{ authDefinitionKey: "basic", username: "u", password: "p" }];
    await session.importSettings({
      version: 1,
      defaults: { preauthorizeApiKey: preauthorizeApiKey("from-defaults") },
      sites: {
        [session.server.url("/named/*")]: { preauthorizeApiKey: preauthorizeApiKey("from-rule"), preauthorizeBasic },
      },
    });
    const named = await openInPage(session, securedSpec(SCHEMES, SECURITY), "named");
    const { headers } = await send(named, session.server, "all");
    assert.deepEqual([headers["x-key"], headers.authorization], ["from-rule", basic("u:p")]);

    const other = await session.startServer();
    serve(other);
    const away = await openInPage(session, keySpec({ servers: [{ url: other.origin }] }), "named/away");
    assert.equal(await keyOf(away, other, () => answerPrompt(session, other.origin)), undefined);

    const stranger = await openInPage(session, keySpec(), "stranger");
    await click(stranger, action("authorize"));
    await click(stranger, action("use-preset"));
    await answerPrompt(session, 'the key for "header"', "deny");
    await save(stranger);
    assert.equal(await keyOf(stranger), undefined);
    await click(stranger, action("authorize"));
    await click(stranger, action("use-preset"));
    await answerPrompt(session, session.server.origin);
    await waitForText(stranger, part("held"), "Saved");
    await save(stranger);
    assert.equal(await keyOf(stranger), "from-defaults");
  });

  test("a write that cannot be made is reported, and loses nothing", async () => {
    const key = `credentials ${session.server.url("/newer/openapi.json")}`;
    const newer = { json: "from the future", version: 2 };
    await session.inExtension((key, newer) => chrome.storage.local.set({ [key]: newer }), key, newer);
    const page = await openInPage(session, keySpec(), "newer");
    await click(page, action("authorize"));
    await fill(page, '[data-credential="header"]', "1");
    await click(page, action("save-credentials"));
    await waitForText(page, card("header", part("auth-error")), "newer version");
    const found = await session.inExtension(async (key) => {
      const items = await chrome.storage.local.get(key);
      await chrome.storage.local.remove(key);
      return items[key];
    }, key);
    assert.deepEqual(found, newer);
  });

  test("a restart keeps only what is remembered", async () => {
    const sites = { [session.server.url("/set/*")]: { persistAuthorization: true } };
    await session.importSettings({ version: 1, sites });
    const open = (folder) => session.openViewer(session.server.url(`/${folder}/openapi.json`));
    for (const folder of ["set", "ticked", "passing"]) {
      const page = await openInPage(session, keySpec(), folder);
      await click(page, action("authorize"));
      await save(page, { header: `key-${folder}` });
      if (folder !== "ticked") continue;
      await click(page, action("authorize"));
      await click(page, part("remember"));
      await waitForText(page, part("held"), "Remembered");
    }
    assert.doesNotMatch(await stored(session, "local"), /key-passing/);

    await session.restart();
    const ticked = await open("ticked");
    assert.equal(await keyOf(ticked), "key-ticked");
    assert.equal(await keyOf(await open("set")), "key-set");
    assert.equal(await keyOf(await open("passing")), undefined);

    await ticked.bringToFront();
    await click(ticked, action("authorize"));
    await click(ticked, action("log-out"));
    await waitForLock(ticked, "key", "unmet");
    assert.doesNotMatch(await stored(session, "local"), /key-ticked/);
  });

  test("a private window keeps its credentials apart and off the disk", async () => {
    await allowInPrivateWindows(session);
    await session.importSettings({ version: 1, defaults: { persistAuthorization: true } });
    const page = await openInPage(session, keySpec(), "private");
    const url = await currentUrl(page);
    const held = async (page) => {
      await click(page, action("authorize"));
      await waitForText(page, "dialog", "Not remembered in private windows");
      return (await page.$(part("held"))) !== null;
    };
    await click(page, action("authorize"));
    await save(page, { header: "key-ordinary" });

    const hidden = await openPrivately(session, `${url}#first`);
    assert.equal(await held(hidden), false);
    await save(hidden, { header: "key-hidden" });
    assert.equal(await keyOf(hidden), "key-hidden");
    assert.equal(await keyOf(page), "key-ordinary");
    assert.doesNotMatch(await stored(session, "local"), /key-hidden/);
    await hidden.close();
    assert.equal(await held(await openPrivately(session, `${url}#second`)), false);
  });
});
