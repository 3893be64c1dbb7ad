import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { openOnViewerPage, send } from "./background.js";
import { Session } from "./support/session.js";

/** Both browsers stop an idle background after 30 seconds. They wait it out side by side. */
const SILENCE_MS = 40_000;
const BROWSERS = (process.env.SPECLENS_BROWSERS || "chrome,firefox").split(",");

test("a slow request outlives the background's idle timeout", async (t) => {
  const sent = [];
  for (const name of BROWSERS) {
    const session = new Session(name);
    t.after(() => session.stop());
    await session.start();
    // The harness attaches a debugger to each service worker, which would keep it alive.
    session.browser.removeAllListeners("targetcreated");
    await session.stopBackground();
    const url = session.server.route("/slow", () => sleep(SILENCE_MS, { body: "at last" }));
    sent.push(send(await openOnViewerPage(session), url));
  }
  const results = await Promise.all(sent);
  assert.deepEqual(
    results.map(({ failure, body }) => failure ?? body),
    BROWSERS.map(() => "at last"),
  );
});
