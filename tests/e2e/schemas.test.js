import assert from "node:assert/strict";
import { test } from "node:test";

import { answerPrompt } from "./auth/steps.js";
import { assertAccessible, click, eachBrowser, fill, spec, textOf, until, waitForText } from "./support/index.js";

const EXAMPLE = '[data-part="response-example"]';
const BODY = '[data-part="request-body-docs"]';
const RESPONSES = '[data-part="responses"]';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema, fields) => ({ "application/json": { schema, ...fields } });
const field = (name) => `[data-field="${name}"]`;
const isThere = async (page, selector) => (await page.$(selector)) !== null;

const schemas = {
  Pet: {
    type: "object",
    "x-table": "pets",
    required: ["id", "kind"],
    discriminator: { propertyName: "kind", mapping: { cat: "#/components/schemas/Cat" } },
    properties: {
      id: { type: "integer", readOnly: true },
      kind: { type: "string" },
      secret: { type: "string", writeOnly: true },
      size: { anyOf: [{ type: "null" }, { enum: ["small", "large"] }], deprecated: true },
      owner: ref("Owner"),
      lost: ref("Missing"),
    },
  },
  Cat: { allOf: [ref("Pet")], properties: { purrs: { type: "boolean", description: "Whether it *purrs*." } } },
  Dog: { allOf: [ref("Pet")], properties: { barks: { type: "boolean" } } },
  Owner: { properties: { name: { type: "string" }, friends: { type: "array", items: ref("Owner") } } },
};

function pets({ examples = {}, moreSchemas = {} } = {}) {
  const add = {
    operationId: "add",
    tags: ["pets"],
    parameters: [
      { name: "code", in: "query", "x-unit": "letters", schema: { type: "string", maxLength: 8, pattern: "^a+$" } },
      { name: "X-Trace", in: "header", schema: { type: "string" } },
    ],
    requestBody: { required: true, content: json(ref("Pet")) },
    responses: {
      400: { description: "Refused", content: json({ type: "object" }, { examples }) },
      201: {
        description: "Added",
        "x-cached": "never",
        headers: { Location: { schema: { type: "string", format: "uri" } } },
        links: { Owners: { operationId: "owners", parameters: { pet: "$response.body#/id" } } },
        content: { ...json(ref("Pet")), "application/xml": { schema: ref("Pet") } },
      },
    },
  };
  const stream = { description: "OK", content: { "application/jsonl": { itemSchema: ref("Owner") } } };
  const owners = { operationId: "owners", tags: ["pets"], responses: { 200: stream } };
  const paths = { "/pets": { post: add }, "/owners": { get: owners } };
  return spec({ openapi: "3.2.0", paths, components: { schemas: { ...schemas, ...moreSchemas } } });
}

