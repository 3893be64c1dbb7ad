// The redirect URI in the dialog. The provider is a mock of Entra ID's documented rules.

import assert from "node:assert/strict";
import { test } from "node:test";

import { DEFAULT_REDIRECT } from "./auth/providers.js";
import { action, answerPrompt, part, securedSpec, send, stored, waitForLock } from "./auth/steps.js";
import { SWAGGER_UI_DIST } from "./frameworks/apps.js";
import { takeOffer } from "./frameworks/steps.js";
import { SURFACES } from "./network/site.js";
import { assertAccessible, click, eachBrowser, fill, textOf, waitForText } from "./support/index.js";

const refusal = (error_description) => ({ status: 400, body: { error: "invalid_request", error_description } });
const valueOf = (page, selector) => page.$eval(selector, (input) => input.value);

eachBrowser("the redirect URI", (session) => {
  /** A site whose client, of the given `type`, is registered with one redirect URI. The API takes only a refreshed token. */
  async function serveSite(surface, type, redirect) {
    const server = await session.startServer();
    const registered = redirect.startsWith("/") ? server.url(redirect) : redirect;
    server.route("/authorize", ({ query }) =>
      query.get("redirect_uri") === registered
        ? { status: 302, headers: { location: `${registered}?code=C&state=${query.get("state")}` } }
        : { status: 400, headers: { "content-type": "text/html" }, body: 'AADSTS50011 <img src="/error-icon">' },
    );
    server.route("/token", ({ headers, body }) => {
      if (type === "spa" && !headers.origin) return refusal("AADSTS9002327: Tokens may only be redeemed cross-origin.");
      if (type !== "spa" && headers.origin) return refusal("AADSTS9002326: Cross-origin redemption is not permitted.");
      const access_token = new URLSearchParams(body.toString()).get("grant_type");
      return { body: { access_token, token_type: "Bearer", refresh_token: "R" } };
    });
    server.route("/api/read", ({ headers }) => ({
      status: headers.authorization === "Bearer refresh_token" ? 200 : 401,
    }));
    const flows = { authorizationCode: { authorizationUrl: "/authorize", tokenUrl: "/token", scopes: {} } };
    const body = securedSpec({ id: { type: "oauth2", flows } }, { read: [{ id: [] }] });
    const url = server.route("/v3/api-docs", { body, headers: SURFACES[surface] });
    const origins = () => server.requestsTo("/token").map(({ headers }) => headers.origin);
    return { server, url, registered, origins };
  }

  async function openSite(surface, type, redirect) {
    const { server, url, registered, origins } = await serveSite(surface, type, redirect);
    const page = await session.openViewer(url);
    await click(page, action("authorize"));
    await fill(page, part("client-id"), "app");
    /** Waits for the token, and uses it in a new tab, which no saved setting is about to redraw. */
    async function useToken() {
      await waitForLock(page, "read", "met");
      const next = await session.openViewer(url);
      await send(next, server, "read");
      return next;
    }
    return { server, page, registered, origins, useToken };
  }

  for (const surface of Object.keys(SURFACES)) {
    test(`a single-page client that is registered for Swagger UI signs in after one click, on ${surface}`, async () => {
      const site = await openSite(surface, "spa", "/swagger-ui/oauth2-redirect.html");
      const { server, page, registered } = site;
      // Puppeteer can hang on a window that it meets between two pages.
      await server.nextRequest("/error-icon", () => click(page, action("sign-in")));
      await (await session.findPage(`${server.origin}/authorize`)).close();
      await page.bringToFront();
      await waitForText(page, part("auth-error"), `may have refused the redirect URI ${DEFAULT_REDIRECT}`);
      await session.inBothSchemes(page, () => assertAccessible(page, "dialog[open]"));
      await session.screenshot(page, "redirect-uri");

      await click(page, action("use-usual-redirect-uri"));
      await waitForText(page, part("redirect-uri"), registered);
      await click(page, action("sign-in"));
      const next = await site.useToken();
      assert.deepEqual(site.origins(), [server.origin, server.origin]);
      assert.deepEqual(server.requestsTo("/swagger-ui/oauth2-redirect.html"), []);
      await click(next, action("authorize"));
      await click(next, action("sign-in-again"));
      await waitForText(next, part("redirect-uri"), registered);
      assert.equal(await valueOf(next, part("redirect-uri-input")), registered);
    });

    test(`one on another origin is confirmed, and saved only once it has worked, on ${surface}`, async () => {
      const app = await session.startServer();
      const site = await openSite(surface, "spa", app.url("/callback"));
      const { server, page, registered } = site;
      const signIn = async (answer) => {
        await click(page, action("sign-in"));
        await answerPrompt(session, registered, answer);
      };
      await fill(page, part("redirect-uri-input"), registered);
      await signIn("deny");
      await waitForText(page, part("auth-error"), "was not allowed");
      assert.deepEqual(server.requestsTo("/authorize"), []);

      await page.bringToFront();
      await signIn("grant-spec");
      await waitForText(page, part("auth-error"), 'Tick "Single-page client"');
      assert.ok(!(await stored(session, "local")).includes(registered));

      await page.bringToFront();
      await click(page, part("send-origin"));
      await signIn("grant-spec");
      await site.useToken();
      assert.deepEqual(site.origins(), [undefined, app.origin, app.origin]);
      assert.ok((await stored(session, "local")).includes(registered));
      assert.deepEqual(app.requests, []);
    });
  }

  test("a Swagger UI page's client and redirect URI sign in as they are", async () => {
    const { server, registered, origins } = await serveSite("its own page", "spa", "/signed-in");
    server.folder("/dist/", SWAGGER_UI_DIST);
    const config = JSON.stringify({ dom_id: "#swagger-ui", url: "/v3/api-docs", oauth2RedirectUrl: registered });
    const body = `<!doctype html><meta charset="utf-8"><title>Docs</title><div id="swagger-ui"></div>
      <script src="/dist/swagger-ui-bundle.js"></script>
      <script>const ui = SwaggerUIBundle(${config}); ui.initOAuth({ clientId: "app" });</script>`;
    const page = await session.open(server.route("/docs", { body, headers: { "content-type": "text/html" } }));
    await waitForText(page, ".opblock", "/api/read");
    await takeOffer(page);
    await click(page, action("authorize"));
    await waitForText(page, part("redirect-uri"), registered);
    assert.equal(await valueOf(page, part("redirect-uri-input")), registered);
    await click(page, action("sign-in"));
    await waitForLock(page, "read", "met");
    assert.deepEqual(origins(), [server.origin]);
  });

  test("a native client with the built-in URI gets no Origin, and nothing is saved", async () => {
    const site = await openSite("its own page", "native", DEFAULT_REDIRECT);
    assert.equal(await textOf(site.page, part("redirect-uri")), DEFAULT_REDIRECT);
    await click(site.page, action("sign-in"));
    await site.useToken();
    assert.deepEqual(site.origins(), [undefined, undefined]);
    assert.ok(!(await stored(session, "local")).includes(DEFAULT_REDIRECT));
  });

  test("a client that refuses Origin points at the switch, and a secret leaves it out", async () => {
    const site = await openSite("its own page", "web", "/oauth2-redirect.html");
    const { server, page } = site;
    await fill(page, part("redirect-uri-input"), "app://done");
    await click(page, action("sign-in"));
    await waitForText(page, part("auth-error"), "is not an http or https address");
    await fill(page, part("redirect-uri-input"), "/oauth2-redirect.html");
    await click(page, action("sign-in"));
    await waitForText(page, part("auth-error"), 'Untick "Single-page client"');
    await page.bringToFront();
    await fill(page, part("client-secret"), "secret");
    await click(page, action("sign-in"));
    await site.useToken();
    assert.deepEqual(site.origins(), [server.origin, undefined, undefined]);
  });
});
