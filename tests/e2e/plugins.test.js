import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { before, test } from "node:test";
import { promisify } from "node:util";

import { assertAccessible, click, eachBrowser, fill, spec, textOf, until, waitForText } from "./support/index.js";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
const examples = Object.fromEntries(
  Array.from(read("../../docs/plugins.md").matchAll(/```js\n(?:\/\/ (\S+))?.*?\n(.*?)```/gs), ([, name, source]) => [
    name,
    source,
  ]),
);
const own = Object.fromEntries(
  ["guarded", "requests", "state", "state-user", "unsafe", "workbench"].map((name) => [
    name,
    read(`plugins/${name}.js`),
  ]),
);
const wrapInfo = (render) =>
  `export default { wrapComponents: { info: (Original) => function Self(props) { ${render} } } };`;
const onClick = (code) =>
  `export default { wrapComponents: { FilterContainer: (Original) => () => [React.createElement("button", { id: "go", onClick: async () => {${code}} }, "Go"), React.createElement(Original)] } };`;

/** Each with its source, and what the notice says. */
const FAILING = {
  syntax: ["\nconst = 1;", /SyntaxError.*\(line 2\)/],
  throws: ["export default () => {\n\n  null.x;\n};", /TypeError.*\(line 3\)/],
  lacking: ["export default ({ errActions }) => ({});", /system\.errActions is not available/],
  misspelt: ["export default { component: {} };", /cannot have "component"/],
  memory: ["export default () => { try { new ArrayBuffer(15e7); } catch {} };", /more than 128 MB/],
  endless: [wrapInfo("for (;;) try { for (;;); } catch {}"), /more than 2 seconds/],
  recursive: [
    `export default { wrapComponents: { Logo: () => function Self() { return React.createElement(Self); } } };`,
    /nested more than 64 deep/,
  ],
  wide: [`export default { components: { Download: () => Array(50_001).fill(0) } };`, /more than 50000 elements/],
  calls: [
    `export default { statePlugins: { a: { actions: { go: () => (system) => system.aActions.go() } } }, afterLoad: (system) => system.aActions.go() };`,
    /nested more than 24 deep/,
  ],
  layout: [
    `export default { components: { Mine() { throw new Error("no layout"); } } }; export const config = { layout: "Mine" };`,
    /no layout \(line 1\)/,
  ],
  sorter: [`export const config = { tagsSorter() { throw "no order"; } };`, /no order/],
};
const LATER = {
  handler: onClick(`throw new Error("on a click");`),
  interceptor: `export const config = { requestInterceptor: async () => { throw new Error("no request"); } };`,
};
const SILENT = `const kept = []; export const config = { requestInterceptor: () => new Promise((resolve) => kept.push(resolve)) };`;
const WRAPPERS = Object.fromEntries(
  ["one", "two"].map((name) => [
    name,
    wrapInfo(
      `return [React.createElement("p", { className: "wrapper" }, "${name}"), React.createElement(Original, props)];`,
    ),
  ]),
);
const SHIPPED = ["multi-phrase-filter", "date-time-pickers", "node-snippet", "login-token"];

const get = (operationId, tag, fields) => ({
  get: { operationId, tags: [tag], responses: { 200: { description: "OK" } }, ...fields },
});
const query = (name, schema) => ({ name, in: "query", schema: { type: "string", ...schema } });
const PATHS = {
  "/a": get("first", "ants"),
  "/b": get("locked", "ants"),
  "/c": get("third", "Bees"),
  "/d": get("fourth", "cats"),
};
const NOTICES = '[data-part="plugin-notices"]';
const STRICT_POLICY = { "content-security-policy": "default-src 'none'" };
const all = (page, selector, name) =>
  page.$$eval(selector, (found, name) => found.map((it) => (name ? it.getAttribute(name) : it.textContent)), name);
const expectAll = (page, selector, name, expected) =>
  until(async () => (assert.deepEqual(await all(page, selector, name), expected), true), selector);

