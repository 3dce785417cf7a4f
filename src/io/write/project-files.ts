// The files of a new project.
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { createTar } from "nanotar";
import { generateMetro } from "../../synthetic/metro";
import { metroFiles } from "./generated-files";
import type { Chunks } from "./folder";

const ROOT = path.join(__dirname, "..", "..", "..");
const SENSORS = 30;
const DATA_FILES = ["synthetic-metro.csv", "stations.csv", "edges.csv", "true-events.csv"];

/** Notebooks show tables without it, and its own dependencies download native code. */
const UNNEEDED_PEER = "danfojs-node";

const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

function filesUnder(name: string): string[] {
  const found = fs.statSync(path.join(ROOT, name), { throwIfNoEntry: false });
  if (!found?.isDirectory()) return found ? [name] : [];
  const entries = fs.readdirSync(path.join(ROOT, name)).filter((entry) => !entry.startsWith("."));
  return entries.sort().flatMap((entry) => filesUnder(`${name}/${entry}`));
}

/** This very copy, as npm would pack it. A link to it would break when npx clears its cache, or the project moves. */
function ownArchive(manifest: { files: string[] }): Uint8Array {
  const names = [...manifest.files, "README.md", "LICENSE"].flatMap(filesUnder);
  const built = { ...manifest, scripts: undefined, devDependencies: undefined, overrides: undefined };
  const files = names.map((name) => ({
    name: `package/${name}`,
    data: fs.readFileSync(path.join(ROOT, name)),
  }));
  // With no date, the same files give the same archive.
  const attrs = { mtime: 0, mode: "644" };
  return gzipSync(createTar([{ name: "package/package.json", data: json(built) }, ...files], { attrs }));
}

/** By their paths in the project. */
export function projectFiles(): Record<string, Chunks> {
  const manifest = JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"));
  const archive = `vendor/htrpca-${manifest.version}.tgz`;
  const peers = Object.entries(manifest.peerDependencies).filter(([name]) => name !== UNNEEDED_PEER);
  const project = {
    private: true,
    type: "commonjs",
    scripts: {
      start: "htrpca notebook notebook.ipynb --out out/notebook",
      study: "htrpca sweep study.yaml --out out/study",
      detect:
        "htrpca detect data/synthetic-metro.csv --model ./model.js --labels data/true-events.csv --out out/detect",
      kernel: "htrpca notebook --register",
    },
    dependencies: { htrpca: `file:${archive}`, ...Object.fromEntries(peers) },
  };
  const data = metroFiles(generateMetro({ sensors: SENSORS }));
  return Object.fromEntries([
    ["package.json", [json(project)]],
    [".gitignore", ["node_modules/\nout/\n"]],
    ...filesUnder("templates").map((name) => [path.basename(name), [fs.readFileSync(path.join(ROOT, name))]]),
    ...DATA_FILES.map((name) => [`data/${name}`, data[name]]),
    [archive, [ownArchive(manifest)]],
  ]);
}