eachBrowser("schemas", (session) => {
  test("an open operation shows its trees, and picks drive its examples", async () => {
    const page = await session.openSpec(pets(), { fragment: "/pets/add" });
    const example = JSON.parse(await textOf(page, EXAMPLE));
    assert.deepEqual([example.id, example.kind, example.purrs, example.secret], [1, "cat", true, undefined]);
    assert.match(await textOf(page, `[data-location="query"] ${field("code")}`), /at most 8 characters.*\^a\+\$/);
    assert.ok(await isThere(page, `[data-location="header"] ${field("X-Trace")}`));
    assert.match(await textOf(page, `${BODY} ${field("size")}`), /nullable.*deprecated.*small large/);
    assert.match(await textOf(page, `${BODY} ${field("lost")}`), /Missing" points to nothing/);
    assert.ok(await isThere(page, `${BODY} ${field("secret")}`));
    for (const absent of [`${BODY} ${field("id")}`, `${RESPONSES} ${field("secret")}`, field("friends")]) {
      assert.equal(await isThere(page, absent), false, absent);
    }
    assert.equal(await isThere(page, '[data-part="extensions"]'), false);

    await click(page, `${BODY} ${field("owner")} > button`);
    await waitForText(page, `${field("friends")} [data-part="back-reference"]`, "Owner");
    await click(page, `${field("friends")} > button`);
    await textOf(page, `${field("friends")} ${field("friends")}`);
    await session.inBothSchemes(page, () => assertAccessible(page));

    await click(page, `${RESPONSES} [data-part="variants"] [role="tab"]`);
    await page.keyboard.press("ArrowRight");
    await waitForText(page, EXAMPLE, '"kind": "Dog"');
    await textOf(page, `${RESPONSES} ${field("barks")}`);
    await fill(page, `${RESPONSES} [data-part="media-type"]`, "application/xml");
    await waitForText(page, EXAMPLE, /<Pet>[^]*<barks>true<\/barks>/);

    await click(page, `${BODY} [data-part="variants"] [aria-selected="false"]`);
    const editor = '[data-part="request-body"]';
    const body = await until(() => page.$eval(editor, ({ value }) => value.includes("Dog") && value), "the pick");
    assert.deepEqual(
      Object.keys(JSON.parse(body)).filter((key) => /^(id|secret|barks)$/.test(key)),
      ["secret", "barks"],
    );

    await click(page, '[data-link="Owners"] a');
    await waitForText(
      page,
      `[data-operation="GET /owners"] ${EXAMPLE}`,
      '{"name":"string","friends":[{"name":"string"}]}\n',
    );
  });

  test("named examples are picked, and one on another origin waits for a grant", async () => {
    const other = await session.startServer();
    other.route("/far.json", { body: '{"from": "far"}' });
    session.server.route("/near.json", { body: '{"big": 9007199254740993}' });
    const examples = {
      inline: { summary: "Too long", description: "The code was too long.", dataValue: { reason: "length" } },
      near: { externalValue: "/near.json" },
      far: { externalValue: other.url("/far.json") },
    };
    const page = await session.openSpec(pets({ examples }), { fragment: "/pets/add" });
    await click(page, '[data-response="400"] > button');
    await waitForText(page, EXAMPLE, '"reason": "length"');
    await waitForText(page, ".sl-examples", "The code was too long.");
    assert.equal(session.server.requestsTo("/near.json").length, 0);
    await fill(page, '.sl-examples [data-part="example-picker"]', "near");
    await waitForText(page, EXAMPLE, "9007199254740993");

    await fill(page, '.sl-examples [data-part="example-picker"]', "far");
    await textOf(page, '[data-action="allow-example"]');
    assert.equal(other.requests.length, 0);
    await click(page, '[data-action="allow-example"]');
    await answerPrompt(session, other.origin);
    await page.bringToFront();
    await waitForText(page, EXAMPLE, '"from": "far"');
  });

  test("a link opens the last of thousands of schemas, and each lists its operations", async () => {
    const moreSchemas = Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [`S${n}`, { const: n }]));
    const page = await session.openSpec(pets({ moreSchemas }), { fragment: "/components/schemas/S2999" });
    await waitForText(page, '[data-schema="S2999"] [data-part="used-by"]', "No operation uses");
    assert.equal(await textOf(page, '[data-schema="S2999"] [data-part="schema-example"]'), "2999");
    const isInView = (element) => Math.abs(element.getBoundingClientRect().top - innerHeight / 2) < innerHeight / 2;
    await until(() => page.$eval('[data-schema="S2999"]', isInView), "the schema to be in view");
    assert.equal(await isThere(page, '[data-schema="S2500"]'), false);

    await waitForText(page, ".sl-nav-schemas [aria-current]", "S2999");
    await page.$eval('.sl-nav-schemas a[title="Owner"]', (link) => link.click());
    await waitForText(page, '[data-schema="Owner"] [data-part="used-by"]', /GET \/owners.*POST \/pets/);
    await assertAccessible(page, '[data-schema="Owner"]');
  });

  test("options decide what is shown and what starts open", async () => {
    const defaults = {
      defaultModelRendering: "model",
      defaultModelExpandDepth: 2,
      defaultModelsExpandDepth: 2,
      showExtensions: true,
      showCommonExtensions: false,
    };
    await session.importSettings({ version: 1, defaults });
    let page = await session.openSpec(pets(), { fragment: "/pets/add" });
    await waitForText(page, '[data-operation] [data-part="schema-source"]', '"discriminator"');
    assert.ok(await isThere(page, `${BODY} ${field("owner")} ${field("friends")}`));
    assert.equal(await isThere(page, `${field("friends")} ${field("name")}`), false);
    assert.doesNotMatch(await textOf(page, field("code")), /at most|\^a/);
    for (const value of ["letters", "never", "pets"]) await waitForText(page, '[data-part="extensions"]', value);
    await textOf(page, `[data-schema="Cat"] ${field("purrs")}`);
    await click(page, '[data-operation] [data-action="show-schema"]');
    await waitForText(page, EXAMPLE, '"kind": "cat"');

    await session.importSettings({
      version: 1,
      defaults: { defaultModelExpandDepth: 0, defaultModelsExpandDepth: -1 },
    });
    page = await session.openSpec(pets(), { fragment: "/pets/add" });
    await textOf(page, BODY);
    for (const absent of [field("kind"), '[data-part="schemas"]', ".sl-nav-schemas"]) {
      assert.equal(await isThere(page, absent), false, absent);
    }
    await click(page, `${BODY} [aria-expanded="false"]`);
    await textOf(page, field("kind"));
  });
});
