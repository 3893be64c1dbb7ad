// A request to the spec's own origin works wherever that site's own page could make it.

import assert from "node:assert/strict";
import { once } from "node:events";
import { afterEach, test } from "node:test";

import { action, answerPrompt, card, part, securedSpec, stored } from "./auth/steps.js";
import { openOnViewerPage, send } from "./background.js";
import { acceptCertificate, installClientCertificate, startSecureServer } from "./network/certificates.js";
import { clearCookies, execute, openApart, serveSite, SURFACES } from "./network/site.js";
import { click, clickToClose, eachBrowser, fill, spec, until, waitForText, waitForViewer } from "./support/index.js";

const LOGIN = `Basic ${btoa("user:site-password")}`;
const CHALLENGE = { status: 401, headers: { "www-authenticate": 'Basic realm="site"' } };
const DOCS_PAGE = { body: "<title>Docs</title>", headers: { "content-type": "text/html" } };
const PARTITIONED = "Path=/; Secure; HttpOnly; SameSite=None; Partitioned";

const needsLogin = ({ headers }) => (headers.authorization === LOGIN ? undefined : CHALLENGE);
const withLogin = (url) => url.replace("//", "//user:site-password@");
const needsCookie =
  (cookie) =>
  ({ path, headers }) =>
    path.endsWith("/root") || headers.cookie?.includes(cookie) ? undefined : { status: 403 };

