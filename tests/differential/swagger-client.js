// Builds each request with swagger-client, and fails on any difference from Speclens that reasons.js does not explain.
// crates/openapi/tests/corpus/requests.rs writes the input: a line for each spec, then a line for each of its requests.

import { createInterface } from "node:readline";
import { isDeepStrictEqual } from "node:util";

import SwaggerClient from "swagger-client";

import { REASONS } from "./reasons.js";

const SHOWN_FAILURES = 50;
const BASE = "https://example.com/base";

const counts = { requests: 0, identical: 0 };
const uses = new Map(REASONS.map(({ name }) => [name, 0]));
const failures = [];
let current;
for await (const line of createInterface({ input: process.stdin })) {
  const item = JSON.parse(line);
  if (item.spec) current = item;
  else await compare(item, current);
}
console.log(counts, Object.fromEntries(uses));
for (const failure of failures.slice(0, SHOWN_FAILURES)) console.log(JSON.stringify(failure));
const unused = [...uses].filter(([, count]) => count === 0).map(([name]) => name);
console.log(`${failures.length} unexplained differences; unused reasons: ${unused.join(", ") || "none"}`);
process.exitCode = failures.length + unused.length > 0 ? 1 : 0;

async function compare(sent, { file, spec }) {
  const given = describe(sent, spec);
  const rebuild = () => build(given).catch((error) => ({ error: error.message }));
  const ours = aspects(sent, sent.mediaType);
  let theirs = await rebuild();
  counts.requests += 1;
  counts.identical += isDeepStrictEqual(ours, theirs);
  for (const { name, restate, excuse } of REASONS) {
    if (isDeepStrictEqual(ours, theirs)) return;
    const before = JSON.stringify([ours, theirs]);
    if (restate) {
      if (restate(given)) theirs = await rebuild();
    } else if (!theirs.error) {
      excuse(ours, theirs, given);
    }
    if (before !== JSON.stringify([ours, theirs])) uses.set(name, uses.get(name) + 1);
  }
  for (const aspect of new Set([...Object.keys(ours), ...Object.keys(theirs)])) {
    const only = (one, other) =>
      Array.isArray(one) && Array.isArray(other) ? one.filter((it) => !other.includes(it)) : one;
    if (isDeepStrictEqual(ours[aspect], theirs[aspect]) || (theirs.error && aspect !== "error")) continue;
    const operation = `${sent.method} ${sent.path}`;
    failures.push({
      file,
      operation,
      aspect,
      ours: only(ours[aspect], theirs[aspect]),
      theirs: only(theirs[aspect], ours[aspect]),
    });
  }
}

/** The operation with the references followed that swagger-client expects to be. Its own resolver would fetch files. */
function describe(sent, spec) {
  const resolve = (node, depth = 0) => {
    if (typeof node?.$ref !== "string" || depth > 20) return node;
    const tokens = decodeURIComponent(node.$ref).split("/").slice(1);
    return resolve(
      tokens.reduce((at, token) => at?.[token.replaceAll("~1", "/").replaceAll("~0", "~")], spec),
      depth + 1,
    );
  };
  const item = resolve(spec.paths[sent.path]);
  const written = item[sent.method.toLowerCase()] ?? item.additionalOperations[sent.method];
  const all = [item.parameters, written.parameters].flatMap((list) => resolve(list) ?? []).map((it) => resolve(it));
  const parameters = [...new Map(all.filter(Boolean).map((it) => [`${it.in}:${it.name}`, { ...it }])).values()];
  const responses = Object.entries(written.responses ?? {}).map(([status, it]) => [status, resolve(it) ?? {}]);
  const media = resolve(resolve(written.requestBody)?.content?.[sent.mediaType]);
  const operation = {
    ...written,
    operationId: "it",
    requestBody: media && { content: { [sent.mediaType]: { encoding: structuredClone(media.encoding) } } },
    responses: Object.fromEntries(responses),
    produces: written.produces ?? spec.produces,
  };
  return { ...sent, operation, parameters, version: String(spec.openapi ?? "2.0") };
}

async function build({ method, path, mediaType, values, operation, parameters, version }) {
  const isSwagger = version === "2.0";
  const options = { parameters: {}, requestContentType: mediaType ?? undefined };
  const isForm = /^(multipart\/form-data|application\/x-www-form-urlencoded)/.test(mediaType);
  const withFiles = (value) =>
    Array.isArray(value) ? value.map(withFiles) : value === "<file>" ? new File([value], "file") : value;
  for (const [key, value] of Object.entries(values)) {
    const [place, name] = key.split(/:(.*)/s);
    const bodyParameter = parameters.findLast((it) => it.in === "body");
    if (key === "body" && isSwagger) options.parameters[`body.${bodyParameter.name}`] = value;
    else if (key === "body") options.requestBody = value;
    else if (place !== "body") options.parameters[`${place}.${name}`] = value;
    else if (isSwagger) options.parameters[`formData.${name}`] = withFiles(value);
    else if (isForm) (options.requestBody ??= {})[name] = withFiles(value);
  }
  const spec = {
    [isSwagger ? "swagger" : "openapi"]: version,
    paths: { [path]: { post: { ...operation, parameters } } },
  };
  const { url, headers, body } = SwaggerClient.buildRequest({ spec, operationId: "it", baseURL: BASE, ...options });
  const part = async ([name, value]) => [name, typeof value === "string" ? value : await value.text()];
  return aspects(
    { method, url, headers, body: body instanceof FormData ? await Promise.all([...body].map(part)) : body },
    mediaType,
  );
}

/** A request as the browser would send it. The order of different names means nothing, so lists are sorted by name. */
function aspects({ url, headers, body }, mediaType) {
  const nameOf = (pair) => decodeURIComponent(pair.split("=")[0].replace(/%(?![0-7][\dA-F])/gi, "%25"));
  const sorted = (pairs) => pairs.filter(Boolean).sort((one, other) => nameOf(one).localeCompare(nameOf(other)));
  const { pathname, search } = new URL(url);
  const found = { path: pathname, query: sorted(search.slice(1).split("&")) };
  for (const [name, value] of Object.entries(headers)) found[name.toLowerCase()] = String(value).trim();
  if (Array.isArray(body)) found.parts = sorted(body.map((part) => part.join("=").replaceAll("\r\n", "\n")));
  else if (typeof body === "string" && /^application\/x-www-form-urlencoded/.test(mediaType))
    found.form = sorted(body.split("&"));
  else if (body != null) found.body = body;
  return found;
}
