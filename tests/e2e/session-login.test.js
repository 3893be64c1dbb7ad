// Sites that know the user by a cookie. The CSRF checks are mocks of the frameworks' rules.

import assert from "node:assert/strict";
import { afterEach, test } from "node:test";

import { action, answerPrompt, card, expand, operation, part, securedSpec, waitForLock } from "./auth/steps.js";
import { openOnViewerPage, send } from "./background.js";
import { acceptCertificate, startSecureServer } from "./network/certificates.js";
import { clearCookies, execute, serveSite, SURFACES } from "./network/site.js";
import { click, eachBrowser, textOf, waitForText } from "./support/index.js";
import { openOperation, specOf } from "./try-it.support.js";

const DJANGO = ["sessionid=session-value; Path=/; HttpOnly", "csrftoken=token-value; Path=/"];
const CSRF = { csrf: { enabled: true } };

const proofOf = ({ headers }) => [headers.origin, headers.referer, headers["x-csrftoken"]];
const NO_PROOF = [undefined, undefined, undefined];

/** Django wants the site's `Origin`, or over HTTPS and without one its `Referer`, and then the cookie's token. */
function django(server) {
  return ({ headers }) => {
    const isSecure = server.origin.startsWith("https:");
    const isFromSite = headers.origin
      ? headers.origin === server.origin
      : !isSecure || headers.referer?.startsWith(`${server.origin}/`);
    const token = /csrftoken=([^;]+)/.exec(headers.cookie)?.[1];
    const isProved = isFromSite && token && headers["x-csrftoken"] === token;
    return isProved ? { status: 201, body: {} } : { status: 403, body: { detail: "CSRF Failed: CSRF token missing." } };
  };
}

