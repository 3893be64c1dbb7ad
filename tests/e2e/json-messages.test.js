// Chromium before 148 ignores `message_serialization` and sends only JSON, as any version does without that key.

import assert from "node:assert/strict";
import { cp, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { click, eachBrowser, spec } from "./support/index.js";
import { extensionFolder, readManifest } from "./support/launch.js";

const dist = await mkdtemp(join(tmpdir(), "speclens-dist-"));
after(() => rm(dist, { recursive: true }));
await cp(extensionFolder("chrome"), join(dist, "chrome"), { recursive: true });
await writeFile(
  join(dist, "chrome/manifest.json"),
  JSON.stringify({ ...readManifest("chrome"), message_serialization: undefined }),
);
process.env.SPECLENS_DIST = dist;

function define(session) {
  test("a long text reaches the viewer page whole", async () => {
    // The pieces of both legs of the way end inside this character.
    const start = JSON.stringify(spec({ "x-long": "" })).slice(0, -2);
    const text = `${start.padEnd((4 << 20) - 1, "word ")}😀"}`;
    const page = await session.openSpec(text, {
      path: "/long.json",
      headers: { "content-security-policy": "sandbox" },
    });
    const saved = await session.download(() => click(page, '[data-action="download-json"]'));
    assert.ok(JSON.parse(saved.body)["x-long"] === JSON.parse(text)["x-long"]);
    assert.equal(session.server.requestsTo("/long.json").length, 1);
  });
}

eachBrowser("messages that carry no blobs", define, ["chrome"]);
