// Why a request may differ from swagger-client's. docs/try-it-out.md gives the specification's word on each.
// `restate` rewrites what swagger-client is given, so that it must then agree, and says whether it changed anything.
// `excuse` removes one narrow difference.

const isContainer = (value) => typeof value === "object" && value !== null;
const leaves = (value) => (isContainer(value) ? Object.values(value).flatMap(leaves) : [String(value ?? "")]);
const LISTS = ["query", "form", "parts"];

function encodingsOf({ operation, mediaType }) {
  const media = operation.requestBody?.content?.[mediaType];
  return media ? (media.encoding ??= {}) : {};
}

/** Each parameter and form field that has a value, with how it is serialised. */
function inputsOf(given) {
  const fields = Object.entries(encodingsOf(given)).map(([name, encoding]) => ({ ...encoding, name, in: "body" }));
  const all = [...given.parameters, ...fields].map((it) => ({ ...it, value: given.values[`${it.in}:${it.name}`] }));
  return all.filter(({ value }) => value !== undefined);
}

/** Takes the pairs of `input` out of a request, and gives their decoded values. */
function takePairs(request, input) {
  const aspect = input.in === "query" ? "query" : request.parts ? "parts" : "form";
  const decode = aspect === "parts" ? String : decodeURIComponent;
  const isOwn = (pair) => decode(pair.split("=")[0]).split("[")[0] === input.name;
  const own = (request[aspect] ?? []).filter(isOwn);
  if (request[aspect]) request[aspect] = request[aspect].filter((pair) => !isOwn(pair));
  return own.map((pair) => decode(pair.slice(pair.indexOf("=") + 1)));
}

/** Drops an input from both requests, provided that ours holds exactly `expected`. */
function excuseIf(ours, theirs, input, expected) {
  const found = takePairs(structuredClone(ours), input);
  if (String(found.sort()) !== String(expected.sort())) return;
  for (const request of [ours, theirs]) takePairs(request, input);
}

