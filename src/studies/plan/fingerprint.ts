// Digests of code, which keep a stored run from outliving the code that made it.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

/** The package's folder, whether this file runs from src or from dist. */
export const ROOT = path.join(__dirname, "..", "..", "..");

/** Part of every key: runs stored in another format are left alone, and done again. */
export const STORE_FORMAT = 1;

/** Folders whose code cannot change a number. */
const PRESENTATION = /^(cli|figures|notebook|report)[\\/]/;
const NUMERIC_PACKAGES = ["ml-matrix", "fft.js", "seedrandom"];
const DRAWING_PACKAGES = ["plotly.js-dist-min", "plotly.js-cartesian-dist-min", "pdfkit", "svg-to-pdfkit"];

export function digest(...parts: (string | NodeJS.ArrayBufferView)[]): string {
  const hash = createHash("sha256");
  // The lengths keep ("ab", "c") apart from ("a", "bc").
  for (const part of parts) hash.update(`${Buffer.byteLength(part)}:`).update(part);
  return hash.digest("hex").slice(0, 32);
}

/** JSON in which the order of an object's names does not matter. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_, part) =>
    part && typeof part === "object" && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );
}

/** Read from the disk, since a package's `exports` may hide its manifest. */
function packageVersion(name: string): string {
  const folders = require.resolve.paths(name) ?? [];
  const manifest = folders.map((folder) => path.join(folder, name, "package.json")).find(fs.existsSync);
  return `${name}@${manifest && JSON.parse(fs.readFileSync(manifest, "utf8")).version}`;
}

function builtFingerprint(built: string, isWanted: (name: string) => boolean, packages: string[]): string {
  const files = fs
    .readdirSync(built, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(c?js|wasm)$/.test(name) && isWanted(name))
    .sort();
  return digest(
    ...files.map((name) => fs.readFileSync(path.join(built, name))),
    ...packages.map(packageVersion),
  );
}

/** The built code as it is on the disk now, which is what a new worker loads. */
export function libraryFingerprint(built = path.join(ROOT, "dist")): string {
  return builtFingerprint(built, (name) => !PRESENTATION.test(name), NUMERIC_PACKAGES);
}

/** All that decides how a figure is printed, besides the figure. */
export function drawingFingerprint(): string {
  return digest(
    builtFingerprint(path.join(ROOT, "dist", "figures"), () => true, DRAWING_PACKAGES),
    process.env.HTRPCA_FONT ?? "",
  );
}
