import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";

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
import {
  BYTES,
  FILE,
  IN_PAGE,
  STRING,
  body,
  bodyOf,
  folderWith,
  openOperation,
  parameter,
  pickOption,
  specOf,
} from "./try-it.support.js";

const valueOf = (page, selector) => page.$eval(selector, (element) => element.value);

eachBrowser("requests", (session) => {
  test("parameters are checked, kept and sent in their styles, on a real click only", async () => {
    const { server } = session;
    server.route("/v2/*", { body: {} });
    const parameters = [
      parameter("path", "id", STRING, { required: true }),
      parameter("query", "limit", { type: "integer", maximum: 9007199254740991 }),
      parameter("query", "sort", { enum: ["up", "down"] }, { required: true, example: "down" }),
      parameter("query", "all", { type: "boolean" }),
      parameter("query", "day", { type: "string", format: "date" }),
      parameter("query", "tags", { type: "array", items: { enum: ["a", "b"] } }, { style: "pipeDelimited" }),
      parameter(
        "query",
        "filter",
        { properties: { a: { properties: { b: { type: "integer" } } } } },
        { style: "deepObject" },
      ),
      parameter("query", "raw", STRING, { allowReserved: true }),
      parameter("query", "blank"),
      parameter("query", "empty"),
      parameter("header", "User-Agent"),
      parameter("header", "Connection"),
      parameter("cookie", "theme"),
    ];
    const responses = { 200: { description: "OK", content: { "application/json": {}, "text/csv": {} } } };
    const page = await session.openSpec(
      specOf({ "GET /items/{id}": { parameters, responses } }, { servers: [{ url: "/v2" }] }),
    );
    const items = await openOperation(page, "GET /items/{id}");
    const details = (key) => click(page, items.at(`[data-field="${key}"] > [data-action="field-details"]`));
    assert.equal(await textOf(page, items.part("request-url")), server.url("/v2/items/{id}?sort=down"));

    await items.execute();
    await waitForText(page, items.part("field-errors"), "required");
    assert.equal(await page.evaluate(() => document.activeElement.dataset.param), "path:id");

    await items.fill({ "path:id": "a/b?c", "query:all": "false", "query:day": "2024-02-29", "query:raw": "a/b%2F" });
    await items.fill({
      "header:User-Agent": "mine/1",
      "header:Connection": "odd",
      "cookie:theme": "a b",
      accept: "text/csv",
    });
    await page.type(items.param("query:limit"), "9007199254740993");
    await waitForText(page, items.part("field-errors"), "at most");
    for (const place of [2, 1]) await click(page, items.at(`.sl-toggles > :nth-child(${place})`));
    await details("query:filter");
    await details("query:filter[a]");
    await fill(page, items.at('[data-field="query:filter[a][b]"] input'), "1");
    await details("query:empty");
    await click(page, items.at('[data-field="query:empty"] [data-action="send-empty"]'));
    await items.press("add-header");
    await fill(page, items.part("header-name"), "X-Extra");
    await fill(page, items.part("header-value"), "é");
    await session.inBothSchemes(page, () => assertAccessible(page, items.at(".sl-try")));

    await items.toggle();
    await items.toggle();
    await items.execute();
    await waitForText(page, items.part("request-stopped"), "does not match");
    await page.$eval(items.at('[data-action="send-anyway"]'), (button) => button.click());
    const sent = await server.nextRequest("/v2/*", () => items.press("send-anyway"));
    const query =
      "limit=9007199254740993&sort=down&all=false&day=2024-02-29&tags=b%7Ca&filter%5Ba%5D%5Bb%5D=1&raw=a/b%2F&empty=";
    assert.equal(sent.url, `/v2/items/a%2Fb%3Fc?${query}`);
    const { accept, cookie, origin, "user-agent": agent, "x-extra": extra } = sent.headers;
    assert.deepEqual([accept, cookie, origin, agent, extra], ["text/csv", "theme=a%20b", undefined, "mine/1", "Ã©"]);
    await waitForText(page, items.part("unsent-headers"), /connection/i);

    await items.fill({ "query:limit": "1" });
    await page.$eval(items.at('[data-action="execute"]'), (button) => {
      button.click();
      button.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", ctrlKey: true, bubbles: true }));
    });
    await items.fill({ "query:limit": "2" });
    await server.nextRequest("/v2/*", () => page.keyboard.press("Enter"));
    assert.deepEqual(
      server.requestsTo("/v2/*").map(({ query }) => query.get("limit")),
      ["9007199254740993", "2"],
    );
  });

  test("bodies are sent byte for byte", async (context) => {
    const { server } = session;
    const folder = await folderWith(context, "a.png", "b.bin");
    server.route("/bodies/*", { status: 204 });
    const examples = { small: { value: { n: 1 } }, large: { value: { n: 2 } } };
    const fields = {
      meta: { type: "object" },
      tags: { type: "array" },
      files: { type: "array", items: FILE },
      left: STRING,
    };
    const many = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`f${index}`, STRING]));
    const page = await session.openSpec(
      specOf({
        "POST /bodies/json": {
          requestBody: body("application/json", { properties: { n: { type: "number" } } }, { examples }),
        },
        "POST /bodies/form": {
          requestBody: body("application/x-www-form-urlencoded", { properties: many, required: ["f29"] }),
        },
        "POST /bodies/parts": {
          requestBody: body(
            "multipart/form-data",
            { properties: fields },
            { encoding: { tags: { contentType: "text/csv" } } },
          ),
        },
        "PUT /bodies/file": { requestBody: body("image/*") },
        "GET /bodies/get": { requestBody: body("text/plain", STRING, { example: "words" }) },
      }),
      { path: IN_PAGE },
    );
    const send = async (action) => {
      const shown = async () => (await page.$$('[data-part="response-status"]')).length;
      const before = await shown();
      const request = await server.nextRequest("/bodies/*", action);
      // The response moves what is below it, which the next click must not race.
      await until(async () => (await shown()) > before, "the response");
      return [request.headers["content-type"]?.split(";")[0], bodyOf(request)];
    };

    const json = await openOperation(page, "POST /bodies/json");
    const editor = json.part("request-body");
    await fill(page, editor, '{"n":"x"}');
    await waitForText(page, json.part("field-errors"), "must be a number");
    await json.choose('[data-part="example-picker"]', "large");
    await until(async () => (await valueOf(page, editor)).includes("2"), "the other example");
    await fill(page, editor, '{"n":1.10}');
    await json.press("format-body");
    assert.deepEqual(await send(json.execute), ["application/json", '{\n  "n": 1.10\n}']);
    await json.press("reset-body");
    assert.equal(await valueOf(page, editor), '{\n  "n": 2\n}');

    const form = await openOperation(page, "POST /bodies/form");
    await fill(page, form.at('[type="search"]'), "f3");
    await form.fill({ "body:f3": "a b&é\n" });
    await form.execute();
    await until(() => page.evaluate(() => document.activeElement.dataset.param === "body:f29"), "the hidden field");
    await page.keyboard.type("x");
    assert.deepEqual(await send(form.execute), ["application/x-www-form-urlencoded", "f3=a%20b%26%C3%A9%0A&f29=x"]);

    const parts = await openOperation(page, "POST /bodies/parts");
    await parts.fill({ "body:meta": '{ "a": 1 }', "body:tags": "x\ny" });
    await parts.upload("body:files", join(folder, "a.png"), join(folder, "b.bin"));
    const part = (name, type, content) =>
      `--B\r\nContent-Disposition: form-data; name=${name}\r\nContent-Type: ${type}\r\n\r\n${content}\r\n`;
    const expected = [
      part('"meta"', "application/json", '{"a":1}'),
      part('"tags"', "text/csv", "x"),
      part('"tags"', "text/csv", "y"),
      part('"files"; filename="a.png"', "image/png", BYTES.toString("latin1")),
      part('"files"; filename="b.bin"', "application/octet-stream", BYTES.toString("latin1")),
    ];
    assert.deepEqual(await send(parts.execute), ["multipart/form-data", `${expected.join("")}--B--\r\n`]);

    const file = await openOperation(page, "PUT /bodies/file");
    await file.upload("body", join(folder, "a.png"));
    await waitForText(page, file.part("snippet"), "a.png");
    assert.deepEqual(await send(file.execute), ["image/png", BYTES.toString("latin1")]);

    const get = await openOperation(page, "GET /bodies/get");
    await get.execute();
    await waitForText(page, get.part("request-stopped"), "cannot send a body with GET");
    await waitForText(page, get.part("snippet"), /-X GET.*--data-raw words/s);
    assert.deepEqual(await send(() => get.press("send-anyway")), [undefined, ""]);
    await assertAccessible(page, "main");
  });

  test("servers and history are remembered, and another origin is asked for", async () => {
    const [{ server }, other] = [session, await session.startServer()];
    for (const each of [server, other]) each.route("/at/*", { body: {} });
    const variables = { stage: { default: "live", enum: ["live", "test"] }, team: { default: "a" } };
    const servers = [{ url: "../at/up" }, { url: "/at/{stage}/{team}", variables }];
    const operations = {
      "GET /find": { parameters: [parameter("query", "q"), parameter("header", "X-Token")] },
      "GET /own": { servers: [{ url: "/at/one" }, { url: "/at/two" }] },
    };
    const page = await session.openSpec(specOf(operations, { servers }), { path: "/docs/servers.json" });
    const picker = '.sl-overview [data-part="servers"] > select';
    const urlOf = async (action, to = server) => (await to.nextRequest("/at/*", action)).url;

    const own = await openOperation(page, "GET /own");
    await own.choose('[data-part="servers"] > select', "two");
    assert.equal(await urlOf(own.execute), "/at/two/own");
    const find = await openOperation(page, "GET /find");
    await find.fill({ "query:q": "first" });
    assert.equal(await urlOf(find.execute), "/at/up/find?q=first");
    await page.$eval(picker, pickOption, "{stage}");
    await fill(page, '[data-variable="stage"]', "test");
    await fill(page, '[data-variable="team"]', "b");
    await find.fill({ "query:q": "second", "header:X-Token": "hush-hush" });
    assert.equal(await urlOf(find.execute), "/at/test/b/find?q=second");

    await page.$eval(picker, pickOption, "Your own");
    await fill(page, '[data-part="own-server"]', `127.0.0.1:${other.port}/at/mine`);
    await find.execute();
    await waitForText(page, find.part("response-progress"), other.origin);
    await answerPrompt(session, other.origin, "deny");
    await waitForText(page, find.part("response-failure"), "has not been allowed");
    assert.deepEqual(other.requests, []);
    await page.bringToFront();
    await find.execute();
    const allow = async () => answerPrompt(session, other.origin);
    assert.equal(await urlOf(allow, other), "/at/mine/find?q=second");
    await waitForText(page, find.part("response-status"), "200");

    const stored = await until(async () => {
      const text = JSON.stringify(await session.inExtension(() => chrome.storage.local.get()));
      return text.split("GET /find").length === 5 && text;
    }, "four requests in the history");
    assert.ok(!stored.includes("hush-hush"));
    await page.bringToFront();
    await session.reload(page);
    await waitForViewer(page);
    await waitForText(page, find.part("request-url"), other.url("/at/mine/find"));
    // The session has kept the secret, which the history lacks.
    assert.equal(await valueOf(page, find.param("header:X-Token")), "hush-hush");
    await find.fill({ "query:q": "", "header:X-Token": "" });
    await find.press("toggle-history");
    await find.press("send-again");
    await waitForText(page, find.part("request-stopped"), "keeps no secrets");
    assert.equal(await valueOf(page, find.param("query:q")), "second");
    const sendOldest = () => click(page, find.at('li:last-child > [data-action="send-again"]'));
    assert.equal(await urlOf(sendOldest, other), "/at/mine/find?q=first");
    await waitForText(page, find.part("response-status"), "200");
    await assertAccessible(page, "main");
    await find.press("clear-history");
    await until(() => page.$eval(find.part("history"), (list) => list.hidden), "an empty history");
  });

  test("Swagger 2.0's schemes, host, base path and form parameters", async () => {
    const { server } = session;
    server.route("/base/old", { body: {} });
    const list = { name: "a", in: "formData", type: "array", items: STRING, collectionFormat: "ssv" };
    const { info, paths } = specOf({ "POST /old": { parameters: [list], produces: ["text/xml"] } });
    const where = { schemes: ["https", "http"], host: `127.0.0.1:${server.port}`, basePath: "/base" };
    const page = await session.openSpec({ swagger: "2.0", info, paths, ...where });
    await page.$eval('[data-part="servers"] > select', pickOption, "http:");
    const old = await openOperation(page, "POST /old");
    await old.fill({ "body:a": "x\ny" });
    const sent = await server.nextRequest("/base/old", old.execute);
    assert.deepEqual([sent.headers.accept, bodyOf(sent)], ["text/xml", "a=x%20y"]);
  });
});
