import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";

import { answerPrompt } from "./auth/steps.js";
import { eachBrowser, fill, textOf, until, waitForText } from "./support/index.js";
import { FILE, STRING, body, bodyOf, folderWith, openOperation, parameter, specOf } from "./try-it.support.js";

const LANGUAGE = '[aria-label="Snippet language"]';
const RUNNERS = [
  { title: "cURL (bash)", start: /^curl/, command: ["bash", "-c"] },
  { title: "Python", start: /^import requests/, command: ["python3", "-c"] },
  { title: "JavaScript", start: /await fetch/, command: [process.execPath, "--input-type=module", "-e"] },
];
const AWKWARD = "@$top 'a' \"b\" !c %PATH% ^d `e` ${f} $(g) \\n \\ é";

/** What must be the same, whichever client sent it. */
function essentials(request) {
  const { "content-type": type, "x-note": note, cookie, accept } = request.headers;
  const { method, url } = request;
  // A part's headers may come in any order.
  const body = bodyOf(request).replace(/(?<=--B\r\n).*?(?=\r\n\r\n)/gs, (head) => head.split("\r\n").sort().join());
  return { method, url, note, cookie, accept, type: type?.replace(/boundary=.*/, ""), body };
}

eachBrowser("snippets and options", (session) => {
  test("the curl, Python and JavaScript snippets send what Execute sends", async (context) => {
    const { server } = session;
    const folder = await folderWith(context, "a b.png", "it's;1.png");
    server.route("/run/*", { body: {} });
    const shared = {
      parameters: [parameter("query", "$top"), parameter("header", "X-Note"), parameter("cookie", "c")],
      responses: { 200: { description: "OK", content: { "application/json": {} } } },
    };
    const form = { properties: { text: STRING, file: FILE } };
    const page = await session.openSpec(
      specOf({
        "PATCH /run/{id}": { ...shared, requestBody: body("text/plain") },
        "POST /run/plain": { ...shared, requestBody: body("multipart/form-data", form) },
        "POST /run/typed": {
          ...shared,
          requestBody: body("multipart/form-data", { properties: { "a=@b": { type: "object" }, ...form.properties } }),
        },
        "PUT /run/file": { ...shared, requestBody: body("image/png") },
      }),
    );
    const cases = {
      "PATCH /run/{id}": async (operation) => {
        await operation.fill({ "path:id": AWKWARD, "query:$top": AWKWARD, "cookie:c": AWKWARD });
        // Node's fetch sends a header as Latin-1.
        await operation.fill({ "header:X-Note": AWKWARD.replace("é", "e") });
        await fill(page, operation.part("request-body"), `${AWKWARD}\n'''\n`);
      },
      "POST /run/plain": async (operation) => {
        await operation.fill({ "body:text": AWKWARD });
        await operation.upload("body:file", join(folder, "a b.png"));
      },
      "POST /run/typed": async (operation) => {
        await operation.fill({ "body:a=@b": JSON.stringify({ AWKWARD }), "body:text": `<a\n\t${AWKWARD}` });
        await operation.upload("body:file", join(folder, "it's;1.png"));
      },
      "PUT /run/file": (operation) => operation.upload("body", join(folder, "it's;1.png")),
    };
    for (const [label, prepare] of Object.entries(cases)) {
      const operation = await openOperation(page, label);
      await prepare(operation);
      const executed = essentials(await server.nextRequest("/run/*", operation.execute));
      for (const { title, start, command } of RUNNERS) {
        await operation.choose(LANGUAGE, title);
        const code = await waitForText(page, operation.part("snippet"), start);
        const options = { cwd: folder, env: { ...process.env, no_proxy: "*", NO_PROXY: "*" } };
        const run = () => promisify(execFile)(command[0], [...command.slice(1), code], options);
        assert.deepEqual(essentials(await server.nextRequest("/run/*", run)), executed, code);
      }
      await operation.toggle();
    }
  });

  test("each option of requests has its effect, and secrets are whole only when copied", async () => {
    const [{ server }, other] = [session, await session.startServer()];
    other.route("/api/*", { body: {}, headers: { "set-cookie": "jar=1; Path=/" } });
    await (await session.open(other.url("/api/cookie"))).close();
    const source =
      "export default () => ({}); export const config = { requestInterceptor: (request) => { request.headers['X-Added'] = '1'; return request; } };";
    const tuned = {
      tryItOutEnabled: false,
      supportedSubmitMethods: ["post"],
      defaultServer: other.url("/api"),
      extraHeaders: [{ name: "X-Team", value: "hush-hush", secret: true }],
      withCredentials: true,
      displayRequestDuration: false,
      showMutatedRequest: false,
      fileUploadMediaTypes: ["text/csv"],
      requestSnippets: { defaultExpanded: false, languages: ["http", "go"], generators: { http: { title: "Wire" } } },
    };
    const plain = { requestSnippetsEnabled: false, defaultServer: other.url("/api") };
    const sites = { [server.url("/tuned.json")]: tuned, [server.url("/plain.json")]: plain };
    await session.importSettings({ version: 1, sites, plugins: [{ name: "adds", enabled: true, source }] });
    const samples = { "x-codeSamples": [{ lang: "Ruby", source: "Client.read" }] };
    const document = specOf({ "POST /csv": { requestBody: { content: { "text/csv": {} } } }, "GET /read": samples });
    const executeAndAllow = async (page, operation) => {
      const sent = await other.nextRequest("/api/csv", async () => {
        await operation.execute();
        await answerPrompt(session, other.origin);
      });
      await page.bringToFront();
      await waitForText(page, operation.part("response-status"), "200");
      return [sent.headers["x-team"], sent.headers["x-added"], sent.headers.cookie];
    };

    let page = await session.openSpec(document, { path: "/tuned.json" });
    const read = await openOperation(page, "GET /read");
    assert.equal(
      await page.$(read.at(':is([data-action="try-it-out"], [data-action="execute"], [data-part="snippet"])')),
      null,
    );
    assert.deepEqual(await page.$$eval(read.at(`${LANGUAGE} option`), (all) => all.map((it) => it.text)), [
      "Wire",
      "Go",
      "Ruby (sample)",
    ]);
    await read.choose(LANGUAGE, "Ruby");
    await waitForText(page, read.part("snippet"), "Client.read");
    let csv = await openOperation(page, "POST /csv");
    assert.equal(await page.$(csv.at('[data-action="execute"]')), null);
    await csv.press("try-it-out");
    await until(() => page.$(csv.at('input[type="file"]')), "a file picker");
    assert.deepEqual(await executeAndAllow(page, csv), ["hush-hush", "1", "jar=1"]);
    assert.equal(await page.$(csv.part("response-duration")), null);
    await csv.press("toggle-snippet");
    const message = `POST /api/csv HTTP/1.1\nHost: 127.0.0.1:${other.port}\nX-Team: `;
    assert.equal(await textOf(page, csv.part("snippet")), `${message}********`);
    assert.ok(!(await page.evaluate(() => document.documentElement.outerHTML)).includes("hush-hush"));
    await csv.press("copy-snippet");
    await until(async () => (await session.clipboard()) === `${message}hush-hush`, "the whole snippet");

    page = await session.openSpec(document, { path: "/plain.json" });
    csv = await openOperation(page, "POST /csv");
    assert.ok(await page.$(csv.part("request-body")));
    assert.equal(await page.$(csv.at(LANGUAGE)), null);
    assert.deepEqual(await executeAndAllow(page, csv), [undefined, "1", undefined]);
    await waitForText(page, csv.part("snippet"), /^curl.*X-Added: 1/s);
  });
});
