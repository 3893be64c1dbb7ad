// Serves openapi.yaml on loopback, and routes and checks requests to the API by what that document says.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, STATUS_CODES } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";

import { Ajv2020 } from "ajv/dist/2020.js";
import { parse } from "yaml";

import { createOperations, Problem } from "./operations.js";

/** @typedef {import("node:http").IncomingMessage} IncomingMessage */
/** @typedef {import("./operations.js").Reply} Reply */

const MAX_BODY_BYTES = 10_000_000;

const source = readFileSync(new URL("openapi.yaml", import.meta.url), "utf8");
const spec = parse(source);
const ajv = new Ajv2020({ strict: false, validateFormats: false, useDefaults: true, coerceTypes: "array" });

/** @type {Record<string, (request: IncomingMessage) => boolean>} */
const SCHEMES = {
  apiKey: ({ headers }) => headers["x-api-key"] === "demo-key",
  bearer: ({ headers }) => headers.authorization === "Bearer demo-token",
};

/** Starts the server, with fresh data, on a free port. */
export async function startExample() {
  const operations = createOperations();
  const server = createServer(async (request, response) => {
    const { status = 200, headers = {}, json, body = [] } = await answer(request, operations).catch(describeProblem);
    response.writeHead(status, json ? { "content-type": "application/json", ...headers } : headers);
    // This fails only when the client leaves in the middle of a stream.
    await pipeline(Readable.from(json ? JSON.stringify(json) : body), response).catch(() => {});
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${port}/openapi.yaml`, stop: () => server.close().closeAllConnections() };
}

/**
 * @param {IncomingMessage} request
 * @param {ReturnType<typeof createOperations>} operations
 * @returns {Promise<Reply>}
 */
async function answer(request, operations) {
  const url = new URL(`http://127.0.0.1${request.url}`);
  if (url.pathname === "/openapi.yaml") return { headers: { "content-type": "application/yaml" }, body: source };

  for (const [template, item] of Object.entries(spec.paths)) {
    const match = new RegExp(`^${spec.servers[0].url}${template.replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}$`).exec(
      url.pathname,
    );
    const operation = item[String(request.method).toLowerCase()];
    if (!match || !operation) continue;

    const schemes = operation.security?.flatMap(Object.keys);
    if (schemes && !schemes.some((/** @type {string} */ scheme) => SCHEMES[scheme](request))) {
      throw new Problem(401, `This operation needs ${schemes.join(" or ")}. Press Authorize.`);
    }
    const declared = [...(item.parameters ?? []), ...(operation.parameters ?? [])];
    const parameters = readParameters(declared, match.groups ?? {}, url.searchParams);
    const body = operation.requestBody && (await readBody(request, operation.requestBody.content));
    return operations[operation.operationId](parameters, body);
  }
  throw new Problem(404, `There is no operation ${request.method} ${url.pathname}.`);
}

/**
 * @param {any[]} declared
 * @param {Record<string, string>} path
 * @param {URLSearchParams} query
 */
function readParameters(declared, path, query) {
  const all = declared.map((own) => (own.$ref ? spec.components.parameters[own.$ref.split("/").pop()] : own));
  const given = [...query.keys()].map((name) => [name, query.getAll(name)]);
  const properties = Object.fromEntries(all.map(({ name, schema }) => [name, schema]));
  return validate("parameters", { properties }, { ...Object.fromEntries(given), ...path });
}

/**
 * @param {IncomingMessage} request
 * @param {Record<string, { schema: object }>} content
 */
async function readBody(request, content) {
  if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) throw new Problem(422, "The body is over 10 MB.");
  const headers = { "content-type": request.headers["content-type"] ?? "" };
  const body = new Response(Buffer.concat(await request.toArray()), { headers });
  const json = content["application/json"];
  const value = await (json ? body.json() : body.formData()).catch(() => {
    throw new Problem(422, `The body is not valid ${Object.keys(content)[0]}.`);
  });
  return json ? validate("body", json.schema, value) : value;
}

/**
 * @param {string} name
 * @param {object} schema
 * @param {any} value
 */
function validate(name, schema, value) {
  if (ajv.validate({ ...schema, components: spec.components }, value)) return value;
  throw new Problem(422, ajv.errorsText(ajv.errors, { dataVar: name }));
}

/**
 * @param {Error} error
 * @returns {Reply}
 */
function describeProblem(error) {
  const status = error instanceof Problem ? error.status : 500;
  const json = { status, title: STATUS_CODES[status], detail: error.message };
  return { status, headers: { "content-type": "application/problem+json" }, json };
}
