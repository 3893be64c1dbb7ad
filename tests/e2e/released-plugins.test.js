// The plugins of each released manual still do what that manual said.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { before, test } from "node:test";
import { promisify } from "node:util";

import { parse } from "yaml";

import { readFixture } from "./released/fixtures.js";
import { click, eachBrowser, fill, textOf, until, waitForText } from "./support/index.js";
import { openOperation, parameter, specOf } from "./try-it.support.js";

const PLUGINS = parse(readFixture("plugins.yaml"));

const SPEC = specOf({
  "GET /paint": {
    parameters: [parameter("query", "shade", { type: "string", format: "color" }), parameter("header", "X-Note")],
  },
  "GET /brushes": {},
});

eachBrowser("the plugins of version 0.1.0's manual", (session) => {
  const open = (folder) => session.openSpec(SPEC, { path: `/${folder}/openapi.json` });

  /** A test on a page where only the plugin `name` is enabled, and where it must cause no notice. */
  const tested = [];
  function testPlugin(name, effect, check) {
    tested.push(name);
    test(`${name} ${effect}`, async () => {
      const page = await open(name);
      await check(page);
      assert.equal(await page.$('[data-part="plugin-notices"]'), null);
    });
  }

  before(async () => {
    session.server.route("/paint", { body: {} });
    const rule = (folder, plugins) => [session.server.url(`/${folder}/*`), { plugins }];
    await session.importSettings({
      version: 1,
      plugins: Object.entries(PLUGINS).map(([name, source]) => ({ name, source, enabled: false })),
      sites: Object.fromEntries([
        ...Object.keys(PLUGINS).map((name) => rule(name, { [name]: { enabled: true } })),
        rule("configured", { "trace-header": { enabled: true, settings: { header: "X-Team", value: "blue" } } }),
      ]),
    });
  });

  testPlugin("greeting", "greets above the introduction", async (page) => {
    await waitForText(page, "p.sl-notice", /^Welcome to Test API$/);
    assert.equal(await textOf(page, "p.sl-notice ~ * h1"), "Test API");
  });

  testPlugin("trace-header", "adds the header that its settings name", async (page) => {
    const send = async (page) =>
      session.server.nextRequest("/paint", (await openOperation(page, "GET /paint")).execute);
    assert.equal((await send(page)).headers["x-trace"], "1");
    const { headers } = await send(await open("configured"));
    assert.deepEqual([headers["x-team"], headers["x-trace"]], ["blue", undefined]);
  });

  testPlugin("stars", "keeps a star for each operation", async (page) => {
    const paint = await openOperation(page, "GET /paint");
    const brushes = await openOperation(page, "GET /brushes");
    const star = paint.at("> .sl-button");
    await click(page, star);
    await waitForText(page, star, /^Starred$/);
    assert.equal(await textOf(page, brushes.at("> .sl-button")), "Star");
    await paint.toggle();
    await paint.toggle();
    await waitForText(page, star, /^Starred$/);
    await click(page, star);
    await waitForText(page, star, /^Star$/);
  });

  testPlugin("banner-layout", "puts a banner in place of the top bar", async (page) => {
    await waitForText(page, "header", "Staging: data is reset each night");
    const styles = await page.$$eval("header", (headers) => headers.map((header) => header.style.cssText));
    assert.deepEqual(styles, ["padding: 12px; font-weight: 600;"]);
    await waitForText(page, '[data-operation="GET /paint"]', "/paint");
  });

  testPlugin("color-input", "sends the colour that is picked", async (page) => {
    const paint = await openOperation(page, "GET /paint");
    const input = `${paint.param("query:shade")}[type="color"]`;
    assert.equal(await until(() => page.$eval(input, ({ value }) => value), input), "#000000");
    await fill(page, input, "#ff0000");
    assert.equal((await session.server.nextRequest("/paint", paint.execute)).url, "/paint?shade=%23ff0000");
  });

  testPlugin("wget-snippet", "prints the request as a command", async (page) => {
    const paint = await openOperation(page, "GET /paint");
    await paint.fill({ "query:shade": "red", "header:X-Note": "it's" });
    await paint.choose('select[aria-label="Snippet language"]', "Wget");
    const command = await waitForText(page, paint.part("snippet"), /^wget .*X-Note/);
    // A shell takes the command apart, with a function in place of the program.
    const { stdout } = await promisify(execFile)("sh", ["-c", `wget() { printf '%s\\n' "$@"; }; ${command}`]);
    const words = stdout.trimEnd().split("\n");
    assert.deepEqual(
      words.filter((word) => !word.startsWith("--header=Accept")),
      ["-O-", "--method=GET", "--header=X-Note: it's", session.server.url("/paint?shade=red")],
    );
  });

  test("each one has a test", () => assert.deepEqual(tested, Object.keys(PLUGINS)));
});
