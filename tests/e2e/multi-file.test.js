import assert from "node:assert/strict";
import { test } from "node:test";

import { answerPrompt } from "./auth/steps.js";
import { click, corpus, eachBrowser, spec, until, waitForText } from "./support/index.js";

const returning = (operationId, $ref) => ({
  get: {
    operationId,
    responses: { 200: { description: "OK", content: { "application/json": { schema: { $ref } } } } },
  },
});
const withField = (name, schema) => ({ body: { type: "object", properties: { [name]: schema } } });

eachBrowser("specs of several files", (session) => {
  test("files load once each, when needed, against the file that names them; a failure stays on its node", async () => {
    const { server } = session;
    server.route("/api/paths/a.json", { body: returning("a", "../../common/a.json") });
    server.route("/common/a.json", withField("fromA", { $ref: "./b.json" }));
    server.route("/common/b.json", withField("fromB", { $ref: "a.json" }));
    const paths = {
      "/a": { $ref: "paths/a.json" },
      "/b": returning("b", "/common/b.json"),
      "/c": returning("c", "gone.json"),
    };
    const page = await session.openSpec(spec({ paths }), { path: "/api/root.json" });
    await until(() => page.$('[data-part="problems-summary"][data-state="done"]'), "the problems");
    assert.deepEqual(server.requestsTo("/common/a.json"), []);

    for (const [path, text] of [
      ["/a", "fromB"],
      ["/b", "fromA"],
      ["/c", "status 404"],
    ]) {
      await click(page, `[data-operation="GET ${path}"] h3 button`);
      await waitForText(page, `[data-operation="GET ${path}"]`, text);
    }
    const counts = ["/api/paths/a.json", "/common/a.json", "/common/b.json"].map(
      (path) => server.requestsTo(path).length,
    );
    assert.deepEqual(counts, [1, 1, 1]);
  });

  test("a file is read in the charset that its server declares", async () => {
    const body = Buffer.concat([
      Buffer.from("get: { summary: "),
      Buffer.from([0x93, 0xfa, 0x96, 0x7b]),
      Buffer.from(" }"),
    ]);
    const $ref = session.server.route("/japanese.yaml", {
      body,
      headers: { "content-type": "text/yaml; charset=shift_jis" },
    });
    await waitForText(await session.openSpec(spec({ paths: { "/a": { $ref } } })), '[data-operation="GET /a"]', "日本");
  });

  test("a file on another origin loads only after a grant", async () => {
    const elsewhere = await session.startServer();
    const page = await session.openSpec(
      spec({ paths: { "/far": { $ref: elsewhere.route("/far.json", { body: returning("far", "#/x") }) } } }),
    );
    await waitForText(page, ".sl-offer", elsewhere.origin);
    assert.deepEqual(elsewhere.requests, []);
    await click(page, '[data-action="allow-files"]');
    await answerPrompt(session, elsewhere.origin);
    await until(() => page.$('[data-operation="GET /far"]'), "the operation from the other origin");
    assert.equal(await page.$(".sl-offer"), null);
  });

  test("the corpus's specs of several files open", { skip: corpus.skip }, async () => {
    session.server.folder("/corpus/", corpus.path("multifile"));
    for (const [root, operation, text] of [
      ["petstore-separate-yaml/spec/swagger.yaml", "GET /pets", "tag"],
      ["redocly-starter/openapi.yaml", "GET /menu", "price"],
      ["digitalocean/DigitalOcean-public.v2.yaml", "GET /v2/account", "droplet_limit"],
    ]) {
      const page = await session.openViewer(session.server.url(`/corpus/${root}`));
      await click(page, `[data-operation="${operation}"] h3 button`);
      await waitForText(page, `[data-operation="${operation}"] [data-part="response-example"]`, text);
      assert.equal(await page.$("main .sl-notice.sl-danger"), null);
    }
    const paths = session.server.requests.map(({ path }) => path).filter((path) => path.includes("digitalocean"));
    assert.equal(new Set(paths).size, paths.length);
    assert.ok(paths.length < corpus.files("multifile/digitalocean").length / 2);
  });
});
