// Real OAuth providers on loopback. Each stands behind one of the session's servers, which records what it receives.

import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer, request } from "node:http";

import { OAuth2Issuer, OAuth2Service } from "oauth2-mock-server";
import Provider from "oidc-provider";

export const DEFAULT_REDIRECT = "https://speclens.invalid/oauth2-redirect";
export const CLIENT_SECRET = "s3cret/with&signs";

const DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code";
const EXPIRING = "AccessToken ClientCredentials DeviceCode Grant IdToken Interaction RefreshToken Session".split(" ");
const LOGIN_PAGE = `<!doctype html><title>Log in</title><form method="post"><input name="user" value="ada">
  <button id="allow">Log in</button><button id="deny" name="deny" value="1">Refuse</button></form>`;

/** oidc-provider, with the clients "public", "confidential" and "implicit". Its pages cut `window.opener`. */
export async function startOidcProvider(session, redirects) {
  const server = await session.startServer();
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const page = (context, html) => Object.assign(context, { type: "html", body: `<!doctype html>${html}` });
  const client = { redirect_uris: [DEFAULT_REDIRECT, ...redirects], token_endpoint_auth_method: "none" };
  const provider = new Provider(server.origin, {
    clients: [
      { ...client, client_id: "public", grant_types: ["authorization_code", "refresh_token", DEVICE_GRANT] },
      {
        ...client,
        client_id: "confidential",
        client_secret: CLIENT_SECRET,
        token_endpoint_auth_method: "client_secret_basic",
        grant_types: ["authorization_code", "refresh_token", "client_credentials"],
      },
      {
        ...client,
        client_id: "implicit",
        redirect_uris: [DEFAULT_REDIRECT],
        grant_types: ["implicit"],
        response_types: ["id_token token"],
      },
    ],
    responseTypes: ["code", "id_token token"],
    scopes: ["openid", "offline_access", "pets:read", "pets:write"],
    jwks: { keys: [privateKey.export({ format: "jwk" })] },
    cookies: { keys: ["test"] },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub }) }),
    issueRefreshToken: (_, client) => client.grantTypeAllowed("refresh_token"),
    // A refresh token that is used twice then ends the whole grant.
    rotateRefreshToken: true,
    expiresWithSession: () => false,
    ttl: Object.fromEntries(EXPIRING.map((name) => [name, 3600])),
    renderError: (context, error) => page(context, JSON.stringify(error)),
    features: {
      devInteractions: { enabled: false },
      clientCredentials: { enabled: true },
      deviceFlow: {
        enabled: true,
        userCodeInputSource: (context, form) => page(context, form),
        userCodeConfirmSource: (context, form) =>
          page(context, `${form}<button id="confirm" form="op.deviceConfirmForm">Confirm</button>`),
        successSource: (context) => page(context, "<h1>Done</h1>"),
      },
    },
  });
  const handle = provider.callback();
  const front = await standBefore(server, (incoming, response) => {
    response.setHeader("cross-origin-opener-policy", "same-origin");
    if (!incoming.url.startsWith("/interaction/")) return handle(incoming, response);
    if (incoming.method === "GET") return response.setHeader("content-type", "text/html").end(LOGIN_PAGE);
    return finishLogin(provider, incoming, response);
  });
  return {
    ...front,
    /** What the provider knows of the token in an API request. */
    async tokenOf({ headers }) {
      const token = headers.authorization.replace(/^Bearer /, "");
      return (await provider.AccessToken.find(token)) ?? provider.ClientCredentials.find(token);
    },
  };
}

/** oauth2-mock-server, which has the password grant, logs anyone in at once, and lets a test change its answers. */
export async function startMockProvider(session) {
  const server = await session.startServer();
  const issuer = new OAuth2Issuer();
  issuer.url = server.origin;
  await issuer.keys.generate("ES256");
  const service = new OAuth2Service(issuer);
  return { ...(await standBefore(server, service.requestHandler)), service };
}

async function finishLogin(provider, incoming, response) {
  const form = new URLSearchParams(Buffer.concat(await incoming.toArray()).toString());
  const { params } = await provider.interactionDetails(incoming, response);
  const accountId = form.get("user");
  const grant = new provider.Grant({ accountId, clientId: params.client_id });
  grant.addOIDCScope(params.scope);
  const result = form.has("deny")
    ? { error: "access_denied", error_description: "Ada said no" }
    : { login: { accountId }, consent: { grantId: await grant.save() } };
  await provider.interactionFinished(incoming, response, result);
}

async function standBefore(server, handler) {
  const real = createServer(handler);
  await once(real.listen(0, "127.0.0.1"), "listening");
  real.unref();
  const changes = [];
  let held;
  const front = {
    server,
    /** Puts `fields` into the next successful JSON answer to a POST. */
    changeNextAnswer: (fields) => changes.push(fields),
    /** Keeps answers back until the function that this returns is called. */
    holdAnswers() {
      let release;
      held = new Promise((resolve) => (release = resolve));
      return release;
    },
    /** The forms posted to a path, each with the `authorization` header and the `query` that came with it. */
    posts: (path = "/token") =>
      server.requestsTo(path).map(({ body, headers, query }) => ({
        ...Object.fromEntries(new URLSearchParams(body.toString())),
        authorization: headers.authorization,
        query: Object.fromEntries(query),
      })),
  };
  server.route("/*", async ({ method, url: path, headers, body }) => {
    const outgoing = request({ host: "127.0.0.1", port: real.address().port, method, path, headers, agent: false });
    const [answer] = await once(outgoing.end(body), "response");
    await held;
    let text = Buffer.concat(await answer.toArray()).toString();
    if (method === "POST" && answer.statusCode === 200 && text.startsWith("{") && changes.length > 0) {
      text = JSON.stringify({ ...JSON.parse(text), ...changes.shift() });
    }
    const framing = { "content-length": null, "transfer-encoding": null };
    return { status: answer.statusCode, headers: { ...answer.headers, ...framing }, body: text };
  });
  return front;
}