export const REASONS = [
  {
    name: "the path decides its inputs",
    restate(given) {
      const names = [...given.path.matchAll(/\{(.*?)\}/g)].map(([, name]) => name);
      const kept = given.parameters.filter((it) => it.in !== "path" || names.includes(it.name));
      const undeclared = names.filter((name) => !kept.some((it) => it.in === "path" && it.name === name));
      const isChanged = undeclared.length > 0 || kept.length < given.parameters.length;
      given.parameters = [...kept, ...undeclared.map((name) => ({ name, in: "path" }))];
      return isChanged;
    },
  },
  {
    name: "a path with a query, a fragment or a slash in a name",
    restate(given) {
      if (!/[?#]|\{[^}]*\//.test(given.path)) return false;
      const [path, query] = given.path.split("#")[0].split("?");
      given.path = path.replace(/\{.*?\}/g, (expression) => expression.replaceAll("/", "_"));
      for (const parameter of given.parameters.filter((it) => it.in === "path" && it.name.includes("/"))) {
        const value = given.values[`path:${parameter.name}`];
        parameter.name = parameter.name.replaceAll("/", "_");
        given.values[`path:${parameter.name}`] = value;
      }
      for (const [name, value] of new URLSearchParams(query)) {
        given.parameters.push({ name, in: "query" });
        given.values[`query:${name}`] = value;
      }
      return true;
    },
  },
  {
    name: "reserved header parameters",
    restate(given) {
      const isReserved = (it) => it.in === "header" && /^(accept|content-type|authorization)$/i.test(it.name);
      if (given.version === "2.0" || !given.parameters.some(isReserved)) return false;
      given.parameters = given.parameters.filter((it) => !isReserved(it));
      return true;
    },
  },
  {
    name: "one field for each item",
    restate(given) {
      const encodings = encodingsOf(given);
      const before = JSON.stringify(encodings);
      for (const [key, value] of Object.entries(given.values)) {
        const name = /^body:(.*)/s.exec(key)?.[1];
        const isStyled = ["style", "explode", "allowReserved"].some((field) => field in (encodings[name] ?? {}));
        if (name && Array.isArray(value) && !isStyled) encodings[name] = { explode: true };
      }
      return before !== JSON.stringify(encodings);
    },
  },
  {
    name: "one media type in Accept",
    excuse(ours, theirs) {
      if ((theirs.accept ?? "application/json").split(", ")[0] === ours.accept) theirs.accept = ours.accept;
    },
  },
  {
    name: "no body, no Content-Type",
    excuse(ours, theirs) {
      if (["body", "form", "parts", "content-type"].some((aspect) => aspect in ours)) return;
      delete theirs["content-type"];
      if (theirs.form?.length === 0) delete theirs.form;
    },
  },
  {
    name: "a range is not a Content-Type",
    excuse(ours, theirs) {
      if (theirs["content-type"]?.includes("*") && /^\w+\/[\w-]+$/.test(ours["content-type"]))
        theirs["content-type"] = ours["content-type"];
    },
  },
  {
    name: "a Content-Type parameter in Swagger 2.0",
    excuse(ours, theirs, { values }) {
      const typed = Object.entries(values).find(([key]) => /^header:content-type$/i.test(key))?.[1];
      if (typed === ours["content-type"]) theirs["content-type"] &&= typed;
    },
  },
  {
    name: "base64 files",
    excuse(ours) {
      if (ours.body === btoa("<file>")) ours.body = "<file>";
      if (ours.parts) ours.parts = ours.parts.map((part) => part.replace(btoa("<file>"), "<file>"));
    },
  },
  {
    name: "nested deepObject values",
    excuse(ours, theirs, given) {
      const isNested = ({ value }) =>
        Array.isArray(value) || (isContainer(value) && Object.values(value).some(isContainer));
      for (const input of inputsOf(given).filter((it) => it.style === "deepObject" && isNested(it))) {
        excuseIf(ours, theirs, input, leaves(input.value));
      }
    },
  },
  {
    name: "a list inside a value",
    excuse(ours, theirs, given) {
      for (const input of inputsOf(given).filter((it) => it.in === "query" && it.style !== "deepObject")) {
        if (Array.isArray(input.value)) {
          if (input.value.some(Array.isArray)) excuseIf(ours, theirs, input, input.value.map(String));
        } else if (isContainer(input.value)) {
          for (const [name, list] of Object.entries(input.value).filter(([, it]) => Array.isArray(it))) {
            const texts = list.map((item) =>
              isContainer(item) && !Array.isArray(item) ? JSON.stringify(item) : String(item),
            );
            excuseIf(ours, theirs, { in: "query", name }, texts);
          }
        }
      }
    },
  },
  {
    name: "a value of several segments",
    excuse(ours, theirs, given) {
      const spanning = inputsOf(given).filter((it) => it.in === "path" && it["x-multi-segment"]);
      const count = (path) => path.split("/").length;
      const slashes = spanning.reduce((sum, { value }) => sum + count(String(value)) - 1, 0);
      const isSame = ours.path.replaceAll("%2F", "/") === theirs.path.replaceAll("%2F", "/");
      if (isSame && count(ours.path) === count(theirs.path) + slashes) theirs.path = ours.path;
    },
  },
  {
    name: "delimited objects",
    excuse(ours, theirs, given) {
      for (const input of inputsOf(given).filter(({ value }) => isContainer(value) && !Array.isArray(value))) {
        const delimiter = { spaceDelimited: " ", pipeDelimited: "|" }[input.style];
        if (delimiter) excuseIf(ours, theirs, input, [Object.entries(input.value).flat().join(delimiter)]);
      }
    },
  },
  {
    name: "no percent-encoding in multipart",
    excuse(ours, theirs) {
      if (theirs.parts)
        theirs.parts = theirs.parts.map((part) => ours.parts?.find((it) => it === part.replaceAll("%20", " ")) ?? part);
    },
  },
  {
    name: "a file in a URL-encoded form",
    excuse(ours, theirs) {
      if (!ours.form || !theirs.parts) return;
      ours.parts = ours.form.map(decodeURIComponent);
      delete ours.form;
    },
  },
  {
    name: "label without explode",
    excuse(ours, theirs, { parameters }) {
      if (parameters.some((it) => it.style === "label" && !it.explode)) ours.path = ours.path.replaceAll(",", ".");
    },
  },
  {
    name: "every cookie",
    excuse(ours, theirs, given) {
      const cookies = inputsOf(given).filter((it) => it.in === "cookie");
      const isSent = ({ value }) => leaves(value).every((leaf) => ours.cookie.includes(encodeURIComponent(leaf)));
      if (cookies.length > 1 && cookies.every(isSent)) theirs.cookie = ours.cookie;
    },
  },
  {
    name: "two values with one name",
    excuse(ours, theirs, given) {
      const namesOf = ({ name, value }) => (isContainer(value) && !Array.isArray(value) ? Object.keys(value) : [name]);
      const names = inputsOf(given)
        .filter((it) => it.in === "query" && it.style !== "deepObject")
        .flatMap(namesOf);
      const isRepeated = (pair) => names.filter((name) => name === pair.split("=")[0]).length > 1;
      if (!theirs.query.every((pair) => ours.query.includes(pair))) return;
      for (const request of [ours, theirs]) request.query = request.query.filter((pair) => !isRepeated(pair));
    },
  },
  {
    name: "more is percent-encoded",
    excuse(ours, theirs) {
      const escape = (text) => text.replace(/[!'()*|]/g, (it) => `%${it.charCodeAt(0).toString(16).toUpperCase()}`);
      for (const aspect of LISTS.filter((it) => it !== "parts" && theirs[it])) {
        theirs[aspect] = theirs[aspect].map((pair) => (ours[aspect]?.includes(escape(pair)) ? escape(pair) : pair));
      }
    },
  },
];
