// Finished runs, a file each. A file is whole or absent, so any number of sweeps may share a folder and die at any time.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { systemReason } from "../../io/system-error";
import { OutputError } from "../../io/write/folder";
import type { Finished } from "./execute";
import { canonical, digest, STORE_FORMAT } from "../plan/fingerprint";
import type { Job } from "../plan/plan";

const DRAFT = ".htrpca-draft-";
const ABANDONED_MILLISECONDS = 3_600_000;

/** Turns a refusal by the system into an error for the user. */
export function writing<Result>(target: string, write: () => Result): Result {
  try {
    return write();
  } catch (error) {
    throw new OutputError(
      `cannot write to ${target}: ${systemReason(error)}; fix that and run again: the runs stored so far are kept`,
    );
  }
}

export function draftIn(folder: string): string {
  return path.join(folder, DRAFT + randomUUID());
}

/** Removes what killed sweeps left half written. */
export function clearDrafts(folder: string): void {
  for (const name of fs.readdirSync(folder).filter((name) => name.startsWith(DRAFT))) {
    const file = path.join(folder, name);
    const age = Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity);
    if (age > ABANDONED_MILLISECONDS) fs.rmSync(file, { force: true, recursive: true });
  }
}

export function writeAtomically(file: string, content: string | Float64Array): void {
  const folder = path.dirname(file);
  writing(folder, () => {
    fs.mkdirSync(folder, { recursive: true });
    const draft = draftIn(folder);
    try {
      fs.writeFileSync(draft, content);
      fs.renameSync(draft, file);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  });
}

/** Undefined where the file is absent or cut short, as a power failure can leave it. */
export function readJson<Content>(file: string): Content | undefined {
  try {
    return JSON.parse(fs.readFileSync(file, "utf8")) ?? undefined;
  } catch {
    return undefined;
  }
}

interface StoredRun {
  format: number;
  result: Finished;
  /** Ties the result to its key, against a damaged or misplaced file. */
  check: string;
}

export class Store {
  /** With no folder, nothing is kept. */
  constructor(readonly folder?: string) {}

  read(key: string): Finished | undefined {
    const stored =
      this.folder === undefined ? undefined : readJson<StoredRun>(path.join(this.folder, `${key}.json`));
    const sound =
      stored?.format === STORE_FORMAT && stored.check === digest(key, canonical(stored.result ?? null));
    return sound ? stored.result : undefined;
  }

  write({ key, spec }: Job, result: Finished): void {
    if (this.folder === undefined) return;
    const stored: StoredRun = { format: STORE_FORMAT, result, check: digest(key, canonical(result)) };
    writeAtomically(path.join(this.folder, `${key}.json`), `${JSON.stringify({ ...stored, ...spec })}\n`);
  }
}
