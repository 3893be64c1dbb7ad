// The background's keeping of each tab's work, driven by the messages that a viewer sends.

import assert from "node:assert/strict";
import { test } from "node:test";

import { allowInPrivateWindows } from "./auth/private-window.js";
import { openInPage, stored } from "./auth/steps.js";
import { ask, openOnViewerPage } from "./background.js";
import { currentUrl, eachBrowser, spec, until, waitForViewer } from "./support/index.js";

const MEGABYTE = 1024 * 1024;
const LOAD = { Session: "Load" };
const saving = (...entries) => ({ Typed: { Session: { Save: { entries } } } });
const typed = (name, value) => ({ key: `test ${name}`, value, is_typed: true });
const received = (name, value) => ({ key: `test ${name}`, value, is_typed: false });
/** Leaves out what the viewer itself saves. */
const ours = (reply) => reply.Ok.filter((entry) => entry.key.startsWith("test "));

eachBrowser("session storage", (session) => {
  const load = async (page) => ours(await ask(page, LOAD));
  const save = async (page, ...entries) => (await ask(page, saving(...entries))).Ok;
  const waitUntilDropped = (text) =>
    until(async () => !(await stored(session, "session")).includes(text), `${text} to be dropped`);

  test("a tab's work outlasts a reload and the background, in order, and stays off the disk", async () => {
    const page = await openOnViewerPage(session, "/order");
    const burst = Array.from({ length: 50 }, (_, count) => saving(typed("a", `work-${count}`)));
    const replies = await page.evaluate(
      (messages) => Promise.all(messages.map((message) => chrome.runtime.sendMessage(JSON.stringify(message)))),
      [...burst, saving(received("b", 1), typed("c", 2), typed("c", null)), LOAD],
    );
    const expected = [typed("a", "work-49"), received("b", 1)];
    assert.deepEqual(ours(JSON.parse(replies.at(-1))), expected);
    await session.stopBackground();
    await session.reload(page);
    await waitForViewer(page);
    assert.deepEqual(await load(page), expected);
    assert.doesNotMatch(await stored(session, "local"), /work-/);
  });

  test("in the spec's own page, work belongs to the tab and the query", async () => {
    const page = await openInPage(session, spec(), "own");
    const url = await currentUrl(page);
    const askInPage = (message) =>
      session.inExtension(
        async (url, text) => {
          const tab = (await chrome.tabs.query({})).find((tab) => tab.url?.startsWith(url));
          const func = (text) => chrome.runtime.sendMessage(text);
          const [{ result }] = await chrome.scripting.executeScript({ target: { tabId: tab.id }, func, args: [text] });
          return JSON.parse(result);
        },
        url,
        JSON.stringify(message),
      );
    const visit = async (address) => {
      await page.goto(address);
      await waitForViewer(page);
      return ours(await askInPage(LOAD));
    };
    await askInPage(saving(typed("a", "first")));
    assert.deepEqual(await visit(`${url}?version=2`), []);
    assert.deepEqual(await visit(url), [typed("a", "first")]);
  });

  test("a save from pagehide arrives before the next load", async () => {
    const page = await openOnViewerPage(session, "/leaving");
    await page.evaluate(
      (text) => addEventListener("pagehide", () => chrome.runtime.sendMessage(text)),
      JSON.stringify(saving(typed("a", "last words"))),
    );
    await session.reload(page);
    await waitForViewer(page);
    assert.deepEqual(await load(page), [typed("a", "last words")]);
  });

  test("open tabs share nothing, and a new tab takes over what was typed in the latest closed one", async () => {
    const [first, second] = [await openOnViewerPage(session, "/tabs"), await openOnViewerPage(session, "/tabs")];
    await save(first, typed("a", "first"), received("b", "first-response"));
    assert.deepEqual(await load(second), []);
    await save(second, typed("a", "second"), received("b", "second-response"));
    await second.close();
    await waitUntilDropped("second-response");
    await session.stopBackground();
    await first.close();
    await waitUntilDropped("first-response");
    assert.deepEqual(await load(await openOnViewerPage(session, "/tabs-other")), []);
    assert.deepEqual(await load(await openOnViewerPage(session, "/tabs")), [typed("a", "first")]);
    assert.deepEqual(await load(await openOnViewerPage(session, "/tabs")), [typed("a", "second")]);
  });

  test("sessions stay within 4 MB as the browser counts, whatever their text", async () => {
    const page = await openOnViewerPage(session, "/full");
    const refusal = (limit) => ({ Err: { Storage: { TooLarge: { limit } } } });
    const texts = ["x".repeat(300_000), `${"x".repeat(300_000)}€`, "€".repeat(100_000), '"'.repeat(150_000)];
    const bytesInUse = () => page.evaluate(() => chrome.storage.session.getBytesInUse(null));
    assert.deepEqual(await save(page, typed("huge", "x".repeat(MEGABYTE))), refusal(MEGABYTE));
    for (const text of texts) {
      const before = await bytesInUse();
      await save(page, received("response", "evictable"));
      const names = Array.from({ length: 15 }, (_, count) => `body ${count}`);
      assert.deepEqual(await save(page, ...names.map((name) => typed(name, text))), refusal(4 * MEGABYTE));
      const used = (await bytesInUse()) - before;
      assert.ok(used > MEGABYTE && used <= 4 * MEGABYTE, `${used} bytes`);
      assert.deepEqual(await save(page, ...names.map((name) => typed(name, null))), { Ok: null });
    }
    const before = await bytesInUse();
    await save(page, ...Array.from({ length: 100 }, (_, count) => typed(count, 1)));
    const each = ((await bytesInUse()) - before) / 100;
    assert.ok(each < 512, `${each} bytes for a tiny entry`);
  });

  test("a private tab inherits nothing and leaves nothing", async () => {
    await allowInPrivateWindows(session);
    const ordinary = await openOnViewerPage(session, "/private");
    const openPrivately = async (fragment) => {
      const url = session.server.url(`/private${fragment}`);
      await session.inExtension(async (url) => void (await chrome.windows.create({ url, incognito: true })), url);
      const page = await session.findPage(new RegExp(`viewer.html.*${fragment}$`));
      await waitForViewer(page);
      return page;
    };
    await save(ordinary, typed("a", "ordinary"), received("b", "ordinary-response"));
    await ordinary.close();
    await waitUntilDropped("ordinary-response");

    const [first, second] = [await openPrivately("#first"), await openPrivately("#second")];
    assert.deepEqual(await load(first), []);
    await save(first, typed("a", "hidden-first"));
    assert.deepEqual(await load(first), [typed("a", "hidden-first")]);
    await first.close();
    await waitUntilDropped("hidden-first");
    assert.deepEqual(await load(second), []);
    await save(second, typed("a", "hidden-last"));
    await second.close();
    assert.deepEqual(await load(await openOnViewerPage(session, "/private")), [typed("a", "ordinary")]);
    // Chromium stops the private background together with the last private window, so the next one cleans up.
    if (session.name === "chrome") assert.deepEqual(await load(await openPrivately("#third")), []);
    await waitUntilDropped("hidden-last");
  });
});
