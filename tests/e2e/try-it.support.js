// What the tests of Try it out share.

import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

import { click, fill, spec, until, waitForText } from "./support/index.js";

/** Firefox shows a spec at this path in its own page, where the viewer is a content script. It moves JSON ones. */
export const IN_PAGE = "/in-page.yaml";
export const STRING = { type: "string" };
export const FILE = { type: "string", format: "binary" };
/** Every byte, so that no text conversion goes unnoticed. */
export const BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

export const parameter = (place, name, schema = STRING, more = {}) => ({ name, in: place, schema, ...more });
export const body = (type, schema, more = {}) => ({ required: true, content: { [type]: { schema, ...more } } });

/** A spec from operations by their labels, such as `"GET /pets"`. */
export function specOf(operations, fields = {}) {
  const paths = {};
  for (const [label, operation] of Object.entries(operations)) {
    const [method, path] = label.split(" ");
    (paths[path] ??= {})[method.toLowerCase()] = { responses: { 200: { description: "OK" } }, ...operation };
  }
  return spec({ paths, ...fields });
}

/** Opens an operation, and gives helpers whose selectors are inside it. */
export async function openOperation(page, label) {
  const at = (selector = "") => `[data-operation="${label}"] ${selector}`;
  const toggle = () => click(page, at("h3 > button"));
  await toggle();
  await until(() => page.$(at(".sl-try")), "the panel");
  const part = (name) => at(`[data-part="${name}"]`);
  const param = (key) => at(`[data-param="${key}"]`);
  const press = (action) => click(page, at(`[data-action="${action}"]`));
  return {
    at,
    part,
    param,
    press,
    toggle,
    execute: () => press("execute"),
    async fill(values) {
      for (const [key, value] of Object.entries(values)) await fill(page, param(key), value);
    },
    async upload(key, ...paths) {
      await (await page.$(param(key))).uploadFile(...paths);
      // The files are listed once they are read, which moves what is below them.
      await waitForText(page, at(`[data-field="${key}"]`), basename(paths.at(-1)));
    },
    /** Picks an option by its text. */
    async choose(selector, text) {
      await page.$eval(at(selector), pickOption, text);
    },
  };
}

export function pickOption(select, text) {
  select.selectedIndex = [...select.options].findIndex((option) => option.text.includes(text));
  if (select.selectedIndex < 0) throw new Error(`no option has ${text}`);
  select.dispatchEvent(new Event("change", { bubbles: true }));
}

/** A folder that holds `BYTES` under each of `names`, until the test ends. */
export async function folderWith(context, ...names) {
  const folder = await mkdtemp(join(tmpdir(), "speclens-files-"));
  context.after(() => rm(folder, { recursive: true }));
  for (const name of names) await writeFile(join(folder, name), BYTES);
  return folder;
}

/** A request's body as Latin-1, with a multipart boundary replaced by `B`. */
export function bodyOf({ headers, body }) {
  const boundary = /boundary=(.+)/.exec(headers["content-type"] ?? "")?.[1];
  return boundary ? body.toString("latin1").replaceAll(boundary, "B") : body.toString("latin1");
}
