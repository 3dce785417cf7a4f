import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { displaysOf, readNotebook } from "../../src/notebook/ipynb";

export const ROOT = path.join(__dirname, "..", "..");

export const shippedNotebooks = () =>
  fs
    .readdirSync(path.join(ROOT, "notebooks"))
    .filter((name) => name.endsWith(".ipynb"))
    .sort((first, second) => parseInt(first) - parseInt(second))
    .map((name) => path.join(ROOT, "notebooks", name))
    .map((file) => ({ file, name: path.parse(file).name, notebook: readNotebook(file) }));

export { displaysOf };

/** A notebook's text. A cell that starts with "# " is prose. */
export function notebookOf(sources: string[], language = "typescript"): string {
  const cells = sources.map((source) => ({
    cell_type: source.startsWith("# ") ? "markdown" : "code",
    metadata: {},
    source,
  }));
  return JSON.stringify({ cells, metadata: { kernelspec: { language } }, nbformat: 4, nbformat_minor: 4 });
}

export function startNotebook(folder: string, words: string[], env: Record<string, string> = {}) {
  const child = spawn(process.execPath, [path.join(ROOT, "bin", "htrpca.js"), "notebook", ...words], {
    cwd: folder,
    env: { ...process.env, ...env },
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  return { child, ended: once(child, "close").then(([code]) => ({ code, output })) };
}
