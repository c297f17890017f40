// For the TypeScript client and the monitor page. Run it from the project's root.
import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["clients/typescript/dist", "clients/typescript/src/gen"]),
  js.configs.recommended,
  { files: ["internal/monitor/**/*.js"], languageOptions: { globals: globals.browser } },
  {
    files: ["clients/typescript/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
);
