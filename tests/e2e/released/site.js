// The specs and APIs on which a release's storage is captured, and later opened again.

import { spec } from "../support/index.js";
import { body, parameter, specOf, STRING } from "../try-it.support.js";

export const SHOP = "/shop/openapi.json";
export const BLOG = "/blog/openapi.json";
export const WIKI = "/wiki/openapi.json";

/** Serves specs from `site`. The shop calls `api`, which also issues tokens; the blog and the wiki call `partner`. */
export async function startServers(session) {
  const servers = { site: session.server, api: await session.startServer(), partner: await session.startServer() };
  const { site, api, partner } = servers;
  for (const server of [site, api, partner]) server.route("/v1/*", { body: { ok: true } });
  serveTokens(api);
  site.route(SHOP, { body: shop(api) });
  site.route(BLOG, { body: specOf({ "GET /posts": {} }, { info: info("Blog") }) });
  site.route(WIKI, {
    body: specOf({ "GET /pages": {} }, { info: info("Wiki"), servers: [{ url: partner.url("/v1") }] }),
  });
  return servers;
}

export function portsOf(servers) {
  return Object.fromEntries(Object.entries(servers).map(([name, server]) => [name, server.port]));
}

export function titled(title, fields) {
  return spec({ info: info(title), ...fields });
}

function info(title) {
  return { title, version: "1" };
}

function shop(api) {
  const scopes = { openid: "Know who you are", "orders:read": "See orders" };
  const tokenUrl = api.url("/token");
  const securitySchemes = {
    key: { type: "apiKey", in: "header", name: "X-Key" },
    basic: { type: "http", scheme: "basic" },
    bearer: { type: "http", scheme: "bearer" },
    staff: {
      type: "oauth2",
      flows: { authorizationCode: { authorizationUrl: api.url("/authorize"), tokenUrl, scopes } },
    },
    robot: { type: "oauth2", flows: { clientCredentials: { tokenUrl, scopes: {} } } },
  };
  const order = { type: "object", properties: { item: STRING, count: { type: "integer" } } };
  const operations = {
    "GET /orders/{id}": {
      parameters: [
        parameter("path", "id", STRING, { required: true }),
        parameter("query", "q"),
        parameter("header", "X-Note"),
      ],
      security: [{ key: [], basic: [] }],
    },
    "POST /orders": {
      requestBody: {
        content: { "application/json": { schema: order }, "application/vnd.shop+json": { schema: order } },
      },
      security: [{ bearer: [] }],
    },
    "POST /notes": {
      requestBody: body("application/x-www-form-urlencoded", { properties: { text: STRING, password: STRING } }),
    },
    "GET /account": { security: [{ staff: ["openid", "orders:read"] }] },
    "GET /stock": { security: [{ robot: [] }] },
    "GET /files": { servers: [{ url: "/v1/one" }, { url: "/v1/two" }] },
  };
  const variables = { stage: { default: "live", enum: ["live", "test"] }, team: { default: "a" } };
  const servers = [{ url: "/v1" }, { url: api.url("/v1/{stage}/{team}"), variables }];
  return specOf(operations, { info: info("Shop"), servers, components: { securitySchemes } });
}

/** The token from a sign-in ends at once, so its first use needs the refresh token. The others never end. */
function serveTokens(api) {
  api.route("/authorize", ({ query }) => {
    const location = `${query.get("redirect_uri")}?code=granted&state=${query.get("state")}`;
    return { status: 302, headers: { location } };
  });
  api.route("/token", ({ body }) => {
    const grant = new URLSearchParams(body.toString()).get("grant_type");
    const token = { token_type: "Bearer", access_token: `from-${grant}` };
    if (grant !== "authorization_code") return { body: token };
    const nonce = api.requestsTo("/authorize").at(-1).query.get("nonce");
    const claims = Buffer.from(JSON.stringify({ sub: "ada", aud: "shop-docs", nonce })).toString("base64url");
    return { body: { ...token, expires_in: 1, refresh_token: "long-lived", id_token: `e30.${claims}.unsigned` } };
  });
}
