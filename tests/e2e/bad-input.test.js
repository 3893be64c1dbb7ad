import assert from "node:assert/strict";
import { test } from "node:test";

import { assertAccessible, click, eachBrowser, spec, textOf, until, waitForText } from "./support/index.js";

const TEXT_PLAIN = { "content-type": "text/plain; charset=utf-8" };

/** A spec that has `text` in every field that is shown, and `address` in every one that is an address. */
function specFilledWith(text, address) {
  const externalDocs = { description: text, url: address };
  const schema = {
    title: text,
    description: text,
    externalDocs,
    properties: { [text]: { type: "string", description: text, format: text, default: text, enum: [text] } },
  };
  const examples = { [text]: { summary: text, description: text, value: text } };
  const content = { "application/json": { schema, examples }, [text]: { schema } };
  const response = {
    description: text,
    content,
    headers: { [text]: { description: text, schema } },
    links: { [text]: { description: text, operationId: text, parameters: { [text]: text } } },
  };
  const post = {
    tags: [text],
    operationId: text,
    summary: text,
    description: text,
    externalDocs,
    parameters: [{ name: text, in: "query", description: text, schema: { type: "string" }, examples }],
    requestBody: { description: text, content },
    responses: { 200: response, [text]: { $ref: `#/${text}` } },
    "x-badges": [{ name: text, color: `url(${address})` }],
    "x-codeSamples": [{ lang: text, label: text, source: text }],
    "x-note": text,
  };
  const flows = { authorizationCode: { authorizationUrl: address, tokenUrl: address, scopes: { [text]: text } } };
  return spec({
    info: {
      title: text,
      summary: text,
      version: text,
      description: text,
      termsOfService: address,
      contact: { name: text, url: address, email: text },
      license: { name: text, url: address },
      "x-logo": { url: address, altText: text },
    },
    externalDocs,
    servers: [{ url: `${address}{v}`, description: text, variables: { v: { default: text, description: text } } }],
    security: [{ [text]: [text] }],
    tags: [{ name: text, description: text, externalDocs, "x-displayName": text }],
    "x-tagGroups": [{ name: text, tags: [text] }],
    paths: { [`/${text}`]: { post: { ...post, callbacks: { [text]: { [text]: { post } } } } } },
    components: {
      schemas: { [text]: schema },
      securitySchemes: {
        [text]: { type: "oauth2", description: text, flows },
        oidc: { type: "openIdConnect", openIdConnectUrl: address },
      },
    },
  });
}

eachBrowser("bad input", (session) => {
  test("a syntax error shows its line, column, excerpt and cause, with the source a click away", async () => {
    for (const [source, position, cause, excerpt] of [
      [
        '{\n  "openapi": "3.0.0",\n  "info": {"title": "é" "version": "1"}\n}',
        "Line 3, column 25",
        "Expected ','",
        '"version"',
      ],
      ["info:\n  title: Pets: the API\nopenapi: 3.0.0\n", "Line 2, column 14", "quote text", "Pets: the API"],
    ]) {
      const page = await session.openSpec(source, { headers: TEXT_PLAIN, state: "error" });
      assert.match(await textOf(page, '[role="alert"]'), new RegExp(`^${position}: .*${cause}`));
      assert.ok((await textOf(page, '[data-part="excerpt"] .sl-marked')).includes(excerpt));
      await session.inBothSchemes(page, () => assertAccessible(page));
      await click(page, '[data-action="raw"]');
      await waitForText(page, '[data-part="raw"] .sl-marked', excerpt);
    }
  });

  test("a spec past a limit is refused with the limit's name", async () => {
    const levels = Array.from({ length: 12 }, (_, n) => `x-${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`);
    for (const [rest, cause] of [
      [`x-0: &a0 text\n${levels.join("\n")}`, "Aliases expand to more than the limit of 32 MB"],
      [`x-deep: ${"[".repeat(5000)}`, "limit"],
    ]) {
      const page = await session.openSpec(`openapi: 3.0.0\ninfo: {}\n${rest}`, { headers: TEXT_PLAIN, state: "error" });
      await waitForText(page, '[role="alert"]', cause);
    }
  });

  test("markup and javascript: URLs in every field run nothing and fetch nothing", async () => {
    const elsewhere = await session.startServer();
    const [run, far] = ["window.ran=1", elsewhere.url("/fetched")];
    const text = [
      `<img src=${far} onerror=${run}><script>${run}</script><svg onload=${run}><image href=${far} /></svg>`,
      `<iframe src=${far}></iframe><link rel=stylesheet href=${far}><style>@import "${far}";</style>`,
      `<b style="background:url(${far})" onclick=${run}>b</b><table background=${far}></table><video poster=${far}></video>`,
      `<form action=${far}><input name=nextSibling autofocus onfocus=${run}></form><base href=${far}>`,
      `<a href="javascript:${run}" ping=${far}>a</a>\n\n[m](javascript:${run}) ![i](${far}) <javascript:${run}>`,
    ].join("");
    await session.importSettings({ docExpansion: "full", showExtensions: true, defaultModelsExpandDepth: 3 });
    const page = await session.openSpec(specFilledWith(text, `javascript:${run}//`), { path: "/filled.json" });
    await until(async () => !(await page.$("main .sl-placeholder")), "everything to be drawn");
    await until(() => page.$('[data-part="problems-summary"][data-state="done"]'), "the problems");
    await click(page, '[data-part="callbacks"] h5 button');
    await click(page, '[data-action="authorize"]');
    await until(() => page.$("dialog[open]"), "the dialog");

    const found = await page.evaluate(() => ({
      ran: "ran" in window,
      elements: [...document.body.querySelectorAll("script, iframe, link, style, base, video, img, image")].map(String),
      attributes: [...document.body.querySelectorAll("*")]
        .flatMap((element) => [...element.attributes])
        .filter(
          ({ name, value }) =>
            /^(on|ping|background)/.test(name) ||
            (name === "style" && value.includes("url(")) ||
            (name === "href" && !/^(https?|mailto):/.test(value)),
        )
        .map(({ name, value }) => `${name}=${value}`),
    }));
    assert.deepEqual(found, { ran: false, elements: [], attributes: [] });
    assert.deepEqual(elsewhere.requests, []);
    assert.equal(session.server.requestsTo("/filled.json").length, 1);
  });
});
