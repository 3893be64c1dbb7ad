// Credentials where a spec declares none, too few, or the wrong ones.

import assert from "node:assert/strict";
import { before, test } from "node:test";

import {
  action,
  card,
  expand,
  openInPage,
  operation,
  part,
  save,
  securedSpec,
  send,
  stored,
  waitForLock,
} from "./auth/steps.js";
import { assertAccessible, click, eachBrowser, fill, until, waitForText } from "./support/index.js";
import { pickOption } from "./try-it.support.js";

const KEY = { type: "apiKey", in: "header", name: "X-Key" };
const BEARER = { type: "http", scheme: "bearer" };

eachBrowser("a token for all operations", (session) => {
  before(() => session.server.route("/api/*", { body: {} }));

  test("a 401 leads to it though the spec has no scheme, and it is kept like any credential", async () => {
    const { server } = session;
    server.route("/api/me", ({ headers }) => ({
      status: headers.authorization || headers["x-team"] ? 200 : 401,
      body: {},
    }));
    const page = await openInPage(session, securedSpec({}, { me: undefined }), "none");
    await expand(page, "me");
    await click(page, operation("me", action("execute")));
    await waitForText(page, part("unauthorized"), "the spec names none");
    await session.screenshot(page, "unauthorized");
    await click(page, action("authorize-after-401"));
    await until(() => page.$(card("*")), "the dialog");
    await session.inBothSchemes(page, () => assertAccessible(page, "dialog[open]"));
    await save(page, { "*": "secret-any" });
    assert.equal((await send(page, server, "me")).headers.authorization, "Bearer secret-any");
    await waitForText(page, part("authorized"), "All operations");
    assert.doesNotMatch(await page.content(), /secret-any/);
    assert.doesNotMatch(await stored(session, "local"), /secret-any/);

    await click(page, action("authorize"));
    await fill(page, part("header-name"), "X-Team");
    await save(page, { "*": "secret-team" });
    const { headers } = await send(page, server, "me");
    assert.deepEqual([headers["x-team"], headers.authorization], ["secret-team", undefined]);
    assert.doesNotMatch(await page.content(), /secret-team/);
  });

  test("a login's token becomes it in one click, and gives way to a scheme's own", async () => {
    const { server } = session;
    server.route("/api/login", { body: { access_token: "from-the-login", refresh_token: "not-this-one" } });
    const source = securedSpec({ bearer: BEARER, spare: KEY }, { login: [], pets: [{ bearer: [] }] });
    const page = await openInPage(session, source, "login");
    await send(page, server, "login");
    await waitForText(page, part("token-offer"), /Use\s+access_token$/);
    await page.$eval(action("use-token"), (button) => button.click());
    await waitForLock(page, "pets", "unmet");
    await click(page, action("use-token"));
    await waitForLock(page, "pets", "met");
    await session.screenshot(page, "token-offer");
    assert.equal((await send(page, server, "pets")).headers.authorization, "Bearer from-the-login");

    await click(page, action("authorize"));
    await waitForText(page, card("spare", part("unused-scheme")), "never sent");
    await session.screenshot(page, "all-operations");
    await save(page, { bearer: "its-own" });
    assert.equal((await send(page, server, "pets")).headers.authorization, "Bearer its-own");
  });

  test("what is held for the other alternatives goes too, unless it takes the same header", async () => {
    const schemes = { key: KEY, bearer: BEARER, second: BEARER };
    const source = securedSpec(schemes, { both: [{ key: [] }, { bearer: [] }, { second: [] }] });
    const page = await openInPage(session, source, "both");
    await click(page, action("authorize"));
    await save(page, { key: "k", bearer: "b", second: "s" });
    const { headers } = await send(page, session.server, "both");
    assert.deepEqual([headers["x-key"], headers.authorization], ["k", "Bearer b"]);
  });

  test("the spec's own origin is offered where it names only other hosts", async () => {
    const source = securedSpec({}, { here: undefined }, { servers: [{ url: "https://api.example.com/" }] });
    const page = await openInPage(session, source, "origin");
    await page.$eval(`${part("servers")} select`, pickOption, `Where this spec came from: ${session.server.origin}`);
    assert.equal((await send(page, session.server, "here")).url, "/api/here");
  });
});
