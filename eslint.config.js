import js from "@eslint/js";
import globals from "globals";

const inBrowser = { ...globals.browser, ...globals.webextensions };

export default [
  { ignores: ["**/target", "dist"] },
  js.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: "error" },
    rules: {
      eqeqeq: ["error", "smart"],
      "no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  {
    files: ["{crates,extension,src}/**"],
    languageOptions: { globals: inBrowser },
    rules: { "no-eval": "error", "no-implied-eval": "error", "no-new-func": "error" },
  },
  { files: ["example/**"], languageOptions: { globals: globals.node } },
  // These run in Node and hand functions to pages.
  { files: ["{bench,tests,xtask}/**"], languageOptions: { globals: { ...globals.node, ...inBrowser } } },
];
