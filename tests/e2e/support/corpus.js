import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const root = process.env.SPECLENS_CORPUS;

/** The folder of real descriptions that SPECLENS_CORPUS names. Use as `test(name, { skip: corpus.skip }, …)`. */
export const corpus = {
  skip: root ? false : "corpus tests skipped: SPECLENS_CORPUS is not set",
  path: (name) => join(root, name),
  read: (name) => readFileSync(join(root, name)),
  /** The JSON and YAML files in and below `folder`, as names for `path` and `read`. None without a corpus. */
  files(folder) {
    const names = root ? readdirSync(join(root, folder), { recursive: true }) : [];
    return names
      .filter((name) => /\.(json|ya?ml)$/.test(name))
      .map((name) => `${folder}/${name}`)
      .sort();
  },
};
