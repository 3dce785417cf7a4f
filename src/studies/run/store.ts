// Finished runs, a file each. A file is whole or absent, so any number of sweeps may share a folder and die at any time.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { systemReason } from "../../io/system-error";
import { OutputError } from "../../io/write/folder";
import type { Finished } from "./execute";
import { canonical, digest, STORE_FORMAT } from "../plan/fingerprint";
import { type ModelInputs, whyStale } from "./model-inputs";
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
    const draft = path.join(folder, DRAFT + randomUUID());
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
  inputs?: ModelInputs;
  /** Ties the result to its key, against a damaged or misplaced file. */
  check: string;
}

const checkOf = (key: string, { result, inputs }: Partial<StoredRun>): string =>
  digest(key, canonical(result ?? null), ...(inputs ? [canonical(inputs)] : []));

export class Store {
  /** A model's runs mostly share their inputs, which are then checked once. */
  private readonly verdicts = new Map<string, boolean>();

  /** With no folder, nothing is kept. */
  constructor(readonly folder?: string) {}

  read(key: string): Finished | undefined {
    const stored =
      this.folder === undefined ? undefined : readJson<StoredRun>(path.join(this.folder, `${key}.json`));
    const sound = stored?.format === STORE_FORMAT && stored.check === checkOf(key, stored);
    return sound && this.areCurrent(stored.inputs) ? stored.result : undefined;
  }

  write({ key, spec }: Job, result: Finished, inputs?: ModelInputs): void {
    if (this.folder === undefined) return;
    const stored: StoredRun = {
      format: STORE_FORMAT,
      result,
      inputs,
      check: checkOf(key, { result, inputs }),
    };
    writeAtomically(path.join(this.folder, `${key}.json`), `${JSON.stringify({ ...stored, ...spec })}\n`);
  }

  private areCurrent(inputs: ModelInputs = {}): boolean {
    const id = digest(JSON.stringify(inputs));
    if (!this.verdicts.has(id)) this.verdicts.set(id, whyStale(inputs) === undefined);
    return this.verdicts.get(id)!;
  }
}