eachBrowser("plugins", (session) => {
  let elsewhere;
  const open = (site, fields, options) =>
    session.openSpec(spec({ paths: PATHS, ...fields }), { path: `/${site}/openapi.json`, ...options });
  const execute = (page, path) =>
    session.server.nextRequest(path, () => click(page, `[data-operation$=" ${path}"] [data-action="execute"]`));
  const openOperation = (page, path) => click(page, `[data-operation$=" ${path}"] h3 button`);
  const chooseSnippet = async (page, title) => {
    const chooser = await until(() => page.$('select[aria-label="Snippet language"]'), "the snippet languages");
    const value = await chooser.evaluate(
      (select, title) => [...select.options].find((it) => it.text === title).value,
      title,
    );
    await fill(page, 'select[aria-label="Snippet language"]', value);
  };

  before(async () => {
    elsewhere = await session.startServer();
    const failing = Object.fromEntries(Object.entries(FAILING).map(([name, [source]]) => [name, source]));
    const sources = Object.entries({ ...examples, ...own, ...failing, ...LATER, ...WRAPPERS, silent: SILENT });
    const chosen = {
      "trace-header": { header: "X-Team", value: "first" },
      requests: { elsewhere: elsewhere.origin },
      unsafe: { elsewhere: elsewhere.origin },
    };
    const site = (name, plugins, options) => [
      `${session.server.origin}/${name}/*`,
      { ...options, plugins: Object.fromEntries(plugins.map((plugin) => [plugin, { enabled: true }])) },
    ];
    await session.importSettings({
      version: 1,
      plugins: sources.map(([name, source]) => ({ name, source, enabled: false, settings: chosen[name] })),
      sites: Object.fromEntries([
        site("manual", Object.keys(examples)),
        site("state", ["state", "state-user", "one", "two"]),
        site("requests", ["trace-header", "requests"]),
        site("failing", [...Object.keys(FAILING), ...Object.keys(LATER), "greeting"]),
        site("unsafe", ["unsafe", "one", "two"], { pluginsOptions: { pluginLoadType: "legacy" } }),
        site("silent", ["silent"]),
        site("guarded", ["guarded"]),
        site("shipped", SHIPPED),
        site("layout", ["operations-layout"]),
      ]),
    });
  });

  test("the manual's examples work, under the strictest page policy too", async () => {
    assert.deepEqual(Object.keys(examples), [
      "greeting",
      "trace-header",
      "stars",
      "banner-layout",
      "color-input",
      "wget-snippet",
    ]);
    session.server.route("/paint", { body: {} });
    const paths = { "/paint": get("paint", "ants", { parameters: [query("shade", { format: "color" })] }) };
    const page = await open("manual", { paths }, { headers: STRICT_POLICY, fragment: "/ants/paint" });
    await waitForText(page, ".sl-notice", "Welcome to Test API");
    await expectAll(page, "header", "style", ["padding: 12px; font-weight: 600;"]);
    await click(page, "[data-operation] > .sl-button");
    await waitForText(page, "[data-operation] > .sl-button", "Starred");
    await fill(page, '[data-param="query:shade"][type="color"]', "#ff0000");
    const request = await execute(page, "/paint");
    assert.deepEqual([request.url, request.headers["x-team"]], ["/paint?shade=%23ff0000", "first"]);
    await chooseSnippet(page, "Wget");
    await waitForText(page, '[data-part="snippet"]', /^wget -O- --method='GET' .*%23ff0000'$/);
    assert.equal(await page.$(NOTICES), null);
  });

  test("plugins share state, components and functions, and wrap the viewer's own", async () => {
    const page = await open("state", { components: { schemas: { Pet: {} } } });
    assert.deepEqual(await all(page, NOTICES), []);
    assert.deepEqual(await all(page, ".wrapper"), ["two", "one"]);
    assert.match(await textOf(page, "h1"), /Changed API/);
    assert.match(await textOf(page, '[data-part="spec-url"]'), /openapi\.json\?true$/);
    assert.equal(await textOf(page, "#facts"), '["1.0.0","ants","list",null]');
    assert.deepEqual(await all(page, "header #logo", "height"), ["20"]);
    assert.equal(await page.$('main [data-place="schemas"]'), null);
    await expectAll(page, "[data-operation]", "data-operation", ["GET /d", "GET /b", "GET /a", "GET /c"]);

    for (const [button, total] of [
      ["injected", 2],
      ["thunk", 10],
      ["async", 110],
      ["extended", 130],
    ]) {
      await click(page, `#${button}`);
      await waitForText(page, "#amount", `[${total}/1] kg`);
    }
    await page.type("#notes", "abc");
    await waitForText(page, "#echo", "true ABC 2001");
    assert.deepEqual(await page.evaluate(() => [document.activeElement.id, document.activeElement.value]), [
      "notes",
      "ABC",
    ]);
    assert.equal(await page.$eval("#choice", (select) => select.value), "b");
    await fill(page, "#choice", "a");
    await waitForText(page, "#history", "ba");
    assert.deepEqual(await page.$eval("#choice", (select) => [select.textContent, select.value]), ["ba", "a"]);

    await openOperation(page, "/b");
    await click(page, "#open");
    await expectAll(page, '[data-operation]:has(h3 [aria-expanded="true"])', "data-operation", ["GET /a"]);
    await fill(page, '[data-part="filter"]', "/b");
    await expectAll(page, "[data-operation]", "data-operation", ["GET /b"]);
    await fill(page, '[data-part="filter"]', "cat");
    await expectAll(page, "[data-tag]", "data-tag", ["cats"]);
  });

  test("interceptors, macros and authorization reach every kind of request", async () => {
    const { server } = session;
    const schema = { properties: { name: { type: "string", "x-macro": "from the macro" } } };
    const responses = { 200: { description: "OK", content: { "application/json": { schema } } } };
    const parameters = [query("limit", { type: "integer" }), query("word", { "x-upper": true })];
    server.route("/requests/paths.json", {
      body: get("echo", "ants", { summary: "Unseen", parameters, responses, security: [{ key: [], basic: [] }] }),
    });
    server.route("/echo", { body: { echo: true } });
    server.route("/token", { body: { access_token: "t", token_type: "Bearer" } });
    const securitySchemes = {
      key: { type: "apiKey", in: "header", name: "X-Key" },
      basic: { type: "http", scheme: "basic" },
      oauth: { type: "oauth2", flows: { clientCredentials: { tokenUrl: "/token", scopes: {} } } },
    };
    const paths = { "/echo": { $ref: "paths.json" }, "/away": get("away", "ants") };
    const page = await open("requests", { paths, components: { securitySchemes } }, { fragment: "/ants/echo" });
    assert.equal(server.requestsTo("/requests/paths.json")[0].headers["x-order"], "first second");
    await waitForText(page, ".sl-summary", "Intercepted");
    await waitForText(page, '[data-part="response-example"]', "from the macro");

    await page.type('[data-param="query:word"]', "hey");
    const { url, headers } = await execute(page, "/echo");
    assert.deepEqual(
      [url, headers["x-order"], headers["x-key"], headers.authorization],
      ["/echo?limit=4&word=HEY", "first second", "plugin-key", `Basic ${btoa("ada:pass")}`],
    );
    await waitForText(page, '[data-part="response-body"]', /"added":\s*200/);
    await waitForText(page, '[data-part="snippet"]', /--limit-rate '?20k/);
    await chooseSnippet(page, "Summary");
    await waitForText(page, '[data-part="snippet"]', "GET /echo true curl");

    await openOperation(page, "/away");
    await click(page, '[data-operation="GET /away"] [data-action="execute"]');
    const prompt = await session.findPage("grant.html");
    await waitForText(prompt, "body", elsewhere.origin);
    await prompt.close();
    assert.deepEqual(elsewhere.requests, []);

    await page.bringToFront();
    await click(page, '[data-action="authorize"]');
    const token = await server.nextRequest("/token", () => click(page, '[data-action="sign-in"]'));
    assert.equal(token.headers["x-order"], "first second");
    assert.match(`${token.body} ${atob(token.headers.authorization?.slice(6) ?? "")}`, /from-plugin/);
  });

  test("a plugin that fails is disabled with its reason, and the rest goes on", async () => {
    session.server.route("/a", { body: {} });
    const page = await open("failing");
    const notice = (name, reason) =>
      waitForText(page, `${NOTICES} p`, new RegExp(`plugin ${name} is disabled.*${reason.source}`));
    for (const [name, [, reason]] of Object.entries(FAILING)) await notice(name, reason);
    await waitForText(page, ".sl-notice", "Welcome to Test API");
    await waitForText(page, "h1", "Test API");
    await waitForText(page, ".sl-topbar", "Speclens");
    await assertAccessible(page, NOTICES);
    await click(page, '[data-action="dismiss-plugin-notices"]');

    await click(page, "#go");
    await notice("handler", /on a click/);
    assert.equal(await page.$("#go"), null);
    await openOperation(page, "/a");
    await click(page, '[data-action="execute"]');
    await notice("interceptor", /no request/);
    assert.deepEqual(session.server.requestsTo("/a"), []);
    await click(page, '[data-action="dismiss-plugin-notices"]');
    await execute(page, "/a");
  });

  const inChromium = {
    skip: session.name !== "chrome" && "once is enough, and only Chromium reports the extension's files",
  };

  test("the engine is fetched only where a script plugin is enabled", inChromium, async () => {
    const fetchesEngine = async (site) => {
      const [page, urls] = [await session.newPage(), []];
      page.on("request", (request) => urls.push(request.url()));
      await page.goto(session.server.route(`/${site}/engine.json`, { body: spec() }));
      await until(() => page.$('[data-part="problems-summary"][data-state="done"]'), "the viewer");
      return urls.some((url) => /\/script\/|quickjs/.test(url));
    };
    assert.deepEqual([await fetchesEngine("shipped"), await fetchesEngine("guarded")], [false, true]);
  });

  test("an interceptor that never answers is disabled, and its request is not sent", inChromium, async () => {
    const page = await open("silent", { paths: { "/unsent": get("unsent", "ants") } });
    await openOperation(page, "/unsent");
    await click(page, '[data-action="execute"]');
    await until(() => page.$(`${NOTICES} p`), "the notice", 60_000);
    await waitForText(page, NOTICES, /plugin silent is disabled.*within 30 seconds/);
    assert.deepEqual(session.server.requestsTo("/unsent"), []);
  });

  test("a plugin's elements pass the allow-list, and in legacy mode only the last wrapper applies", async () => {
    const page = await open("unsafe");
    assert.deepEqual(await all(page, ".wrapper"), ["two"]);
    const html = await page.$eval("#output", (output) =>
      output.outerHTML.replace(/<!--.*?-->|<span class="sl-plugin-image.*<\/span>/g, ""),
    );
    assert.equal(html, '<div id="output"><a>&lt;b&gt;text&lt;/b&gt;</a><p style="color: red;">0</p></div>');
    await waitForText(page, '#output [data-action="load-image"]', "Load chart");
    await waitForText(
      page,
      NOTICES,
      /onclick.*dangerouslySetInnerHTML.*<script>.*<iframe>.*javascript:.*position.*background/,
    );
    assert.deepEqual(elsewhere.requests, []);
  });

  test("a boundary catches a throw, with a plugin's own Fallback and componentDidCatch", async () => {
    const page = await open("guarded");
    await expectAll(page, ".own-fallback", null, ["Topbar fell: true", "Own fell: true", "Broken fell: true"]);
    assert.deepEqual([await all(page, "#kept"), await all(page, NOTICES)], [["kept"], []]);
  });

  test("the plugins that come with Speclens work", async () => {
    const { server } = session;
    server.route("/login", { body: { token: "from-login" } });
    server.route("/diary", { body: {} });
    const requestBody = { content: { "text/plain": { example: 'é "`${x}`\n' } } };
    const parameters = [query("day", { format: "date" }), query("at", { format: "date-time" })];
    const paths = {
      ...PATHS,
      "/login": get("login", "ants"),
      "/diary": { post: get("diary", "ants", { parameters, requestBody, security: [{ bearer: [] }] }).get },
    };
    const components = { securitySchemes: { bearer: { type: "http", scheme: "bearer" } } };
    const page = await open("shipped", { paths, components }, { fragment: "/ants/login" });
    await execute(page, "/login");
    await waitForText(page, '[data-part="response-body"]', "from-login");
    await openOperation(page, "/login");
    await openOperation(page, "/diary");
    await fill(page, '[data-part="picker"][type="date"]', "2024-02-29");
    await fill(page, '[data-part="picker"][type="datetime-local"]', "2024-02-29T10:30");
    const sent = await execute(page, "/diary");
    assert.deepEqual(
      [decodeURIComponent(sent.url), sent.headers.authorization],
      ["/diary?day=2024-02-29&at=2024-02-29T10:30:00Z", "Bearer from-login"],
    );

    await chooseSnippet(page, "Node.js");
    const code = await waitForText(page, '[data-part="snippet"]', "node:http");
    await promisify(execFile)(process.execPath, [
      "--input-type=module",
      "--eval",
      code.replace(/.*"Authorization".*/, ""),
    ]);
    const { method, url, body } = server.requestsTo("/diary").at(-1);
    assert.deepEqual([server.requestsTo("/diary").length, method, url, body], [2, "POST", sent.url, sent.body]);
    await assertAccessible(page, ".sl-picker");

    await fill(page, '[data-part="filter"]', "bee, cat");
    await expectAll(page, "[data-tag]", "data-tag", ["Bees", "cats"]);
    const layout = await open("layout");
    assert.deepEqual([(await all(layout, "[data-operation]")).length, await all(layout, "nav, header")], [4, []]);
  });

  test("an open tab takes up a plugin that composes the viewer's parts, and gives it up again", async () => {
    const components = {
      securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } },
      schemas: { Pet: {} },
    };
    const page = await open("live", { components });
    const enable = async (enabled) => {
      await session.importSettings({ version: 1, plugins: [{ name: "workbench", source: own.workbench, enabled }] });
      await page.bringToFront();
    };
    await enable(true);
    await waitForText(page, "#status", "key|0");
    await expectAll(page, "[data-operation]", "data-operation", ["GET /c", "GET /d"]);
    assert.deepEqual(await all(page, ".named"), ["Bees", "cats", "Pet"]);
    await waitForText(
      page,
      '[data-part="fallback"]',
      /Could not draw Inner\. The plugin workbench failed: inner \(line \d+\)/,
    );
    await click(page, "#leave");
    await waitForText(page, "#status", /^\|1$/);
    await click(page, "#sign-in");
    await waitForText(page, "dialog .named", "key");
    await enable(false);
    await waitForText(page, ".sl-topbar", "Speclens");
    assert.deepEqual(await all(page, `.named, ${NOTICES}`), []);
  });
});
