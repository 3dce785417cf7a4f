// Digests of code, which keep a stored run from outliving the code that made it.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import type { Command } from "../../plugins/command-model";

/** The package's folder, whether this file runs from src or from dist. */
export const ROOT = path.join(__dirname, "..", "..", "..");

/** Part of every key: runs stored in another format are left alone, and done again. */
export const STORE_FORMAT = 1;

/** Folders whose code cannot change a number. */
const PRESENTATION = /^(cli|figures|notebook|report)[\\/]/;
const NUMERIC_PACKAGES = ["ml-matrix", "fft.js", "seedrandom"];
const DRAWING_PACKAGES = ["plotly.js-dist-min", "plotly.js-cartesian-dist-min", "pdfkit", "svg-to-pdfkit"];
const IMPORT = /\b(?:from|import|require)\s*\(?\s*["'`]([^"'`\n]+)["'`]/g;

const PYTHON_IMPORT = /^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]+(\([^)]*|.*)/gm;

function isFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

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
function packageVersion(specifier: string, from: string): string {
  const [name] = /^(@[^/]*\/)?[^/]*/.exec(specifier)!;
  const folders = createRequire(from).resolve.paths(specifier) ?? [];
  const manifest = folders.map((folder) => path.join(folder, name, "package.json")).find(fs.existsSync);
  return `${name}@${manifest && JSON.parse(fs.readFileSync(manifest, "utf8")).version}`;
}

function builtFingerprint(built: string, isWanted: (name: string) => boolean, packages: string[]): string {
  const files = fs
    .readdirSync(built, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(js|wasm)$/.test(name) && isWanted(name))
    .sort();
  return digest(
    ...files.map((name) => fs.readFileSync(path.join(built, name))),
    ...packages.map((name) => packageVersion(name, __filename)),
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

/** TypeScript names a file without its ending, or by that of its compiled form. */
function resolveImport(specifier: string, from: string): string {
  const stem = path.resolve(path.dirname(from), specifier);
  const typed = [stem.replace(/(\.[cm]?)js$/, "$1ts"), `${stem}.ts`, path.join(stem, "index.ts")];
  return (/\.[cm]?ts$/.test(from) && typed.find(isFile)) || createRequire(from).resolve(specifier);
}

/** A user's file, the files that it imports, and the versions of the packages that they import. Runs none of it. */
export function moduleFingerprint(entry: string): string {
  const files = new Set([fs.realpathSync(entry)]);
  const parts: (string | Buffer)[] = [];
  for (const file of files) {
    const bytes = fs.readFileSync(file);
    parts.push(bytes);
    for (const [, specifier] of bytes.toString().matchAll(IMPORT)) {
      if (isBuiltin(specifier)) continue;
      try {
        if (specifier.startsWith(".") || path.isAbsolute(specifier))
          files.add(resolveImport(specifier, file));
        else parts.push(packageVersion(specifier, file));
      } catch {
        // The pattern also matches comments. A real import that is missing fails the run.
      }
    }
  }
  return digest(...parts);
}

/** The files that a dotted name may stand for in Python, seen from a folder. */
function pythonFiles(name: string, folder: string): string[] {
  const [dots] = /^\.*/.exec(name)!;
  const parts = name.slice(dots.length).split(".");
  const base = path.resolve(folder, "../".repeat(Math.max(0, dots.length - 1)));
  const stems = parts.map((_, depth) => path.join(base, ...parts.slice(0, depth + 1)));
  return stems.flatMap((stem) => [
    `${stem}.py`,
    ...["__init__.py", "__main__.py"].map((file) => path.join(stem, file)),
  ]);
}

/** A command's words, the files among them, and the Python files near those that they import. */
export function commandFingerprint({ words, folder }: Command): string {
  const named = words.flatMap((word, at) =>
    words[at - 1] === "-m"
      ? pythonFiles(word, folder)
      : [path.resolve(folder, word.replace(/^--?[\w-]+=/, ""))],
  );
  const files = new Set(named.filter(isFile));
  const roots = [folder, ...[...files].map(path.dirname)];
  const parts: (string | Buffer)[] = [JSON.stringify(words)];
  for (const file of files) {
    const bytes = fs.readFileSync(file);
    parts.push(/\.[cm]?[jt]s$/.test(file) ? moduleFingerprint(file) : bytes);
    for (const [, from, imported] of file.endsWith(".py") ? bytes.toString().matchAll(PYTHON_IMPORT) : []) {
      const prefix = from === undefined ? "" : from.endsWith(".") ? from : `${from}.`;
      for (const name of imported.match(/[\w.]+|\*/g) ?? [])
        for (const root of [path.dirname(file), ...roots])
          for (const found of pythonFiles(prefix + name, root).filter(isFile)) files.add(found);
    }
  }
  return digest(...parts);
}