eachBrowser("access to the spec's site", (session) => {
  const firefoxOnly = { skip: session.name !== "firefox" };
  afterEach(() => clearCookies(session));

  for (const surface of Object.keys(SURFACES)) {
    test(`an accepted certificate counts for files and Execute, on ${surface}`, async () => {
      const server = await startSecureServer(session);
      await acceptCertificate(session, server);
      const url = serveSite(server, surface, { headers: { "set-cookie": "login=1; Path=/" } });
      const { headers } = await execute(await session.openViewer(url), server);
      assert.deepEqual([headers.cookie, server.requestsTo("/api/echo").length], ["login=1", 1]);
    });

    test(`a Basic login counts for files and Execute, on ${surface}`, async () => {
      const server = await session.startServer();
      await session.open(withLogin(server.route("/", (request) => needsLogin(request) ?? { body: "Welcome" })));
      const page = await session.openViewer(serveSite(server, surface, { guard: needsLogin }));
      assert.equal((await execute(page, server)).headers.authorization, LOGIN);
      await session.stopBackground();
      assert.equal((await execute(page, server)).headers.authorization, LOGIN);
      assert.ok(!(await stored(session, "local")).includes(LOGIN));
    });

    test(`partitioned cookies are sent, replaced and removed, on ${surface}`, async () => {
      const server = await session.startServer();
      const headers = { "set-cookie": ["plain=1; Path=/", `chip=1; ${PARTITIONED}`] };
      const page = await session.openViewer(serveSite(server, surface, { headers, guard: needsCookie("chip=1") }));
      const cookieThenSet = async (status, ...cookies) => {
        server.route("/api/echo", { status, headers: { "set-cookie": cookies } });
        return (await execute(page, server, String(status))).headers.cookie;
      };
      const changes = [`chip=2; ${PARTITIONED}`, "plain=2; Path=/", "more=3; Path=/"];
      assert.equal(await cookieThenSet(201, ...changes), "plain=1; chip=1");
      await session.open(server.route("/page", { body: "The site's own page" }));
      const sorted = (cookie) => cookie.split("; ").sort();
      assert.deepEqual(sorted(server.requestsTo("/page")[0].headers.cookie), ["chip=2", "more=3", "plain=2"]);
      const second = await cookieThenSet(202, `chip=; Max-Age=0; ${PARTITIONED}`);
      assert.deepEqual(sorted(second), ["chip=2", "more=3", "plain=2"]);
      assert.deepEqual(sorted(await cookieThenSet(200)), ["more=3", "plain=2"]);
    });

    test(`a container's cookies are used, and no other's, on ${surface}`, firefoxOnly, async () => {
      const server = await startSecureServer(session);
      await acceptCertificate(session, server);
      await session.open(server.route("/ordinary", { headers: { "set-cookie": "ordinary=1" } }));
      const headers = { "set-cookie": "work=1; Path=/; Secure; HttpOnly; SameSite=Strict" };
      const page = await openApart(session, serveSite(server, surface, { headers, guard: needsCookie("work=1") }), 1);
      server.route("/api/echo", { status: 201, headers: { "set-cookie": "work=2; Path=/; Secure; Max-Age=3600" } });
      assert.equal((await execute(page, server, "201")).headers.cookie, "work=1");
      await waitForText(page, part("response-headers"), "work=2");
      server.route("/api/echo", { headers: { "set-cookie": "work=; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT" } });
      assert.equal((await execute(page, server)).headers.cookie, "work=2");
      await session.open(server.route("/again", { body: "Ordinary" }));
      assert.equal(server.requestsTo("/again")[0].headers.cookie, "ordinary=1");
      server.route("/api/echo", { status: 202 });
      assert.equal((await execute(page, server, "202")).headers.cookie, undefined);
    });
  }

  test("an accepted certificate changes nothing else, and one that was not accepted is refused", async () => {
    const [server, other, untrusted] = await Promise.all([0, 1, 2].map(() => startSecureServer(session)));
    await acceptCertificate(session, server);
    await acceptCertificate(session, other);
    const page = await session.openViewer(serveSite(server, "the viewer page"));
    const location = other.route("/far", { status: 201, body: "made", headers: { "set-cookie": "a=1" } });
    const start = server.route("/start", { status: 307, headers: { location } });
    const request = { method: "POST", body: "data", headers: { "User-Agent": "mine", Authorization: "Bearer 1" } };
    const [denied] = await Promise.all([send(page, start, request), answerPrompt(session, other.origin, "deny")]);
    assert.deepEqual([denied.failure, other.requestsTo("/far")], [{ NotGranted: other.origin }, []]);
    const [result] = await Promise.all([send(page, start, request), answerPrompt(session, other.origin)]);
    assert.deepEqual([result.status, result.body, new Map(result.headers).get("set-cookie")], [201, "made", "a=1"]);
    const seen = ({ body, headers }) => [String(body), headers["user-agent"], headers.origin, headers.authorization];
    assert.deepEqual(other.requestsTo("/far").map(seen), [["data", "mine", undefined, undefined]]);

    assert.equal((await send(page, server.route("/challenge", CHALLENGE))).status, 401);
    let closed;
    const events = server.route("/events", (_request, response) => {
      response.writeHead(200, { "content-type": "text/event-stream" }).write("data: 1\n\n");
      closed = once(response, "close");
    });
    assert.equal((await send(page, events, { stopAfter: "data: 1" })).status, 200);
    await closed;

    const [refused] = await Promise.all([send(page, untrusted.url("/")), answerPrompt(session, untrusted.origin)]);
    assert.match(refused.failure.Other, /certificate of .* is not trusted/);
    assert.deepEqual(untrusted.requests, []);
  });

  test("an accepted certificate counts for the popup and for a token request", async () => {
    const server = await startSecureServer(session);
    await acceptCertificate(session, server);
    const id = { type: "oauth2", flows: { clientCredentials: { tokenUrl: "/token", scopes: {} } } };
    server.route("/openapi.json", { body: securedSpec({ id }, { read: [{ id: [] }] }) });
    server.route("/token", { body: { access_token: "issued", token_type: "Bearer" } });
    await session.open(server.route("/docs", DOCS_PAGE));
    const tabs = await session.inExtension(() => chrome.tabs.query({}));
    const tab = tabs.find(({ url }) => url === server.url("/docs"));
    const popup = await session.openExtensionPage(`popup.html?tab=${tab.id}`);
    await click(popup, action("probe"));
    await waitForText(popup, part("found"), "1 spec in the usual places");
    await clickToClose(popup, `[data-spec="${server.url("/openapi.json")}"]`);
    const page = await session.findPage("openapi.json");
    await waitForViewer(page);

    await click(page, action("authorize"));
    await fill(page, part("client-id"), "app");
    await fill(page, part("client-secret"), "shh");
    await click(page, card("id", action("sign-in")));
    await until(() => page.$(part("held")), "the token");
    assert.match(String(server.requestsTo("/token")[0].body), /grant_type=client_credentials/);
  });

  test("an accepted certificate counts in the real toolbar popup", { skip: session.name !== "chrome" }, async () => {
    const server = await startSecureServer(session);
    await acceptCertificate(session, server);
    server.route("/openapi.json", { body: spec() });
    const opener = await session.openExtensionPage("icons/icon.svg");
    await (await session.open(server.route("/docs", DOCS_PAGE))).bringToFront();
    await opener.evaluate(() => chrome.action.openPopup());
    const inPopup = (selector, press) => {
      const element = chrome.extension.getViews({ type: "popup" })[0].document.querySelector(selector);
      if (press) element.click();
      return element.textContent;
    };
    await until(() => opener.evaluate(inPopup, action("probe"), true), "the popup");
    const outcome = async () => /(No|\d+) specs? in the/.exec(await opener.evaluate(inPopup, part("found")));
    assert.equal((await until(outcome, "the search to end"))[1], "1");
    await opener.evaluate(() => chrome.extension.getViews({ type: "popup" })[0].close());
  });

  test("a Basic login goes only where the browser would send it", async () => {
    const [server, other] = [await session.startServer(), await session.startServer()];
    const url = serveSite(server, "the viewer page", { guard: needsLogin });
    const folder = new URL(".", url).pathname;
    await session.open(withLogin(server.route(folder, (request) => needsLogin(request) ?? { body: "Welcome" })));
    const page = await session.openViewer(url);
    const logins = (server, path) => server.requestsTo(path).map(({ headers }) => headers.authorization);

    await send(page, server.route("/public", { body: "Open to all" }));
    assert.deepEqual(logins(server, "/public"), [undefined]);
    await send(page, server.route(`${folder}typed`, { body: "Typed" }), { headers: { Authorization: "Bearer 1" } });
    assert.deepEqual(logins(server, `${folder}typed`), ["Bearer 1"]);
    const away = server.route(`${folder}away`, { status: 302, headers: { location: other.route(folder, CHALLENGE) } });
    await Promise.all([send(page, away), answerPrompt(session, other.origin)]);
    assert.deepEqual([logins(server, `${folder}away`), logins(other, folder)], [[LOGIN], [undefined]]);
  });

  test("a Basic login made in another tab counts, though the spec needed none", async () => {
    const server = await session.startServer();
    const page = await session.openViewer(serveSite(server, "its own page"));
    const url = server.route("/api/echo", (request) => needsLogin(request) ?? { body: "Welcome" });
    await execute(page, server, "401");
    await session.open(withLogin(url));
    assert.equal((await execute(page, server)).headers.authorization, LOGIN);
  });

  test("a container does not get the Basic login of ordinary windows", firefoxOnly, async () => {
    const server = await session.startServer();
    const url = serveSite(server, "the viewer page");
    await session.open(withLogin(server.route("/api/echo", (request) => needsLogin(request) ?? { body: "Welcome" })));
    await execute(await session.openViewer(url), server);
    assert.equal((await execute(await openApart(session, url, 1), server, "401")).headers.authorization, undefined);
  });

  test("the login of a site that shows no spec is not kept", firefoxOnly, async () => {
    const server = await session.startServer();
    await session.open(withLogin(server.route("/", (request) => needsLogin(request) ?? { body: "Welcome" })));
    await openOnViewerPage(session);
    assert.ok(!(await stored(session, "session")).includes(server.origin));
  });

  test("the site's service worker sees no request of the viewer's", async () => {
    const server = await session.startServer();
    const worker = `oninstall = () => skipWaiting();
      onfetch = (event) => {
        if (event.request.mode !== "navigate") event.respondWith(new Response("", { status: 418 }));
      };`;
    server.route("/worker.js", { body: worker, headers: { "content-type": "text/javascript" } });
    const home = await session.open(server.route("/", { body: "Home" }));
    await home.evaluate(async () => {
      await navigator.serviceWorker.register("/worker.js");
      await navigator.serviceWorker.ready;
    });
    const page = await session.openViewer(
      serveSite(server, "its own page", { headers: { "content-type": "text/plain" } }),
    );
    assert.ok(await page.evaluate(() => Boolean(navigator.serviceWorker.controller)));
    assert.equal((await execute(page, server)).path, "/api/echo");
  });

  test("a client certificate reaches another origin, and the browser's cookies do not", firefoxOnly, async () => {
    await installClientCertificate(session, "tester");
    const api = await startSecureServer(session, { requestCert: true, rejectUnauthorized: false });
    await acceptCertificate(session, api);
    const url = api.route("/who", ({ headers }, response) => ({
      body: `${response.socket.getPeerCertificate().subject?.CN} ${headers.cookie}`,
      headers: { "set-cookie": "unwanted=1" },
    }));
    const page = await openOnViewerPage(session, "/client.json", { "set-cookie": "login=1" });
    const [first] = await Promise.all([send(page, url), answerPrompt(session, api.origin)]);
    assert.deepEqual([first.body, new Map(first.headers).get("set-cookie")], ["tester undefined", "unwanted=1"]);
    assert.equal((await send(page, url, { headers: { Cookie: "own=2" } })).body, "tester own=2");
    assert.equal((await send(page, url, { with_credentials: true })).body, "tester login=1");
  });
});
