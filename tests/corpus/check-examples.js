// Checks generated examples with Ajv, for crates/openapi/tests/corpus/schemas.rs.
// Reads [{ name, document, cases: [{ place, direction, schema, value }] }], and prints a line for each invalid case.

import { json } from "node:stream/consumers";

import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";

const ONE_SCHEMA = `items additionalProperties unevaluatedItems unevaluatedProperties propertyNames contains
  not if then else`.split(/\s+/);
const SCHEMA_LISTS = ["allOf", "anyOf", "oneOf", "prefixItems"];
const SCHEMA_MAPS = ["properties", "patternProperties", "dependentSchemas"];
const ASSERTIONS =
  `type format enum const pattern multipleOf minimum maximum exclusiveMinimum exclusiveMaximum minLength
  maxLength minItems maxItems uniqueItems minContains maxContains minProperties maxProperties
  dependentRequired`.split(/\s+/);
const HIDING_KEYWORD = { Request: "readOnly", Response: "writeOnly" };

/** Patterns in specs are written for either of JavaScript's modes. */
function regExp(pattern) {
  try {
    return new RegExp(pattern, "u");
  } catch {
    return new RegExp(pattern);
  }
}

/** Turns one document's Schema Objects into JSON Schema 2020-12, for values that travel in one direction. */
class Checker {
  ids = new Map();
  validators = new Map();

  constructor(document, direction) {
    this.document = document;
    this.hidingKeyword = HIDING_KEYWORD[direction];
    this.isDraft4 = !/^3\.[1-9]/.test(document.openapi);
    const options = { strict: false, validateSchema: false, meta: false, logger: false, inlineRefs: false };
    this.ajv = addFormats(new Ajv({ ...options, ownProperties: true, code: { optimize: false, regExp } }));
  }

  /** What is wrong with `value`, or nothing. */
  fault(schema, value) {
    const key = JSON.stringify(schema);
    if (!this.validators.has(key)) this.validators.set(key, this.ajv.compile(this.convert(schema)));
    const validate = this.validators.get(key);
    if (validate(value)) return undefined;
    const listed = this.partsOf(schema).find((part) => Array.isArray(part.enum))?.enum;
    if (listed && !listed.some((it) => validate(it))) return "no value is valid: the schema rejects its whole enum";
    const { instancePath, message, params } = validate.errors.at(-1);
    return `${instancePath} ${message} ${JSON.stringify(params)}`;
  }

  convert(schema, hiddenAround = []) {
    if (typeof schema !== "object" || schema === null) return schema !== false;
    const isReference = typeof schema.$ref === "string";
    if (isReference && this.isDraft4) return { $ref: this.idOf(schema.$ref) };

    const hidden = [...hiddenAround, ...this.hiddenProperties(schema)];
    const converted = isReference ? { $ref: this.idOf(schema.$ref) } : {};
    for (const [keyword, value] of Object.entries(schema)) {
      if (ASSERTIONS.includes(keyword)) converted[keyword] = value;
      else if (ONE_SCHEMA.includes(keyword)) converted[keyword] = this.convert(value);
      else if (SCHEMA_LISTS.includes(keyword)) converted[keyword] = value.map((it) => this.convert(it, hidden));
      else if (SCHEMA_MAPS.includes(keyword)) {
        converted[keyword] = Object.fromEntries(Object.entries(value).map(([key, it]) => [key, this.convert(it)]));
      }
    }
    if (Array.isArray(schema.required)) converted.required = schema.required.filter((it) => !hidden.includes(it));
    if (converted.type === "file") converted.type = "string";
    for (const [flag, bound] of Object.entries({ exclusiveMinimum: "minimum", exclusiveMaximum: "maximum" })) {
      if (typeof schema[flag] === "boolean") converted[flag] = schema[flag] ? schema[bound] : undefined;
    }
    const isNullable = this.isDraft4 && (schema.nullable || schema["x-nullable"]);
    if (isNullable && converted.type) converted.type = [converted.type, "null"].flat();
    return converted;
  }

  /** The properties that do not travel in this direction, and so are not required. */
  hiddenProperties(schema) {
    const properties = this.partsOf(schema).flatMap((part) => Object.entries(part.properties ?? {}));
    return properties
      .filter(([, it]) => this.partsOf(it).some((part) => part[this.hidingKeyword]))
      .map(([name]) => name);
  }

  partsOf(schema, seen = new Set()) {
    if (typeof schema !== "object" || schema === null || seen.has(schema)) return [];
    seen.add(schema);
    const referred = typeof schema.$ref === "string" ? this.partsOf(this.target(schema.$ref), seen) : undefined;
    if (referred && this.isDraft4) return referred;
    return [schema, ...(referred ?? []), ...(schema.allOf ?? []).flatMap((it) => this.partsOf(it, seen))];
  }

  idOf(reference) {
    if (!this.ids.has(reference)) {
      this.ids.set(reference, `schema-${this.ids.size}`);
      const target = this.target(reference);
      // What is not in the document cannot be checked, which counts as a failure.
      this.ajv.addSchema(target === undefined ? { not: {} } : this.convert(target), this.ids.get(reference));
    }
    return this.ids.get(reference);
  }

  target(reference) {
    if (!reference.startsWith("#/")) return undefined;
    const tokens = decodeURIComponent(reference).split("/").slice(1);
    return tokens.reduce((node, token) => node?.[token.replaceAll("~1", "/").replaceAll("~0", "~")], this.document);
  }
}

for (const { name, document, cases } of await json(process.stdin)) {
  const checkers = {};
  for (const { place, direction, schema, value } of cases) {
    let fault;
    try {
      fault = (checkers[direction] ??= new Checker(document, direction)).fault(schema, value);
    } catch (error) {
      fault = `Ajv cannot run the schema: ${error.message}`;
    }
    if (fault) console.log(`${name}#${place} (${direction}): ${fault}`);
  }
}
