// The user's work outlives a reload and a changed spec.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";

import { answerPrompt } from "./auth/steps.js";
import {
  assertAccessible,
  click,
  eachBrowser,
  fill,
  textOf,
  until,
  waitForText,
  waitForViewer,
} from "./support/index.js";
import { body, BYTES, FILE, folderWith, openOperation, parameter, specOf, STRING } from "./try-it.support.js";

const LIMIT = '[data-param="query:limit"]';
const BODY = '[data-part="request-body"]';
const SET_ASIDE = '[data-part="set-aside"]';
const LANGUAGE = '[aria-label="Snippet language"]';

function pets({ name = "limit", properties = { name: STRING }, paths, ...fields } = {}) {
  const post = { parameters: [parameter("query", name)], requestBody: body("application/json", { properties }) };
  const document = specOf(
    { "GET /ants": {}, "POST /pets": post },
    { info: { title: "Version 0", version: "1" }, ...fields },
  );
  return { ...document, paths: { ...paths, ...document.paths } };
}

const valueOf = async (page, selector) => (await until(() => page.$(selector), selector)).evaluate((it) => it.value);

eachBrowser("the session", (session) => {
  before(async () => {
    session.server.route("/pets", { body: { answer: "received-text" } });
    await session.importSettings({
      version: 1,
      plugins: [
        {
          name: "swapper",
          source: readFileSync(new URL("plugins/swapper.js", import.meta.url), "utf8"),
          enabled: false,
        },
      ],
      sites: { [`${session.server.origin}/swapped/*`]: { plugins: { swapper: { enabled: true } } } },
    });
  });

  async function work(page) {
    const post = await openOperation(page, "POST /pets");
    await post.fill({ "query:limit": "typed-limit" });
    await fill(page, BODY, '{"name":"typed-body"}');
    await post.press("add-header");
    await fill(page, post.part("header-name"), "X-Trace");
    await fill(page, post.part("header-value"), "typed-header");
    await post.choose(LANGUAGE, "Python");
    await post.execute();
    await waitForText(page, post.part("response-body"), "received-text");
    return post;
  }

  async function checkWork(page, post) {
    await waitForText(page, post.part("response-body"), "received-text");
    assert.equal(await valueOf(page, LANGUAGE), "Python");
    const sent = await session.server.nextRequest("/pets", post.execute);
    assert.deepEqual(
      [sent.url, sent.headers["x-trace"], String(sent.body)],
      ["/pets?limit=typed-limit", "typed-header", '{"name":"typed-body"}'],
    );
  }

  async function reload(page, path, document, headers) {
    if (document) session.server.route(path, { body: document, headers: { "content-type": "text/plain", ...headers } });
    await session.reload(page);
    await waitForViewer(page);
  }

  for (const [where, path, headers] of [
    ["in the spec's own page", "/own.yaml", {}],
    ["on the viewer page", "/moved.json", { "content-security-policy": "sandbox; default-src 'none'" }],
  ]) {
    test(`work outlives a reload of a changed spec ${where}, and stays off the disk`, async () => {
      const page = await session.openSpec(pets(), { path, headers });
      const post = await work(page);
      // Opening another operation moves the fragment, so only the session can open this one again.
      await openOperation(page, "GET /ants");
      const changed = pets({ properties: { age: STRING, name: STRING }, paths: { "/new": { get: {} } } });
      await reload(page, path, changed, headers);
      await until(() => page.$('[data-operation="GET /new"]'), "the changed spec");

      await click(page, '[data-operation="GET /ants"] h3 > button');
      await checkWork(page, post);

      const site = await page.evaluate(() =>
        JSON.stringify([{ ...localStorage }, { ...sessionStorage }, document.cookie]),
      );
      const [disk, memory] = await session.inExtension(async () =>
        [await chrome.storage.local.get(), await chrome.storage.session.get()].map((it) => JSON.stringify(it)),
      );
      assert.match(memory, /typed-header/);
      assert.doesNotMatch(site + disk, /typed-header|draft POST|response POST/);
    });
  }

  test("the last key before a reload is kept, and saved work outlives the background", async () => {
    const page = await session.openSpec(pets(), { path: "/keys.yaml" });
    await openOperation(page, "POST /pets");
    await reload(page);
    await until(() => page.$(LIMIT), "the open operation");
    await page.type(LIMIT, "abc");
    await reload(page);
    assert.equal(await valueOf(page, LIMIT), "abc");
    await session.stopBackground();
    await page.bringToFront();
    await reload(page);
    await until(async () => (await valueOf(page, LIMIT)) === "abc", "the value from a new background");
  });

  test("a chosen file outlives a reload", async (context) => {
    const document = specOf({ "PUT /pets": { requestBody: body("application/octet-stream", FILE) } });
    const page = await session.openSpec(document, { path: "/file.yaml" });
    const put = await openOperation(page, "PUT /pets");
    await put.upload("body", join(await folderWith(context, "a.bin"), "a.bin"));
    await waitForText(page, put.part("files"), "a.bin");
    await reload(page);
    assert.deepEqual((await session.server.nextRequest("/pets", put.execute)).body, BYTES);
  });

  test("a value whose input has gone is set aside, unsent, and comes back with it", async () => {
    const path = "/aside.yaml";
    const page = await session.openSpec(pets(), { path });
    const post = await work(page);
    await reload(page, path, pets({ name: "size" }));
    await waitForText(page, SET_ASIDE, "the query parameter “limit” of POST /pets");
    assert.equal((await session.server.nextRequest("/pets", post.execute)).url, "/pets");
    await assertAccessible(page);
    await session.screenshot(page, "set-aside");
    await click(page, '[data-action="show-set-aside"]');
    await waitForText(page, '[data-part="set-aside-values"]', "typed-limit");
    await assertAccessible(page, "dialog");
    await session.screenshot(page, "set-aside-dialog");
    await reload(page, path, pets());
    await checkWork(page, post);
    assert.equal(await page.$(SET_ASIDE), null);
  });

  test("two tabs keep their own values, and a new tab takes up those of a closed one", async () => {
    const open = () => session.openSpec(pets(), { path: "/tabs.yaml", fragment: "/default/post_pets" });
    const first = await open();
    await fill(first, LIMIT, "first");
    const second = await open();
    await fill(second, LIMIT, "second");
    await reload(second);
    assert.equal(await valueOf(second, LIMIT), "second");
    await first.bringToFront();
    await reload(first);
    assert.equal(await valueOf(first, LIMIT), "first");
    await first.close();
    const third = await open();
    await until(async () => (await valueOf(third, LIMIT)) === "first", "the closed tab's value");
  });

  test("what is typed on the viewer page never turns up in the site's own page", async () => {
    const [path, fragment] = ["/guarded.yaml", "/default/post_pets"];
    const headers = { "content-security-policy": "sandbox; default-src 'none'" };
    const guarded = await session.openSpec(pets(), { path, fragment, headers });
    await fill(guarded, LIMIT, "private");
    await reload(guarded);
    assert.equal(await valueOf(guarded, LIMIT), "private");
    await guarded.close();
    const exposed = await session.openSpec(pets(), { path, fragment });
    // A reload waits for saved work, so an empty input means that there is none.
    await reload(exposed);
    assert.equal(await valueOf(exposed, LIMIT), "");
  });

  test("work outlives allowing a file on another origin", async () => {
    const elsewhere = await session.startServer();
    const far = { $ref: elsewhere.route("/far.json", { body: { get: { tags: ["far"] } } }) };
    const page = await session.openSpec(pets({ paths: { "/far": far } }));
    const post = await work(page);
    await click(page, '[data-action="allow-files"]');
    await answerPrompt(session, elsewhere.origin);
    await page.bringToFront();
    await until(() => page.$('[data-operation="GET /far"]'), "the operation from the other origin");
    await checkWork(page, post);
  });

  /** Gives how often the viewer has moved to a new WASM instance, each of which draws in a root of its own. */
  async function swap(page, first, last) {
    let moves = 0;
    for (let version = first; version <= last; version++) {
      await page.$eval(".sl-root", (root) => (root.dataset.seen = ""));
      await page.$eval("#swap", (button) => button.click());
      await waitForText(page, "h1", new RegExp(`Version ${version}$`));
      if (!(await page.$(".sl-root[data-seen]"))) moves++;
    }
    return moves;
  }

  const large = () => pets({ "x-padding": "x".repeat(300_000) });

  for (const [path, count, headers] of [
    ["/swapped/own.yaml", 100, {}],
    ["/swapped/moved.json", 15, { "content-security-policy": "sandbox; default-src 'none'" }],
  ]) {
    test(`work, the caret and a plugin's state outlive ${count} swaps of ${path}`, async () => {
      const page = await session.openSpec(large(), { path, headers });
      const post = await work(page);
      await page.$eval(LIMIT, (input) => (input.focus(), input.setSelectionRange(2, 5)));
      const look = () =>
        page.evaluate(() => {
          const input = document.activeElement;
          return [
            input.dataset.param,
            input.selectionStart,
            input.selectionEnd,
            Math.round(input.getBoundingClientRect().top),
          ];
        });
      const before = await look();

      assert.ok((await swap(page, 1, count)) > 0, "the viewer never moved to a new instance");
      await until(async () => String(await look()) === String(before), "the same caret, in the same place");
      assert.deepEqual(
        [await textOf(page, "#counts"), await textOf(page, "#logo"), await textOf(page, "#guarded")],
        [`1 ${count} ${count}`, "Speclens", "guarded"],
      );
      assert.equal(await page.$('[data-part="plugin-notices"]'), null);
      await checkWork(page, post);
    });
  }

  test("a running request outlives swaps, and the move to a new instance waits for it", async () => {
    let finish;
    session.server.route("/ants", () => new Promise((resolve) => (finish = () => resolve({ body: "at last" }))));
    const page = await session.openSpec(large(), { path: "/swapped/running.yaml" });
    const get = await openOperation(page, "GET /ants");
    await get.execute();
    await until(() => finish, "the request");
    assert.equal(await swap(page, 1, 10), 0);
    await page.$eval(".sl-root", (root) => (root.dataset.seen = ""));
    finish();
    await until(() => page.$(".sl-root:not([data-seen]) .sl-app"), "a new instance");
    await waitForText(page, get.part("response-body"), "at last");
  });
});

eachBrowser(
  "date pickers",
  (session) => {
    test("both pickers give the instant that was picked, in any time zone", async () => {
      const parameters = [parameter("query", "at", { type: "string", format: "date-time" })];
      for (const [enabled, picker] of [
        [false, "calendar"],
        [true, "picker"],
      ]) {
        await session.importSettings({ version: 1, plugins: [{ name: "date-time-pickers", enabled }] });
        const page = await session.openSpec(specOf({ "GET /diary": { parameters } }));
        await page.emulateTimezone("Asia/Tokyo");
        const get = await openOperation(page, "GET /diary");
        await fill(page, get.part(picker), "2024-02-29T10:30");
        assert.equal(await valueOf(page, get.param("query:at")), "2024-02-29T10:30:00Z");
      }
    });
  },
  ["chrome"],
);
