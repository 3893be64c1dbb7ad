import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { before, test } from "node:test";

import { allowInPrivateWindows } from "./auth/private-window.js";
import { answerPrompt, stored } from "./auth/steps.js";
import { ask, send } from "./background.js";
import { execute, openApart, serveSite, SURFACES } from "./network/site.js";
import { eachBrowser, until } from "./support/index.js";

/** The files under `folder` that hold `text`, in UTF-8 or UTF-16. */
async function filesWith(folder, text) {
  const found = [];
  for (const name of await readdir(folder, { recursive: true })) {
    // Folders and the profile's lock cannot be read.
    const bytes = await readFile(join(folder, name)).catch(() => Buffer.of());
    if (bytes.includes(text) || bytes.includes(text, 0, "utf16le")) found.push(name);
  }
  return found;
}

eachBrowser("private windows", (session) => {
  before(() => allowInPrivateWindows(session));

  test("history, grants and credentials last as long as any private window, and no longer", async () => {
    const [server, other] = [await session.startServer(), await session.startServer()];
    const [url, far] = [serveSite(server, "the viewer page"), other.route("/far", { body: "reached" })];
    const held = async (page) => [
      (await ask(page, { Viewer: { ReadRecord: { name: "history" } } })).Ok !== null,
      (await send(page, far, { purpose: "Document" })).body === "reached",
      JSON.stringify(await ask(page, { Auth: { Read: { origin: server.origin } } })).includes("hidden-key"),
    ];
    const first = await openApart(session, url, "private");
    await execute(first, server);
    await Promise.all([send(first, far), answerPrompt(session, other.origin)]);
    const place = { origin: server.origin, scheme: "key" };
    assert.deepEqual(await ask(first, { Auth: { Save: { place, secret: { key: "hidden-key" }, remember: true } } }), {
      Ok: null,
    });
    await until(async () => (await held(first)).every(Boolean), "all three to be kept");

    const second = await openApart(session, url, "private");
    assert.deepEqual(await held(second), [true, true, true]);
    await first.close();
    assert.deepEqual(await held(second), [true, true, true]);
    await session.stopBackground();
    await second.close();

    // Chromium stops the private background together with the last private window, so the next one cleans up.
    const unrelated = serveSite(session.server, "the viewer page");
    if (session.name === "chrome") await openApart(session, unrelated, "private");
    const mentions = new RegExp(`:${server.port}\\b|:${other.port}\\b|hidden-key`);
    await until(async () => !mentions.test(await stored(session, "session")), "session storage to be cleared");
    assert.doesNotMatch(await stored(session, "local"), mentions);
    assert.deepEqual(await held(await openApart(session, url, "private")), [false, false, false]);
  });

  test("a private window uses its own cookies, and nothing of it reaches the disk", async () => {
    const serve = async (surface, mark) => {
      const server = await session.startServer();
      const headers = { "set-cookie": `${mark}=1; Path=/; Max-Age=3600` };
      const guard = ({ path }) => {
        if (!path.endsWith("part.json")) return undefined;
        const body = { get: { summary: "From the part", description: `${mark}-in-the-part`, responses: {} } };
        return { body, headers: { "cache-control": "max-age=3600", "set-cookie": `${mark}=2; Path=/; Max-Age=3600` } };
      };
      const fields = { info: { title: mark, version: "1" } };
      return [server, serveSite(server, surface, { headers, guard, fields })];
    };
    const [server, url] = await serve("its own page", "ordinary-mark");
    await execute(await session.openViewer(url), server);
    for (const surface of Object.keys(SURFACES)) {
      const [server, url] = await serve(surface, "private-mark");
      const { headers } = await execute(await openApart(session, url, "private"), server);
      assert.equal(headers.cookie, "private-mark=2");
    }
    // Quitting writes out all that was pending.
    await session.restart();
    assert.notDeepEqual(await filesWith(session.profile, "ordinary-mark-in-the-part"), []);
    assert.deepEqual(await filesWith(session.profile, "private-mark"), []);
  });
});
