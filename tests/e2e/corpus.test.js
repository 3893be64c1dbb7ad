import assert from "node:assert/strict";
import { test } from "node:test";

import { parse } from "yaml";

import { corpus, eachBrowser, until } from "./support/index.js";

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];

/** The file's operations as an independent parser finds them. */
function operationsIn(name) {
  const text = corpus
    .read(name)
    .toString()
    .replace(/^\uFEFF/, "");
  const root = name.endsWith(".json")
    ? JSON.parse(text)
    : parse(text, { merge: true, uniqueKeys: false, logLevel: "silent" });
  const follow = (pointer) =>
    pointer
      .split("/")
      .slice(1)
      .reduce((at, key) => at[decodeURIComponent(key).replaceAll("~1", "/")], root);
  const paths = Object.entries(root.paths ?? {}).filter(([path]) => !path.startsWith("x-"));
  const labels = [...paths, ...Object.entries({ ...root.webhooks, ...root["x-webhooks"] })].flatMap(
    ([path, written]) => {
      const item = { ...(written?.$ref && follow(written.$ref)), ...written };
      const methods = METHODS.filter((method) => item[method]).map((method) => method.toUpperCase());
      return [...methods, ...Object.keys(item.additionalOperations ?? {})].map((method) => `${method} ${path}`);
    },
  );
  return labels.sort();
}

/** Scrolls to each part that is not yet drawn, as a reader would. Gives the operations once none is left. */
function scrollThrough() {
  const waiting = document.querySelector(".sl-tags .sl-placeholder");
  waiting?.scrollIntoView();
  return !waiting && [...new Set([...document.querySelectorAll("[data-operation]")].map((it) => it.dataset.operation))];
}

eachBrowser("the corpus", (session) => {
  test("every real and large spec opens, with all its operations reachable", { skip: corpus.skip }, async () => {
    const names = [...corpus.files("real"), ...corpus.files("large")];
    // Reading is the same WASM in both browsers, so Firefox takes a sample unless it is the only one asked for.
    const takesAll = session.name === "chrome" || process.env.SPECLENS_BROWSERS === "firefox";
    for (const name of names.filter((_, index) => takesAll || index % 8 === 0)) {
      const headers = { "content-type": name.endsWith(".json") ? "application/json" : "application/yaml" };
      const page = await session.openSpec(corpus.read(name), { headers });
      const found = await until(() => page.evaluate(scrollThrough), `all of ${name}`);
      assert.deepEqual(found.sort(), operationsIn(name), name);
      await page
        .$eval("[data-operation] h3 button", (button) => button.click())
        .catch(() => assert.deepEqual(found, []));
      if (found.length > 0) await until(() => page.$(".sl-operation-body"), `an open operation of ${name}`);
      await page.close();
    }
  });
});

/** Scrolls to the next part that waits to be drawn. Gives the parts that failed once none is left. */
function drawEverything() {
  const waiting = document.querySelector("main .sl-placeholder");
  waiting?.scrollIntoView();
  const isDone = !waiting && !document.querySelector('[data-part="progress"]');
  return (
    isDone && [...document.querySelectorAll('[data-part="fallback"], [data-part="crash"]')].map((it) => it.textContent)
  );
}

/** Drawing all of a larger spec takes minutes. The native corpus tests open every part of those. */
const MAX_BYTES_OPENED_WHOLE = 200_000;

function defineFixtures(session) {
  test("every operation and schema of the small ones opens", { skip: corpus.skip }, async () => {
    await session.importSettings({ docExpansion: "full", defaultModelsExpandDepth: 3, showExtensions: true });
    session.server.folder("/corpus/", corpus.path(""));
    const isSpec = (text) => /^\W*(openapi|swagger)\W+[23]/m.test(text);
    const names = corpus
      .files("swagger-ui-fixtures")
      .filter((name) => isSpec(corpus.read(name)) && corpus.read(name).length < MAX_BYTES_OPENED_WHOLE);
    assert.ok(names.length > 90, String(names.length));
    const page = await session.newPage();
    for (const name of names) {
      await page.goto(session.server.url(`/corpus/${name}`));
      await until(() => page.$("html[data-speclens]"), name);
      assert.deepEqual(await until(() => page.evaluate(drawEverything), `all of ${name}`), [], name);
    }
  });
}

eachBrowser("Swagger UI's fixtures", defineFixtures, ["chrome"]);
