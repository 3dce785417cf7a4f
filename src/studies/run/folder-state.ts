// The state of whole folders, for a model whose reading cannot be followed.
import fs from "node:fs";
import path from "node:path";
import { contentOf, digestOf, stateOf } from "../../plugins/inputs/state";
import { PRINT_FOLDER, STUDY_FILES } from "../results/file-names";

export interface Scope {
  folders: string[];
  /** The study's own files among theirs. */
  skipped: string[];
}

export const MOST_FILES = 100_000;
/** So many files, from the top down, are told by their content, and the rest by their size and times. */
const MOST_READ = 1000;

/** What tools keep for themselves, logs, and stored runs. */
const NO_INPUT = [
  /^(node_modules|__pycache__|\.(git|hg|svn|idea|vscode|ipynb_checkpoints|DS_Store|\w+_cache|.*\.swp|htrpca-.*))$/,
  /^(.*\.log|nohup\.out|slurm-.*\.out|[0-9a-f]{32}\.json)$/,
];
/** A folder that holds one of these is a Python environment, or a page of notebooks. */
const MARKS = ["pyvenv.cfg", "conda-meta", ".chapters"];

const STUDY_OUTPUT = [...STUDY_FILES, PRINT_FOLDER, "slurm"];

function entriesOf(folder: string, isTop: boolean): fs.Dirent[] {
  const entries = fs.readdirSync(folder, { withFileTypes: true });
  const names = new Set(entries.map(({ name }) => name));
  if (!isTop && MARKS.some((mark) => names.has(mark))) return [];
  const output = STUDY_FILES.every((name) => names.has(name)) ? STUDY_OUTPUT : [];
  return entries
    .filter(({ name }) => !output.includes(name) && !NO_INPUT.some((pattern) => pattern.test(name)))
    .sort((first, second) => (first.name < second.name ? -1 : 1));
}

/** Undefined where the folders hold too many files to check. */
export function folderState({ folders, skipped }: Scope): string | undefined {
  // By their real paths, so that links lead to no folder twice.
  const waiting = new Set(folders);
  const files: string[] = [];
  const links: string[] = [];
  for (const folder of waiting) {
    try {
      for (const entry of entriesOf(folder, folders.includes(folder))) {
        const file = path.join(folder, entry.name);
        if (skipped.includes(file)) continue;
        if (entry.isDirectory()) waiting.add(file);
        else if (entry.isSymbolicLink() && stateOf(file) === "folder") {
          waiting.add(fs.realpathSync(file));
          links.push(file, fs.realpathSync(file));
        } else files.push(file);
      }
    } catch {
      // What cannot be listed here, the model cannot list either.
    }
    if (files.length + waiting.size > MOST_FILES) return undefined;
  }
  // npm's record stands for the packages.
  const records = folders.map((folder) => path.join(folder, "node_modules", ".package-lock.json"));
  const states = [...records, ...files].map((file, at) => [
    file,
    (at < MOST_READ ? contentOf : stateOf)(file),
  ]);
  return digestOf([states, links]);
}
