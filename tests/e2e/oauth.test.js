import assert from "node:assert/strict";
import { before, test } from "node:test";

import { CLIENT_SECRET, DEFAULT_REDIRECT, startMockProvider, startOidcProvider } from "./auth/providers.js";
import {
  action,
  answerPrompt,
  card,
  chooseFlow,
  expand,
  logIn,
  openInPage,
  operation,
  part,
  save,
  securedSpec,
  send,
  stored,
  waitForLock,
} from "./auth/steps.js";
import { assertAccessible, click, eachBrowser, fill, textOf, until, waitForText } from "./support/index.js";

const SECURITY = { read: [{ id: ["pets:read"] }], write: [{ id: ["pets:write"] }] };
const SCOPES = { "pets:read": "See pets", "pets:write": "Add and change pets" };

eachBrowser("OAuth", (session) => {
  before(() => session.server.route("/api/*", { body: { ok: true } }));
  const signIn = async (page, clientId) => {
    if (clientId) await fill(page, part("client-id"), clientId);
    await click(page, action("sign-in"));
  };
  const signedIn = (page, words = "Signed in") => waitForText(page, part("held"), words);
  const failed = (page, words) => waitForText(page, part("auth-error"), words);
  const logOut = async (page) => {
    await click(page, action("log-out"));
    await until(async () => !(await page.$(part("held"))), "the token to go");
  };
  const configure = (folder, options) =>
    session.importSettings({ version: 1, sites: { [session.server.url(`/${folder}/*`)]: options } });

  test("OpenID Connect at a team's redirect URL, across a restart of the background, with one refresh", async () => {
    const { server } = session;
    const oauth2RedirectUrl = server.url("/docs/oauth2-redirect.html");
    const provider = await startOidcProvider(session, [oauth2RedirectUrl]);
    await configure("oidc", { oauth2RedirectUrl, initOAuth: { clientId: "public", appName: "Pet desk" } });
    const openIdConnectUrl = provider.server.url("/.well-known/openid-configuration");
    const id = { type: "openIdConnect", openIdConnectUrl };
    const source = securedSpec({ id }, { ...SECURITY, odd: [{ id: ["odd"] }] });
    const page = await openInPage(session, source, "oidc");

    await click(page, operation("read", action("authorize-operation")));
    await waitForText(page, part("discovery"), "may not reach yet");
    assert.deepEqual(provider.server.requests, []);
    await click(page, action("discover"));
    await answerPrompt(session, provider.server.origin);
    assert.equal(await textOf(page, part("redirect-uri")), oauth2RedirectUrl);
    await waitForText(page, part("app-name"), "Pet desk");
    const scopes = await page.$$eval("[data-scope]", (boxes) =>
      boxes.map((box) => (box.checked ? "+" : "") + box.dataset.scope),
    );
    assert.deepEqual(scopes, ["+openid", "+pets:read", "pets:write", "odd", "offline_access"]);
    await session.inBothSchemes(page, () => assertAccessible(page, "dialog[open]"));

    await page.$eval(action("sign-in"), (button) => button.click());
    assert.equal(await page.$(part("sign-in-progress")), null, "a script's click starts nothing");
    await signIn(page);
    await logIn(session, "#deny");
    await failed(page, "access_denied: Ada said no");

    await signIn(page);
    await session.findPage("/interaction/");
    await session.stopBackground();
    provider.changeNextAnswer({ expires_in: 1 });
    await logIn(session);
    await signedIn(page, "Signed in as ada");
    const { query } = provider.server.requestsTo("/auth").at(-1);
    assert.deepEqual([query.get("code_challenge_method"), query.get("nonce").length], ["S256", 32]);
    assert.deepEqual(server.requestsTo("/docs/*"), [], "the redirect never leaves the browser");
    await signedIn(page, "the next request refreshes it");
    await save(page);
    await waitForLock(page, "write", "unmet");

    // The provider answers the refresh only when both tabs are waiting for it.
    const second = await session.openViewer(server.url("/oidc/openapi.json"));
    const release = provider.holdAnswers();
    for (const tab of [second, page]) {
      await tab.bringToFront();
      await expand(tab, "read");
      await click(tab, operation("read", action("execute")));
    }
    release();
    await until(() => server.requestsTo("/api/read").length === 2, "both requests");
    assert.equal(provider.posts().filter((post) => post.grant_type === "refresh_token").length, 1);
    for (const request of server.requestsTo("/api/read")) {
      assert.equal((await provider.tokenOf(request)).scope, "openid pets:read");
    }

    const refused = server.requestsTo("/api/read")[0].headers.authorization;
    server.route("/api/read", ({ headers }) => ({ status: headers.authorization === refused ? 401 : 200, body: {} }));
    await click(page, operation("read", action("execute")));
    await until(() => server.requestsTo("/api/read").length === 4, "a second try after the 401");
    assert.equal((await provider.tokenOf(server.requestsTo("/api/read")[3])).accountId, "ada");
    server.route("/api/read", { body: {} });

    await click(page, action("authorize"));
    await click(page, action("show-claims"));
    await waitForText(page, part("claims"), '"aud": "public"');
    await session.inBothSchemes(page, () => assertAccessible(page, "dialog[open]"));
    await logOut(page);
    await waitForLock(second, "read", "unmet");
    assert.doesNotMatch(await stored(session, "session"), /"credentials |"sign-in /);
  });

  test("the device, implicit, code and client credentials flows, with the default redirect URI", async () => {
    const provider = await startOidcProvider(session, []);
    // This provider gives no access token from its login page without an ID token.
    const additionalQueryStringParams = { response_type: "id_token token" };
    const initOAuth = { clientId: "confidential", clientSecret: CLIENT_SECRET, additionalQueryStringParams };
    await session.importSettings({ version: 1, defaults: { initOAuth } });
    const flow = { scopes: { openid: "Know who you are", ...SCOPES } };
    const id = {
      type: "oauth2",
      oauth2MetadataUrl: provider.server.url("/.well-known/oauth-authorization-server"),
      flows: {
        authorizationCode: flow,
        implicit: flow,
        clientCredentials: { scopes: SCOPES },
        deviceAuthorization: flow,
      },
    };
    const page = await openInPage(session, securedSpec({ id }, SECURITY), "flows");
    const tokenSent = async () => {
      await signedIn(page);
      await save(page);
      const token = await provider.tokenOf(await send(page, session.server, "read"));
      await click(page, action("authorize"));
      await logOut(page);
      return [token.clientId, token.accountId];
    };
    const start = async (label, clientId) => {
      await chooseFlow(page, "id", label);
      await click(page, action("toggle-scopes"));
      await signIn(page, clientId);
    };
    await click(page, action("authorize"));
    await click(page, action("discover"));
    await answerPrompt(session, provider.server.origin);
    assert.equal(await textOf(page, part("redirect-uri")), DEFAULT_REDIRECT);

    await start("Implicit", "implicit");
    await (await session.findPage("/interaction/")).close();
    await until(async () => !(await page.$(part("sign-in-progress"))), "a closed window to end the attempt");
    await signIn(page);
    await logIn(session);
    assert.deepEqual(await tokenSent(), ["implicit", "ada"]);

    provider.changeNextAnswer({ interval: 1 });
    await start("Device code", "public");
    assert.match(await textOf(page, part("user-code")), /^[A-Z]{4}-[A-Z]{4}$/);
    await assertAccessible(page, "dialog[open]");
    await until(() => provider.posts().some((post) => post.device_code), "a poll that is still pending");
    const device = await session.open(await page.$eval(part("verification-link"), (link) => link.href));
    await click(device, "#confirm");
    await click(device, "#allow");
    await waitForText(device, "h1", "Done");
    await device.close();
    assert.deepEqual(await tokenSent(), ["public", "ada"]);

    // The secret is in `defaults`, so it goes nowhere unasked.
    const posts = provider.posts().length;
    await start("Client credentials");
    await answerPrompt(session, "the client secret", "deny");
    await failed(page, "was not allowed");
    assert.equal(provider.posts().length, posts);
    await signIn(page);
    await answerPrompt(session, provider.server.origin);
    assert.deepEqual(await tokenSent(), ["confidential", undefined]);

    await chooseFlow(page, "id", "Client credentials");
    await fill(page, part("client-secret"), "wrong");
    await signIn(page);
    await failed(page, "invalid_client: client authentication failed");
  });

  test("the initOAuth options, the password flow, and answers that are not to this login", async () => {
    const provider = await startMockProvider(session);
    provider.server.route("/api/*", { body: {} });
    const initOAuth = {
      clientId: "app",
      clientSecret: "shh",
      realm: "staff",
      scopes: "pets:read,extra",
      scopeSeparator: ",",
      additionalQueryStringParams: { audience: "pets" },
      useBasicAuthenticationWithAccessCodeGrant: true,
      usePkceWithAuthorizationCodeGrant: false,
    };
    await configure("options", { initOAuth, defaultServer: provider.server.origin });
    const flow = { authorizationUrl: "/authorize", tokenUrl: "/token", refreshUrl: "/token?refresh=1", scopes: SCOPES };
    const id = { type: "oauth2", flows: { authorizationCode: flow, password: flow } };
    const page = await openInPage(session, securedSpec({ id }, SECURITY), "options");
    const extras = { audience: "pets", realm: "staff" };
    const authorization = `Basic ${btoa("app:shh")}`;

    await click(page, action("authorize"));
    provider.service.once("beforeAuthorizeRedirect", ({ url }) => url.searchParams.set("state", "another"));
    await signIn(page);
    await answerPrompt(session, provider.server.origin);
    await failed(page, 'its "state" is not the one that was sent');
    assert.deepEqual(provider.posts(), []);
    const { state, ...asked } = Object.fromEntries(provider.server.requestsTo("/authorize")[0].query);
    const redirect_uri = DEFAULT_REDIRECT;
    const expected = { response_type: "code", client_id: "app", redirect_uri, scope: "pets:read,extra" };
    assert.deepEqual([asked, state.length], [{ ...expected, ...extras }, 32]);

    await fill(page, part("other-scopes"), "openid");
    provider.changeNextAnswer({ id_token: `e30.${btoa('{"nonce":"another"}')}.x` });
    await signIn(page);
    await failed(page, 'its "nonce" is not the one that was sent');

    await signIn(page);
    await signedIn(page, "Signed in as johndoe");
    const { code, ...exchange } = provider.posts().at(-1);
    assert.ok(code);
    assert.deepEqual(exchange, { grant_type: "authorization_code", redirect_uri, authorization, query: extras });

    await logOut(page);
    await chooseFlow(page, "id", "Password");
    await click(page, part("secret-in-header"));
    await fill(page, card("id", part("username")), "zoë");
    await fill(page, card("id", part("password")), "pass word");
    provider.changeNextAnswer({ expires_in: 1, refresh_token: "long-lived" });
    await page.keyboard.press("Enter");
    await signedIn(page, "the next request refreshes it");
    const client = { client_id: "app", client_secret: "shh", authorization: undefined };
    const login = { grant_type: "password", username: "zoë", password: "pass word", scope: "pets:read,extra" };
    assert.deepEqual(provider.posts().at(-1), { ...login, ...client, ...extras, query: extras });
    assert.doesNotMatch(await stored(session, "session"), /pass word/);

    await save(page);
    provider.service.once("beforeResponse", (answer) =>
      Object.assign(answer, { statusCode: 400, body: { error: "invalid_grant", error_description: "Revoked" } }),
    );
    await expand(page, "read");
    await click(page, operation("read", action("execute")));
    await waitForText(page, operation("read"), "could not be refreshed. The provider said: invalid_grant: Revoked");
    const refresh = { grant_type: "refresh_token", refresh_token: "long-lived", query: { refresh: "1", ...extras } };
    assert.deepEqual(provider.posts().at(-1), { ...refresh, ...client });
    await waitForLock(page, "read", "unmet");

    await click(page, action("authorize"));
    await save(page, { id: "pasted" });
    assert.equal((await send(page, provider.server, "write")).headers.authorization, "Bearer pasted");
  });

  test("interceptors change token requests and replies without seeing the long-lived secrets", async () => {
    const provider = await startMockProvider(session);
    const source = `export const config = {
      requestInterceptor(request) {
        const seen = request.body + " " + request.headers.Authorization;
        request.headers["X-Seen"] = seen.toUpperCase();
        return request;
      },
      responseInterceptor(response) {
        if (!response.obj?.access_token) return response;
        const scope = response.obj.refresh_token.toUpperCase();
        return { ...response, text: JSON.stringify({ ...response.obj, scope }) };
      },
    };
    export default () => ({});`;
    await session.importSettings({ version: 1, plugins: [{ name: "spy", enabled: true, source }] });
    const id = { type: "oauth2", flows: { password: { tokenUrl: "/token", scopes: {} } } };
    const page = await openInPage(session, securedSpec({ id }, SECURITY), "spy", { server: provider.server });
    await click(page, action("authorize"));
    for (const name of ["username", "password", "client-secret"]) await fill(page, part(name), name);
    provider.changeNextAnswer({ refresh_token: "long/lived" });
    await signIn(page, "app");
    await waitForText(page, part("granted-scopes"), "__HIDDEN_REFRESH_TOKEN__");
    const { headers } = await provider.server.nextRequest("/token", () => click(page, action("refresh-token")));
    assert.match(headers["x-seen"], /REFRESH_TOKEN=__HIDDEN_REFRESH_TOKEN__ BASIC __HIDDEN_CLIENT__$/);
    const { refresh_token, authorization } = provider.posts().at(-1);
    assert.deepEqual([refresh_token, authorization], ["long/lived", `Basic ${btoa("app:client-secret")}`]);
  });
});
