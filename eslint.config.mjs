import js from "@eslint/js";
import compat from "eslint-plugin-compat";

export default [
  { ignores: ["assets/modules/"] },
  js.configs.recommended,
  // Refuses the browser APIs that the `browserslist` of package.json lacks.
  compat.configs["flat/recommended"],
  {
    languageOptions: { ecmaVersion: 2022 },
    settings: { polyfills: ["AbortSignal.timeout"] },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      // The type checker knows the browser's names, and finds the undefined ones.
      "no-undef": "off",
      "no-restricted-syntax": ["error", { selector: "StaticBlock", message: "Safari reads these only from 16.4." }],
    },
  },
  {
    files: ["assets/scripts/compatibility/too-old.js"],
    languageOptions: { ecmaVersion: 5, sourceType: "script" },
  },
];
