import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: [".venv/", "_build/", "build/", "dist/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": ["error", { destructuring: "all" }],
      "no-restricted-properties": [
        "error",
        { property: "innerHTML", message: "Use element() from dom.js, so that text stays text." },
        { object: "Math", property: "random", message: "Use random(seed) from random.js." },
      ],
    },
  },
];
