import assert from "node:assert/strict";
import { cp, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { eachBrowser, spec, textOf, until } from "./support/index.js";
import { extensionFolder } from "./support/launch.js";

const dist = await mkdtemp(join(tmpdir(), "speclens-dist-"));
after(() => rm(dist, { recursive: true }));
for (const name of ["chrome", "firefox"]) {
  await cp(extensionFolder(name), join(dist, name), { recursive: true });
  const schemas = join(dist, name, "vendor/openapi-schemas");
  await rm(join(schemas, "3.0.json"));
  await writeFile(join(schemas, "3.1.json"), "");
  await writeFile(join(schemas, "3.2.json"), '{"properties": {');
}
process.env.SPECLENS_DIST = dist;

eachBrowser("without the official schema", (session) => {
  for (const [state, openapi] of Object.entries({ missing: "3.0.4", empty: "3.1.0", "cut short": "3.2.0" })) {
    test(`Problems says that it could not check, when the file is ${state}`, async () => {
      const page = await session.openSpec(spec({ openapi }));
      const summary = '[data-part="problems-summary"]';
      await until(() => page.$(`${summary}[data-state="failed"]`), "the check to fail");
      assert.match(await textOf(page, summary), /^Could not check the spec: the official schema/);
    });
  }
});
