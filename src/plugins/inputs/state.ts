// Short texts that change when a file or a folder does.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

export const BUILT = path.join(__dirname, "..", "..", "..", "dist");
export const ABSENT = "absent";

/** A file of more bytes is not read for its state. */
const LARGEST_READ = 2 ** 18;

export const isBuilt = (file: string): boolean => file.startsWith(BUILT + path.sep);

export const isFile = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isFile();

export const digestOf = (value: unknown): string =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex");

/** Any write changes a file's ctime, which no program can set back. */
export function stateOf(file: string): string {
  try {
    const stats = fs.statSync(file, { bigint: true, throwIfNoEntry: false });
    if (!stats) return ABSENT;
    return stats.isDirectory() ? "folder" : `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
  } catch {
    return ABSENT;
  }
}

/** Unlike its state, a small file's content outlasts a save or a checkout that changes nothing. */
export function contentOf(file: string): string {
  try {
    const stats = fs.statSync(file);
    if (!stats.isFile() || stats.size > LARGEST_READ) return stateOf(file);
    return createHash("sha256").update(fs.readFileSync(file)).digest("base64");
  } catch {
    return ABSENT;
  }
}

export function listingOf(folder: string): string {
  try {
    return digestOf(fs.readdirSync(folder).sort());
  } catch {
    return ABSENT;
  }
}

/** Whether each of the names still has the state that was noted for it. */
export function areAsNoted(noted: Record<string, string>, describe: (name: string) => string): boolean {
  return Object.entries(noted).every(([name, state]) => describe(name) === state);
}