eachBrowser("session logins", (session) => {
  afterEach(() => clearCookies(session));

  const logIn = (server, cookies) =>
    session.open(server.route("/login", { body: "Welcome", headers: { "set-cookie": cookies } }));

  async function openNotes(server, surface) {
    const body = specOf({ "POST /notes": {} });
    const page = await session.openViewer(server.route("/schema", { body, headers: SURFACES[surface] }));
    const notes = await openOperation(page, "POST /notes");
    const post = async (status) => {
      const request = await server.nextRequest("/notes", notes.execute);
      await waitForText(page, notes.part("response-status"), status);
      return request;
    };
    return { page, notes, post };
  }

  for (const surface of Object.keys(SURFACES)) {
    for (const scheme of ["HTTP", "HTTPS"]) {
      test(`Django over ${scheme}: a 403 offers the token, and Execute then works, on ${surface}`, async () => {
        const server = await (scheme === "HTTP" ? session.startServer() : startSecureServer(session));
        if (scheme === "HTTPS") await acceptCertificate(session, server);
        server.route("/notes", django(server));
        await logIn(server, DJANGO);
        const { page, notes, post } = await openNotes(server, surface);
        assert.deepEqual(proofOf(await post("403")), NO_PROOF);
        const cookies = await textOf(page, notes.part("sent-cookies"));
        assert.equal(cookies, "Sent with the browser's cookies: csrftoken, sessionid");

        await session.screenshot(page, "csrf-offer");
        await notes.press("enable-csrf");
        await answerPrompt(session, "CSRF token");
        await page.bringToFront();
        await waitForText(page, notes.part("csrf-enabled"), "now carry");
        assert.deepEqual(proofOf(await post("201")), [server.origin, server.url("/schema"), "token-value"]);
        assert.doesNotMatch(await page.content(), /session-value|token-value/);
      });
    }

    test(`without sendCookies no cookie goes, and the site's Basic login still does, on ${surface}`, async () => {
      const server = await session.startServer();
      const rule = { sendCookies: false, withCredentials: true, ...CSRF };
      await session.importSettings({ sites: { [server.origin]: rule } });
      const challenge = { status: 401, headers: { "www-authenticate": 'Basic realm="site"' } };
      const guard = ({ headers }) => (headers.authorization ? undefined : challenge);
      const home = server.route("/", (request) => guard(request) ?? { headers: { "set-cookie": DJANGO }, body: "In" });
      await session.open(home.replace("//", "//user:password@"));
      const page = await session.openViewer(serveSite(server, surface, { guard }));
      const { headers } = await execute(page, server);
      assert.deepEqual([headers["x-csrftoken"], headers.authorization], [undefined, `Basic ${btoa("user:password")}`]);
      const fromSpeclens = server.requests.filter(({ path }) => /part\.json|echo/.test(path));
      assert.deepEqual(new Set(fromSpeclens.map(({ headers }) => headers.cookie)), new Set([undefined]));
      assert.match(server.requests.find(({ path }) => path.endsWith("/root")).headers.cookie, /sessionid/);
      assert.equal(await textOf(page, part("sent-cookies")), "Sent without the browser's cookies");
    });

    test(`a cookie scheme is met while the browser has its cookie, on ${surface}`, async () => {
      const server = await session.startServer();
      const cookie = (name) => ({ type: "apiKey", in: "cookie", name });
      const body = securedSpec(
        { session: cookie("sessionid"), other: cookie("other") },
        { leave: [{ session: [] }], other: [{ other: [] }] },
      );
      const page = await session.openViewer(server.route("/schema", { body, headers: SURFACES[surface] }));
      await waitForLock(page, "leave", "unmet");
      await logIn(server, DJANGO);
      await page.bringToFront();
      // The harness keeps every Chromium tab focused, so none is told that it has come back.
      if (session.name === "chrome") await page.evaluate(() => dispatchEvent(new Event("focus")));
      await waitForLock(page, "leave", "met");
      await waitForLock(page, "other", "unmet");
      await click(page, action("authorize"));
      await waitForText(page, card("session", part("browser-cookie")), "The browser has this cookie");
      await click(page, action("save-credentials"));

      server.route("/api/leave", { body: {}, headers: { "set-cookie": "sessionid=; Path=/; Max-Age=0" } });
      await expand(page, "leave");
      await click(page, operation("leave", action("execute")));
      await waitForLock(page, "leave", "unmet");
    });
  }

  for (const [framework, refusal] of [
    ["Laravel", { status: 419, body: "Page Expired" }],
    ["Spring", { status: 403, body: { error: "Forbidden" } }],
  ]) {
    test(`${framework}: the token is decoded, and a refused prompt changes nothing`, async () => {
      const server = await session.startServer();
      server.route("/notes", ({ headers }) => (headers["x-xsrf-token"] === "a+b==" ? { status: 201 } : refusal));
      await logIn(server, ["XSRF-TOKEN=a+b%3D%3D; Path=/"]);
      const { page, notes, post } = await openNotes(server, "its own page");
      for (const answer of ["deny", "grant-spec"]) {
        await post(String(refusal.status));
        await notes.press("enable-csrf");
        await answerPrompt(session, server.origin, answer);
        await page.bringToFront();
      }
      await waitForText(page, notes.part("csrf-enabled"), "now carry");
      await post("201");
    });
  }

  test("a 403 with another cause offers nothing", async () => {
    const server = await session.startServer();
    server.route("/notes", { status: 403, body: { detail: "You do not have permission." } });
    await logIn(server, DJANGO);
    const { page, notes, post } = await openNotes(server, "its own page");
    await post("403");
    await waitForText(page, notes.part("response-body"), "permission");
    assert.equal(await page.$(action("enable-csrf")), null);
  });

  test("the token stays with the site's origin, and gives way to a typed header", async () => {
    const [own, other] = [session.server, await session.startServer()];
    await session.importSettings({ sites: { [own.origin]: CSRF } });
    await logIn(own, DJANGO);
    const page = await openOnViewerPage(session, "/hops/schema");
    const redirect = (server, path, location) => server.route(path, { status: 307, headers: { location } });
    const end = own.route("/end", { body: {} });
    const start = redirect(own, "/start", redirect(own, "/second", redirect(other, "/away", end)));
    await Promise.all([
      send(page, start, { method: "POST", with_credentials: true }),
      answerPrompt(session, other.origin),
    ]);
    const proof = [own.origin, own.url("/hops/schema"), "token-value"];
    const hops = [own.requestsTo("/start"), own.requestsTo("/second"), other.requests, own.requestsTo("/end")];
    assert.deepEqual(hops.flat().map(proofOf), [proof, proof, NO_PROOF, NO_PROOF]);

    const lastProof = async (options) => proofOf(await own.nextRequest("/end", () => send(page, end, options)));
    const headers = { "x-csrftoken": "typed", Origin: "https://typed.example" };
    assert.deepEqual(await lastProof({ method: "POST", headers }), ["https://typed.example", proof[1], "typed"]);
    assert.deepEqual(await lastProof({ purpose: "Document" }), NO_PROOF);
  });

  test("the names can be set, and only a rule that names the host counts", async () => {
    const own = session.server;
    await logIn(own, [...DJANGO, "guard=named; Path=/"]);
    const page = await openOnViewerPage(session, "/names/schema");
    const url = own.route("/names", { body: {} });
    const sentWith = async (settings) => {
      await session.importSettings(settings);
      return own.nextRequest("/names", () => send(page, url, { method: "POST" }));
    };
    assert.deepEqual(proofOf(await sentWith({ defaults: CSRF, sites: { "*": CSRF } })), NO_PROOF);
    const csrf = { enabled: true, cookieName: "guard", headerName: "X-Guard" };
    const { headers } = await sentWith({ sites: { [own.origin]: { csrf } } });
    assert.deepEqual([headers["x-guard"], headers["x-csrftoken"]], ["named", undefined]);
  });
});
