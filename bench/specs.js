// The documents that the benchmark opens.

import { readFileSync } from "node:fs";
import { join } from "node:path";

import { parse } from "yaml";

import { corpus } from "../tests/e2e/support/corpus.js";
import { ROOT } from "../tests/e2e/support/launch.js";
import { contentType } from "../tests/e2e/support/server.js";

/** Each spec's path. */
export const SPECS = corpus.skip
  ? {
      example: join(ROOT, "example/openapi.yaml"),
      github: join(ROOT, "bench/node_modules/@octokit/openapi/generated/api.github.com.json"),
    }
  : {
      petstore: corpus.path("real/springdoc-petstore-3.0.json"),
      kubernetes: corpus.path("large/kubernetes-swagger.json"),
      stripe: corpus.path("large/stripe-2023-09-12.yaml"),
      github: corpus.path("large/github.json"),
      box: corpus.path("large/box.json"),
      openai: corpus.path("large/openai.yaml"),
      "stripe-json": corpus.path("large/stripe-2022-04-12.json"),
    };

export const LARGE_SPECS = ["kubernetes", "stripe", "github"];

/** Each generated spec's number of operations. The larger is about 50 MB. */
export const GENERATED = { "generated-1x": 2_000, "generated-10x": 20_000 };

/** The 4 MB spec that is swapped and mounted. */
export const REPEATED_SPEC = corpus.skip ? "generated-4mb" : "kubernetes";

const OPERATION_COUNTS = { ...GENERATED, "generated-4mb": 1_700 };

/** @param {string} name */
export function readSpec(name) {
  return name in OPERATION_COUNTS ? Buffer.from(generate(OPERATION_COUNTS[name])) : readFileSync(SPECS[name]);
}

/** Serves a spec and gives its URL. */
export function serveSpec(server, name, headers = {}) {
  const path = `/${name}/openapi.${SPECS[name]?.split(".").pop() ?? "json"}`;
  return server.route(path, { body: readSpec(name), headers: { "content-type": contentType(path), ...headers } });
}

/** The operation with the most text, of those that `accept` allows. */
export function heaviestOperation(name, accept = () => true) {
  const text = readFileSync(SPECS[name], "utf8");
  const { paths } = SPECS[name].endsWith(".json") ? JSON.parse(text) : parse(text);
  const candidates = Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item)
      .filter(([, operation]) => operation.responses && accept(operation))
      .map(([method, operation]) => ({ method, path, size: JSON.stringify(operation).length })),
  );
  return candidates.reduce((heaviest, candidate) => (candidate.size > heaviest.size ? candidate : heaviest));
}

function generate(count) {
  const spec = { openapi: "3.0.3", info: { title: "Generated", version: "1" }, paths: {}, components: { schemas: {} } };
  for (let index = 0; index < count; index++) {
    const content = { "application/json": { schema: { $ref: `#/components/schemas/Item${index}` } } };
    const field = (number) => [`field${number}`, { type: "string", description: `Field ${number} of item ${index}.` }];
    const properties = Object.fromEntries(Array.from({ length: 12 }, (_, number) => field(number)));
    spec.components.schemas[`Item${index}`] = { type: "object", properties };
    spec.paths[`/items-${index}/{id}`] = {
      put: {
        tags: [`group-${Math.floor(index / 50)}`],
        operationId: `replaceItem${index}`,
        summary: `Replace item ${index}`,
        parameters: [{ name: "id", in: "path", required: true, schema: { type: "integer" } }],
        requestBody: { content },
        responses: { 200: { description: "The item.", content } },
      },
    };
  }
  return JSON.stringify(spec, null, 2);
}
