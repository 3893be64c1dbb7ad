import assert from "node:assert/strict";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { stringify } from "yaml";

import { currentUrl, eachBrowser, spec, until, waitForText, waitForViewer } from "./support/index.js";

const TITLE = "Café ペット 宠物 🐾";
const titled = (title = TITLE) => spec({ info: { title, version: "1" } });
const JSON_TEXT = JSON.stringify(titled());
const YAML_TEXT = stringify(titled());
const LATIN = stringify(titled("Café crème"));
const STRICT = "default-src 'none'";

eachBrowser("detection", (session) => {
  const isFirefox = session.name === "firefox";
  const serve = (path, type, body, headers) =>
    session.server.route(path, { body, headers: { "content-type": type, ...headers } });
  const isOnViewerPage = async (page) => (await currentUrl(page)).startsWith(session.extensionUrl("viewer.html"));

  /** One tab for many pages: a new tab costs more than a navigation does. */
  async function visit(page, url) {
    const previous = await page.evaluate(() => performance.timeOrigin);
    await page.evaluate((url) => void setTimeout(() => (location.href = url)), url);
    await until(() =>
      page.evaluate((it) => performance.timeOrigin !== it && document.readyState === "complete", previous),
    );
  }

  async function assertLeftAlone(page, text) {
    await until(
      () => page.evaluate((text) => document.body.checkVisibility() && document.body.innerText.includes(text), text),
      text,
    );
    const traces = await page.evaluate(() => [
      document.documentElement.getAttributeNames(),
      document.body.getAttributeNames(),
      document.querySelectorAll("link[href*='-extension:'], html > p").length,
    ]);
    assert.deepEqual(traces, [[], [], 0], text);
  }

  test("a spec renders from the one response, however it is served", async () => {
    const versionLast = JSON.stringify({ "x-pad": "é".repeat(3e6), ...titled(), openapi: undefined }).replace(
      /}$/,
      ',"openapi":"3.0.0"}',
    );
    const rows = [
      ["/v3/api-docs", "application/json", JSON_TEXT],
      ["/any-name", "application/json", JSON_TEXT, {}, isFirefox],
      ["/no-charset", "text/plain", YAML_TEXT],
      ["/wrong-charset", "text/plain; charset=iso-8859-2", YAML_TEXT],
      ["/application-yaml", "application/yaml", YAML_TEXT],
      ["/text-yaml", "text/yaml", YAML_TEXT],
      ["/oai", "application/vnd.oai.openapi;version=3.0", YAML_TEXT],
      ["/oai-json", "application/vnd.oai.openapi+json", JSON_TEXT],
      ["/binary.yml", "application/octet-stream", YAML_TEXT],
      ["/utf-16", "text/plain", Buffer.from(`\ufeff${YAML_TEXT}`, "utf16le")],
      ["/strict", "text/plain", YAML_TEXT, { "content-security-policy": STRICT }, !isFirefox],
      ["/sandbox", "text/plain", YAML_TEXT, { "content-security-policy": `${STRICT}; sandbox` }, true],
      ["/sandbox-only", "text/plain", YAML_TEXT, { "content-security-policy": "sandbox" }, true],
      [
        "/large-strict",
        "application/json",
        versionLast.replace("é", "🐾".repeat(1e6)),
        { "content-security-policy": STRICT },
        true,
      ],
      ["/large", "text/plain", versionLast],
    ];
    const page = await session.newPage();
    for (const [path, type, body, headers, moves = false] of rows) {
      await visit(page, serve(path, type, body, { "cache-control": "no-store", ...headers }));
      await waitForViewer(page).catch((error) => assert.fail(`${path}: ${error.message}`));
      assert.equal(await page.title(), TITLE, path);
      assert.equal(await isOnViewerPage(page), moves, path);
      assert.equal(await page.$("body > pre"), null, path);
      assert.equal(await page.$eval(".sl-layout", (layout) => getComputedStyle(layout).display), "grid", path);
      assert.equal(session.server.requestsTo(path).length, 1, path);
    }
  });

  test("a spec that comes from the cache renders too", async () => {
    const page = await session.newPage();
    for (const [type, body] of [
      ["application/json", JSON_TEXT],
      ["application/yaml", YAML_TEXT],
    ]) {
      for (const caching of ["max-age=600", "no-cache"]) {
        const headers = { "content-type": type, "cache-control": caching, etag: '"1"' };
        const unchanged = { status: 304, headers: { "content-type": null } };
        const url = session.server.route(`/${type}/${caching}`, (it) =>
          it.headers["if-none-match"] ? unchanged : { body, headers },
        );
        for (const time of ["first", "second"]) {
          await visit(page, serve("/between.html", "text/html", "<p>between"));
          await visit(page, url);
          await waitForViewer(page).catch(() => assert.fail(`${url}, the ${time} time`));
        }
      }
    }
  });

  test("a file in a legacy encoding keeps its characters", async () => {
    const rows = [
      ["/legacy-plain", "text/plain", Buffer.from(LATIN, "latin1"), "Café crème"],
      ["/legacy-yaml", "application/yaml", Buffer.from(LATIN, "latin1"), "Café crème"],
      ["/legacy-json", "application/json", Buffer.from(JSON.stringify(titled("Café")), "latin1"), "Café"],
      ["/unmarked-utf-16", "application/json", Buffer.from(JSON_TEXT, "utf16le"), TITLE],
      ["/wrong-multibyte", "text/plain; charset=shift_jis", YAML_TEXT, TITLE],
      [
        "/right-multibyte",
        "text/plain; charset=shift_jis",
        Buffer.from(stringify(titled("XY")).replace("XY", "\x93\xfa\x96\x7b"), "latin1"),
        "日本",
      ],
    ];
    const page = await session.newPage();
    for (const [path, type, body, title] of rows) {
      await visit(page, serve(path, type, body));
      await waitForViewer(page).catch((error) => assert.fail(`${path}: ${error.message}`));
      assert.equal(await page.title(), title, path);
    }
  });

  test("everything else stays as it was, with no second request", async () => {
    const rows = [
      ["/page.html", "text/html", `<pre>${YAML_TEXT}</pre>`, "openapi: 3.1.0"],
      ["/notes.txt", "text/plain", "We like openapi: 3 is good.", "We like"],
      ["/tool.txt", "text/plain", "openapi: 3.0.0\noutput: here", "output: here"],
      [
        "/tool-strict.txt",
        "text/plain",
        "openapi: 3.0.0\noutput: there",
        "output: there",
        { "content-security-policy": STRICT },
      ],
      ["/compose.yaml", "application/yaml", "services: {}", "services"],
    ];
    const page = await session.newPage();
    for (const [path, type, body, text, headers] of rows) {
      await visit(page, serve(path, type, body, headers));
      await assertLeftAlone(page, text);
      assert.equal(session.server.requestsTo(path).length, 1, path);
    }

    for (const [path, body] of [
      ["/data.json", '{"plain": 1}'],
      ["/package.json", '{"uses": {"swagger": "2.0.1"}}'],
    ]) {
      await visit(page, serve(path, "application/json", body));
      if (isFirefox) await waitForText(page, ".treeTable", path === "/data.json" ? "plain" : "swagger");
      else await assertLeftAlone(page, body);
      assert.equal(session.server.requestsTo(path).length, 1, path);
    }

    const downloads = [
      ["/attached.yaml", "application/yaml", { "content-disposition": "attachment" }],
      ["/unnamed.bin", "application/octet-stream"],
    ];
    await visit(page, session.server.url("/page.html"));
    for (const [path, type, headers] of downloads) {
      const url = serve(path, type, YAML_TEXT, headers);
      const file = await session.download(() => page.evaluate((url) => void (location.href = url), url));
      assert.equal(String(file.body), YAML_TEXT, path);
    }
  });

  test("a stream that is no spec shows while it is still arriving, and a slow spec stays hidden", async () => {
    let finish;
    const stream = (path, start) =>
      session.server.route(path, (_request, response) => {
        response.writeHead(200, { "content-type": "text/plain; charset=utf-8" }).write(start + "\n".repeat(2000));
        finish = () => response.end();
      });
    const page = await session.newPage();
    page.goto(stream("/log", "first line")).catch(() => {});
    await assertLeftAlone(page, "first line");
    finish();

    page.goto(stream("/slow", YAML_TEXT)).catch(() => {});
    await waitForText(page, "html > p", "Reading the API description");
    assert.equal(await page.$eval("pre", (text) => text.checkVisibility()), false);
    finish();
    await waitForViewer(page);
    assert.equal(await page.$("html > p"), null);
  });

  test("the viewer page keeps the fragment, reloads a one-time URL, and lets Back leave", async () => {
    let reply = { body: titled("First"), headers: { "content-security-policy": STRICT, "cache-control": "no-store" } };
    const url = session.server.route("/once", () => reply);
    const start = serve("/start.html", "text/html", "<p>start");
    const page = await session.open(start);
    await session.stopBackground();
    await visit(page, `${url}?token=1#/health/ping`);
    await waitForViewer(page);
    const address = new URL(await currentUrl(page));
    assert.deepEqual([address.searchParams.get("url"), address.hash], [`${url}?token=1`, "#/health/ping"]);

    reply = { body: titled("Edited") };
    await session.reload(page);
    await waitForViewer(page);
    assert.equal(await page.title(), "Edited");

    reply = { status: 410 };
    await session.reload(page);
    await waitForText(page, '[data-part="host-notes"]', /loaded earlier.*410/);
    assert.equal(await page.title(), "Edited");

    await page.evaluate(() => void setTimeout(() => history.back()));
    await until(async () => (await currentUrl(page)) === start, "the page before the spec");
  });

  test("autoRender off leaves one site's specs as they come", async () => {
    const other = await session.startServer();
    await session.importSettings({
      version: 1,
      sites: { [other.origin]: { autoRender: false }, [`${other.origin}/on`]: { autoRender: true } },
    });
    const reply = (type, headers) => ({ body: YAML_TEXT, headers: { "content-type": type, ...headers } });
    const page = await session.open(other.route("/text", reply("text/plain")));
    await assertLeftAlone(page, "operationId");
    const tell = (message) =>
      session.inExtension(async (message) => {
        const tab = (await chrome.tabs.query({})).find(({ url }) => url?.endsWith("/text"));
        return chrome.tabs.sendMessage(tab.id, message);
      }, message);
    assert.equal(await tell("state"), "off");
    await tell("render");
    await waitForViewer(page);
    assert.equal(await tell("state"), "ready");

    await page.bringToFront();
    const url = other.route("/typed.yaml", reply("application/yaml"));
    assert.equal(
      String((await session.download(() => page.evaluate((url) => void (location.href = url), url))).body),
      YAML_TEXT,
    );
    await visit(page, other.route("/strict", reply("text/plain", { "content-security-policy": STRICT })));
    await assertLeftAlone(page, "operationId");
    await visit(page, other.route("/on/spec.yaml", reply("application/octet-stream")));
    await waitForViewer(page);
    await visit(page, serve("/elsewhere", "application/yaml", YAML_TEXT));
    await waitForViewer(page);
  });

  test("a local file renders", { skip: isFirefox && "Firefox gives a temporary add-on no file access" }, async (t) => {
    const folder = await mkdtemp(join(tmpdir(), "speclens-files-"));
    t.after(() => rm(folder, { recursive: true }));
    for (const [name, text] of [
      ["spec.json", JSON_TEXT],
      ["spec.yaml", YAML_TEXT],
    ]) {
      await writeFile(join(folder, name), text);
      const page = await session.openViewer(pathToFileURL(join(folder, name)).href);
      assert.equal(await page.title(), TITLE);
    }
  });
});
