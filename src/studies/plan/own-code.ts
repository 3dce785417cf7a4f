// What is known of a user's model before it runs. What it then reads is kept with each run.
import fs from "node:fs";
import path from "node:path";
import type { Command } from "../../plugins/command-model";
import { isFile, stateOf } from "../../plugins/inputs/state";
import { digest, ROOT } from "./fingerprint";

export const BENCHMARK_FOLDER = path.join(ROOT, "benchmark");

export interface OwnCode {
  digest: string;
  /** Where it is taken to read, if that cannot be followed. */
  folders: string[];
}

const realFolder = (file: string): string => path.dirname(fs.realpathSync(file));

/** Files of the same text may import different neighbours, so the place counts too. */
export function moduleCode(file: string): OwnCode {
  return { digest: digest(fs.realpathSync(file), fs.readFileSync(file)), folders: [realFolder(file)] };
}

/** A command's words, and the files and folders among them. */
export function commandCode({ words, folder }: Command): OwnCode {
  const parts: (string | Buffer)[] = [JSON.stringify(words)];
  const folders: string[] = [];
  for (const [at, word] of words.entries()) {
    const file = path.resolve(folder, word.replace(/^--?[\w-]+=/, ""));
    if (stateOf(file) === "folder") folders.push(fs.realpathSync(file));
    if (!isFile(file)) continue;
    const bytes = fs.readFileSync(file);
    parts.push(bytes);
    // An interpreter lies among other programs, and not among the model's files.
    if (at > 0 || bytes.toString("latin1", 0, 2) === "#!") folders.push(realFolder(file));
  }
  // The benchmark's peers read nothing where they run.
  const all =
    folders.at(-1) === BENCHMARK_FOLDER ? [BENCHMARK_FOLDER] : [fs.realpathSync(folder), ...folders];
  return { digest: digest(...parts, JSON.stringify(all)), folders: all };
}
