// The paths are relative to the repository's root, where "npm run lint" starts ESLint.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: "error" },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-var": "error",
      "prefer-const": "error",
      // A misspelt or missing variable could otherwise be one of the browser's globals.
      "no-restricted-globals": ["error", "close", "event", "length", "name", "open", "origin", "status", "stop", "top"],
      // untyped.txt is the only way to leave code out of the type check.
      "no-warning-comments": ["error", { terms: ["@ts-nocheck", "@ts-ignore"], location: "anywhere" }],
    },
  },
  { files: ["internal/output/display/page/**/*.js"], languageOptions: { ecmaVersion: 2023, globals: globals.browser } },
  { files: [".ci/page/*.js"], languageOptions: { globals: globals.node } },
];
