import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import { Validator } from "@seriousme/openapi-schema-validator";

import { startExample } from "./server.js";

const example = await startExample();
after(example.stop);

const KEY = { "x-api-key": "demo-key" };
const TOKEN = { authorization: "Bearer demo-token" };

async function check(request, { headers, body }, status, expected) {
  const [method, path] = request.split(" ");
  const encoded = body instanceof FormData ? body : JSON.stringify(body);
  const response = await fetch(new URL(`/v1${path}`, example.url), { method, headers, body: encoded });
  const text = await response.text();
  assert.equal(response.status, status, `${request}: ${text}`);
  assert.match(text, expected, request);
}

test("the example is a valid OpenAPI document", async () => {
  const source = readFileSync(new URL("openapi.yaml", import.meta.url), "utf8");
  assert.deepEqual(await new Validator().validate(source), { valid: true });
});

test("every operation of the example works", async () => {
  await check("GET /plants?label=edible&label=tree", {}, 200, /^\[\{"id":2,[^{]+\]$/);
  await check("GET /plants?zone=arid&limit=1", {}, 200, /Living stones/);
  await check("POST /plants", { headers: KEY, body: { id: 1, name: "Fern", zone: "arid" } }, 201, /"id":4/);
  await check("PATCH /plants/4", { headers: TOKEN, body: { heightCm: 5 } }, 200, /Fern.*"heightCm":5/);

  const form = new FormData();
  form.set("file", new Blob(["pixels"], { type: "image/png" }));
  await check("PUT /plants/4/photo", { headers: KEY, body: form }, 200, /"bytes":6/);
  await check("GET /plants/4/photo", {}, 200, /^pixels$/);

  await check("POST /plants/4/care", { headers: KEY, body: { kind: "feeding", formula: "1-2-3" } }, 201, /"at"/);
  await check("GET /plants/4/care", {}, 200, /1-2-3/);
  await check("DELETE /plants/4", { headers: TOKEN }, 204, /^$/);
  await check("GET /plants/4", {}, 404, /no plant 4/);
  await check("GET /climate", {}, 200, /tropical.*temperate.*arid/);
  await check("GET /climate/arid/stream?count=1", {}, 200, /^event: reading\ndata: \{.*\}\n\n$/);
});

test("the example refuses what its document forbids", async () => {
  await check("POST /plants", { body: {} }, 401, /apiKey or bearer/);
  await check("DELETE /plants/1", { headers: KEY }, 401, /needs bearer/);
  await check("POST /plants", { headers: KEY, body: { name: "Fern" } }, 422, /zone/);
  await check("POST /plants", { headers: KEY }, 422, /not valid application\/json/);
  await check("GET /plants?limit=0", {}, 422, /limit/);
  await check("GET /nothing", {}, 404, /no operation/);
});
