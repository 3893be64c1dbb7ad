// The end-to-end harness. docs/development.md describes it.

import assert from "node:assert/strict";
import { after, afterEach, before, describe } from "node:test";

import { Session } from "./session.js";

export { click, clickToClose, clickToLeave } from "./click.js";
export { corpus } from "./corpus.js";
export { assertAccessible, currentUrl, fill, textOf, waitForText, waitForViewer } from "./page.js";
export { endless } from "./server.js";
export { until } from "./until.js";

const BROWSERS = (process.env.SPECLENS_BROWSERS || "chrome,firefox").split(",");

/** Declares the tests in `define` once for each browser. They share one session, which `define` is given. */
export function eachBrowser(title, define, browsers = BROWSERS) {
  for (const name of BROWSERS.filter((name) => browsers.includes(name))) {
    describe(`${title} (${name})`, () => {
      const session = new Session(name);
      before(() => session.start());
      after(() => session.stop());
      afterEach(async () => {
        const errors = await session.takeErrors();
        await session.closePages();
        assert.deepEqual(errors, [], "the browser reported uncaught errors or panics");
      });
      define(session);
    });
  }
}

/** A valid OpenAPI 3.1 document with one operation, `GET /ping`. `fields` replace its top-level fields. */
export function spec(fields = {}) {
  return {
    openapi: "3.1.0",
    info: { title: "Test API", version: "1.0.0" },
    paths: { "/ping": { get: { operationId: "ping", tags: ["health"], responses: { 200: { description: "OK" } } } } },
    ...fields,
  };
}
