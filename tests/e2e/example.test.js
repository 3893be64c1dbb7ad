import assert from "node:assert/strict";
import { test } from "node:test";

import { startExample } from "../../example/server.js";
import { click, eachBrowser, waitForText } from "./support/index.js";

eachBrowser("the example that cargo xtask run shows", (session) => {
  test("has no problems, and its API answers", async (context) => {
    const example = await startExample();
    context.after(example.stop);
    const page = await session.openViewer(`${example.url}#/plants/listPlants`);

    await click(page, '[data-operation="GET /plants"] [data-action="execute"]');
    await waitForText(page, '[data-part="response-body"]', "Meyer lemon");
    assert.match(
      await waitForText(page, '[data-part="problems-summary"][data-state="done"]', /\S/),
      /No problems found/,
    );
  });
});
