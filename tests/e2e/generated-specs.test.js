// Specs as generators write them, valid or not: each is read and sent as its author meant it.

import assert from "node:assert/strict";
import { test } from "node:test";

import { save } from "./auth/steps.js";
import { click, eachBrowser, fill, textOf, waitForText } from "./support/index.js";
import { body, openOperation, parameter, pickOption, specOf, STRING } from "./try-it.support.js";

const OK = { 200: { description: "OK" } };
const INTEGER = { type: "integer" };
const DATE_TIME = { type: "string", format: "date-time", example: "2031-05-06T07:08:09" };

const required = (place, name, schema, more) => parameter(place, name, schema, { required: true, ...more });
const answer = (content) => ({ 200: { description: "OK", content } });
const openApi30 = (operations, fields) => specOf(operations, { openapi: "3.0.3", ...fields });
const swagger = (fields) => ({ swagger: "2.0", info: { title: "Test API", version: "1" }, ...fields });

eachBrowser("generated specs", (session) => {
  /** Opens the operation, lets `prepare` fill it in, and gives the request that arrives at `path`. */
  const send = async (page, label, path, prepare = () => {}) => {
    session.server.route(path, { body: {} });
    const operation = await openOperation(page, label);
    await prepare(operation);
    const request = await session.server.nextRequest(path, operation.execute);
    // The response moves the operations below it.
    await waitForText(page, operation.part("response-status"), "200");
    return request;
  };

  test("a router's path has the right inputs and is sent as the router reads it", async () => {
    const document = openApi30({
      "GET /files/{proxy+}": { parameters: [required("path", "proxy", STRING, { example: "a/b c" })] },
      "GET /years/{year:[0-9]{4}}/total": { parameters: [required("path", "year", INTEGER, { example: 2031 })] },
      "GET /shelves{?limit,after}": { parameters: [parameter("query", "limit", INTEGER), parameter("query", "after")] },
    });
    document.paths["/anything"] = { "x-amazon-apigateway-any-method": { responses: OK } };
    const page = await session.openSpec(document);
    assert.equal((await send(page, "GET /files/{proxy+}", "/files/*")).url, "/files/a/b%20c");
    assert.equal((await send(page, "GET /years/{year:[0-9]{4}}/total", "/years/*")).url, "/years/2031/total");
    const shelves = await send(page, "GET /shelves{?limit,after}", "/shelves", (it) => it.fill({ "query:limit": "5" }));
    assert.equal(shelves.url, "/shelves?limit=5");
    assert.equal((await send(page, "ANY /anything", "/anything", (it) => it.fill({ method: "PUT" }))).method, "PUT");
    const keys = await page.$$eval("[data-param]", (inputs) => inputs.map((input) => input.dataset.param));
    assert.deepEqual(keys, ["path:proxy", "path:year", "query:limit", "query:after", "method"]);
  });

  test("an author's own values are shown and sent, and their mistakes are listed", async () => {
    const ids = { explode: false, example: "4,5" };
    const schema = { properties: { starts: DATE_TIME, note: { type: "string", nullable: true, example: null } } };
    const page = await session.openSpec(
      openApi30({
        "GET /own": {
          parameters: [
            required("query", "since", DATE_TIME),
            required("query", "ids", { type: "array", items: INTEGER }, ids),
          ],
          responses: answer({ "application/json": { schema } }),
        },
        "POST /form": {
          requestBody: body("application/x-www-form-urlencoded", { type: "object" }, { example: "size=2&colour=red" }),
        },
      }),
    );
    assert.equal((await send(page, "GET /own", "/own")).url, "/own?since=2031-05-06T07%3A08%3A09&ids=4,5");
    await waitForText(page, '[data-operation="GET /own"] pre', /"starts": "2031-05-06T07:08:09",\s+"note": null/);
    assert.equal(String((await send(page, "POST /form", "/form")).body), "size=2&colour=red");
    await waitForText(page, "nav", "2 warnings");
  });

  test("listed values have their names, and every one can be sent", async () => {
    const parameters = [
      required("query", "level", { type: "integer", enum: ["1", "2"] }),
      parameter("query", "stage", { type: "integer", enum: [0, 1], "x-enumNames": ["Drafted", "Settled"] }),
    ];
    const page = await session.openSpec(openApi30({ "GET /enums": { parameters } }));
    const request = await send(page, "GET /enums", "/enums", async (operation) => {
      await operation.fill({ "query:level": "2" });
      await operation.choose('[data-param="query:stage"]', "1 (Settled)");
    });
    assert.equal(request.url, "/enums?level=2&stage=1");
    await waitForText(page, '[data-part="allowed-values"]', /one of\s+0\s+Drafted\s+1\s+Settled/);
    await session.screenshot(page, "named-values");
  });

  test("a response is compared with the version that it names", async () => {
    const content = {
      "application/json; v=1": { schema: { required: ["fullName"] } },
      "application/json; v=2": { schema: { required: ["given"] } },
    };
    session.server.route("/versions", { headers: { "content-type": "application/json; v=2" }, body: { given: "Ann" } });
    const page = await session.openSpec(openApi30({ "GET /versions": { responses: answer(content) } }));
    const operation = await openOperation(page, "GET /versions");
    await operation.execute();
    await waitForText(page, operation.at(), "Matches the spec");
  });

  test("Swagger 2.0 with a whole address as its host, lists, odd names and paths in an extension", async () => {
    const list = (name, fields) => ({ name, in: "query", type: "array", ...fields });
    const state = list("state", { collectionFormat: "multi", enum: ["new", "old"], items: STRING });
    const rows = [
      [1, 2],
      [3, 4],
    ];
    const points = list("points", {
      required: true,
      collectionFormat: "pipes",
      items: { type: "array", items: INTEGER },
      default: rows,
    });
    const pageSchema = { $ref: "#/definitions/Page%5Bshop/v1.Book%5D" };
    const page = await session.openSpec(
      swagger({
        host: `${session.server.origin}/`,
        basePath: "/api",
        paths: {
          "/lists": {
            get: { parameters: [state, points], responses: { 200: { description: "OK", schema: pageSchema } } },
          },
        },
        "x-ms-paths": { "/blobs?view=list": { get: { responses: OK } } },
        definitions: { "Page[shop/v1.Book]": { properties: { total: { type: "integer", example: 7 } } } },
      }),
    );
    const lists = await send(page, "GET /lists", "/api/lists", async (operation) => {
      for (const place of [1, 2]) await click(page, operation.at(`.sl-toggles button:nth-of-type(${place})`));
    });
    assert.equal(lists.url, "/api/lists?state=new&state=old&points=1,2%7C3,4");
    await waitForText(page, '[data-operation="GET /lists"] pre', '"total": 7');
    assert.equal((await send(page, "GET /blobs?view=list", "/api/blobs")).url, "/api/blobs?view=list");
  });

  test("the server and the credentials chosen at the top reach an operation with its own schemes", async () => {
    const word = { name: "word", in: "query", type: "string", uniqueItems: true, maxLength: 9 };
    await session.importSettings({ showCommonExtensions: true });
    const page = await session.openSpec(
      swagger({
        paths: { "/pods": { get: { schemes: ["https"], parameters: [word], responses: OK } } },
        securityDefinitions: { key: { type: "apiKey", in: "header", name: "X-Key" } },
        security: [{ key: [] }],
      }),
    );
    await page.$eval('[data-part="servers"] select', pickOption, "Your own server");
    await fill(page, '[data-part="own-server"]', session.server.url("/proxy"));
    await click(page, '[data-action="authorize"]');
    await save(page, { key: "open sesame" });
    const request = await send(page, "GET /pods", "/proxy/pods");
    assert.equal(request.headers["x-key"], "open sesame");
    assert.equal(await textOf(page, ".sl-facts"), "at most 9 characters");
  });
});
