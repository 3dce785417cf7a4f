import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** The folders of src/. Each may import from those before it, and from no later one. */
const LAYERS = [
  ...[
    "kernels",
    "series",
    "tensor",
    "routine",
    "scores",
    "events",
    "metrics",
    "synthetic",
    "models",
    "online",
  ],
  ...["io", "watch", "plugins", "datasets", "figures", "report", "notebook", "studies", "api", "cli"],
];

const importDirection = LAYERS.map((layer, index) => {
  // \x2f is a slash, which a selector's pattern cannot hold. The public API is later than every folder.
  const later = `/^(\\.\\.\\x2f)+(${[...LAYERS.slice(index + 1), "index"].join("|")})(\\x2f|$)/`;
  const importers =
    "ImportDeclaration, ExportAllDeclaration, ExportNamedDeclaration, ImportExpression, TSImportType";
  const selector = `:matches(${importers}, CallExpression[callee.name="require"]) > Literal[value=${later}]`;
  const message = `${layer}/ may import only from the folders before it in docs/architecture.md`;
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: { "no-restricted-syntax": ["error", { selector, message }] },
  };
});

export default typescript.config(
  { ignores: ["dist", "out"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    // Heavy libraries are required on first use, to keep the command's start short.
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["src/**/*.ts", "experiments/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  importDirection,
  { files: ["test/**"], languageOptions: { globals: globals.mocha } },
);
