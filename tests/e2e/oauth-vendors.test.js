// Mocks of the rules that providers and frameworks document. None of these is the real provider.

import assert from "node:assert/strict";
import { test } from "node:test";

import { action, openInPage, part, save, securedSpec, waitForLock } from "./auth/steps.js";
import { click, eachBrowser, fill, waitForText } from "./support/index.js";

const token = (fields) => ({ body: { access_token: "granted", token_type: "bearer", ...fields } });
const formOf = ({ body }) => Object.fromEntries(new URLSearchParams(body.toString()));

eachBrowser("providers' rules", (session) => {
  /** Signs in to a spec whose one operation needs `scopes`, with no box ticked by hand. */
  const signIn = async (folder, flows, scopes, values, fields) => {
    const source = securedSpec({ id: { type: "oauth2", flows } }, { read: [{ id: scopes }] }, fields);
    const page = await openInPage(session, source, folder);
    await click(page, action("authorize"));
    for (const [name, value] of Object.entries(values)) await fill(page, part(name), value);
    await click(page, action("sign-in"));
    await waitForText(page, part("held"), "Signed in");
    await save(page);
    await waitForLock(page, "read", "met");
  };

  test("FastAPI: a relative token address is inside the app's folder, and the needed scopes start ticked", async () => {
    session.server.route("/api/v2/token", token());
    const password = { tokenUrl: "token", scopes: { read: "", spare: "" } };
    await signIn(
      "fastapi",
      { password },
      ["read"],
      { username: "ada", password: "x" },
      { servers: [{ url: "/api/v2" }] },
    );
    assert.equal(formOf(session.server.requestsTo("/api/v2/token")[0]).scope, "read");
  });

  test("Cognito: the implicit flow asks for no ID token", async () => {
    session.server.route("/cognito", ({ query }) => {
      const answer =
        query.get("response_type") === "token" ? "access_token=granted&token_type=Bearer" : "error=invalid_request";
      return {
        status: 302,
        headers: { location: `${query.get("redirect_uri")}#${answer}&state=${query.get("state")}` },
      };
    });
    await signIn("cognito", { implicit: { authorizationUrl: "/cognito", scopes: {} } }, ["openid"], {
      "client-id": "app",
    });
    assert.equal(session.server.requestsTo("/cognito")[0].query.get("scope"), "openid");
  });

  test("Auth0 reads the audience from the body, and Google answers a scope by its long name", async () => {
    session.server.route("/auth0", token({ scope: "https://www.googleapis.com/auth/userinfo.email" }));
    await session.importSettings({ initOAuth: { additionalQueryStringParams: { audience: "pets" } } });
    await signIn("auth0", { clientCredentials: { tokenUrl: "/auth0", scopes: {} } }, ["email"], { "client-id": "app" });
    assert.equal(formOf(session.server.requestsTo("/auth0")[0]).audience, "pets");
  });
});
