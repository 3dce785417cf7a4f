import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { systemReason } from "../system-error";

export const STAGING_PREFIX = ".htrpca-";

/** A file's content, a piece at a time. A piece must not change until the next but one is asked for. */
export type Chunks = Iterable<string | Uint8Array>;

/** The system would not take the results, as when the disk is full. Neither the user's mistake nor a bug. */
export class OutputError extends Error {
  override name = "OutputError";
}

/**
 * Writes all of the files or none: they are staged inside the folder, so on its disk, and then renamed.
 * The last one named is taken away first and arrives last, so its presence vouches for the others.
 * Files named in `stale` go in the same swap, so that none of an earlier run stays beside the new ones.
 */
export async function writeFolder(
  folder: string,
  files: Record<string, Chunks>,
  signal?: AbortSignal,
  stale: readonly string[] = [],
): Promise<void> {
  const target = path.resolve(folder);
  try {
    fs.mkdirSync(target, { recursive: true });
    const staging = fs.mkdtempSync(path.join(target, STAGING_PREFIX));
    try {
      for (const [name, chunks] of Object.entries(files))
        await writeChunks(path.join(staging, flat(name)), chunks, signal);
      signal?.throwIfAborted();
      for (const inner of new Set(Object.keys(files).map(path.dirname)))
        fs.mkdirSync(path.join(target, inner), { recursive: true });
      swapIn(staging, target, Object.keys(files), stale);
    } finally {
      fs.rmSync(staging, { recursive: true, force: true });
    }
  } catch (error) {
    throw new OutputError(
      `cannot write results to ${folder}: ${systemReason(error)}; fix that, or choose another \`out\``,
    );
  }
}

const flat = (name: string): string => name.replaceAll(path.sep, "%");

const writeWhole = promisify(fs.writeFile);

/** Each chunk is made while the last is written. Ctrl-C is heard during the waits. */
async function writeChunks(file: string, chunks: Chunks, signal?: AbortSignal): Promise<void> {
  const descriptor = fs.openSync(file, "wx");
  let writing: Promise<void> | undefined;
  try {
    for (const chunk of chunks) {
      await writing;
      signal?.throwIfAborted();
      writing = writeWhole(descriptor, chunk);
    }
  } finally {
    await Promise.resolve(writing).finally(() => fs.closeSync(descriptor));
  }
}

/** Synchronous, so that no signal handler runs between two renames. If one fails, the earlier ones are undone. */
function swapIn(staging: string, folder: string, names: string[], stale: readonly string[]): void {
  // Outside the staging folder, so that they outlive it should the undoing fail too.
  const aside = (name: string): string => `${staging}-earlier-${flat(name)}`;
  const earlier = [...new Set([...names.toReversed(), ...stale])].filter((name) => {
    const entry = fs.lstatSync(path.join(folder, name), { throwIfNoEntry: false });
    return entry !== undefined && !entry.isDirectory();
  });
  const moves = [
    ...earlier.map((name) => [path.join(folder, name), aside(name)]),
    ...names.map((name) => [path.join(staging, flat(name)), path.join(folder, name)]),
  ];
  let done = 0;
  try {
    for (; done < moves.length; done++) fs.renameSync(moves[done][0], moves[done][1]);
  } catch (error) {
    for (const [from, to] of moves.slice(0, done).reverse()) fs.renameSync(to, from);
    throw error;
  }
  for (const name of earlier) fs.unlinkSync(aside(name));
}
