import assert from "node:assert/strict";
import { test } from "node:test";

import { click, eachBrowser, until } from "./support/index.js";

const SOURCE = `# Kept in the download
openapi: 3.1.0
info: { title: Café, version: "1" }
paths:
  /orders:
    get:
      summary: List orders
      operationId: list
      responses:
        200:
          description: The orders
          content: { application/json: { example: { id: 9007199254740993 } } }
`;

eachBrowser("export", (session) => {
  test("downloads the spec in both formats, and copies an operation", async () => {
    const page = await session.openSpec(SOURCE, { path: "/shop.yml", fragment: "/default/list" });
    const yaml = await session.download(() => click(page, '[data-action="download-yaml"]'));
    assert.deepEqual([yaml.name, String(yaml.body)], ["shop.yaml", SOURCE]);
    const json = await session.download(() => click(page, '[data-action="download-json"]'));
    assert.deepEqual([json.name, JSON.parse(json.body).info.title], ["shop.json", "Café"]);
    assert.match(String(json.body), /"id": 9007199254740993/);

    await click(page, '[data-action="copy-markdown"]');
    await until(() => page.$('[data-action="copy-markdown"][title="Copied"]'), "the confirmation");
    assert.match(
      await session.clipboard(),
      /^# List orders\n\n`GET \/orders`\n[^]*```json\n\{\n {2}"id": 9007199254740993\n/,
    );
  });
});
