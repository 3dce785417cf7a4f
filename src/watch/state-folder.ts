// A watch's folder. state.json names the saved monitor and its journal, so one rename moves all three on.
import fs from "node:fs";
import path from "node:path";
import { InputError } from "../errors";
import type { State } from "../online/state";
import { checkVersion, decodeState, encodeState, FORMAT_VERSION } from "../online/stored";
import type { ReadOptions } from "../io/read/options";
import { VERSION } from "../io/version";
import type { Pending, Stamps } from "./stamps";

/** What a watch knows beyond its monitor. */
export interface Setup {
  /** What it was started with. Another history, or other settings, need another folder. */
  origin: {
    sha256: string;
    alarmsPerDay?: number;
    period?: number;
    counts?: string;
    links: string;
    timeZone?: string;
    threshold?: number;
    direction?: string;
    /** A name or a file's full path, and its options as JSON. */
    model?: string;
    set?: string;
  };
  /** The full path of the file of covariates, which is read again whenever it changes. */
  covariates?: string;
  options: ReadOptions;
  stamps: Stamps;
  /** With running totals: each sensor's at the saved monitor's last step. */
  totals?: (number | null)[];
  held?: Pending[];
  returning?: Pending[];
  /** The position up to which all is known to be journalled and printed. */
  reached?: number;
}

const MANIFEST = "state.json";
const OWN_FILE = /^((monitor|journal)-\d+\.bin|state\.json\.new)$/;

function writeDurably(file: string, pieces: readonly (Uint8Array | string)[]): void {
  const descriptor = fs.openSync(file, "w");
  try {
    for (const piece of pieces) fs.writeFileSync(descriptor, piece);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

const damaged = (file: string): InputError =>
  new InputError(`${file} is damaged or missing; restore a copy, or start again in another \`state\``);

export const hasState = (folder: string): boolean => fs.existsSync(path.join(folder, MANIFEST));

export class StateFolder {
  /** Counts the savings of the monitor. */
  private generation = 0;
  monitorBytes = 0;

  constructor(readonly folder: string) {}

  fileOf(kind: "monitor" | "journal", generation = this.generation): string {
    return path.join(this.folder, `${kind}-${generation}.bin`);
  }

  load(): { setup: Setup; state: State } {
    const file = path.join(this.folder, MANIFEST);
    const text = fs.readFileSync(file, "utf8");
    let manifest: { formatVersion: number; generation: number; setup: Setup & { pending?: Pending } };
    try {
      manifest = { ...JSON.parse(text) };
    } catch {
      throw damaged(file);
    }
    checkVersion(manifest.formatVersion, file);
    const { generation, setup } = manifest;
    if (!Number.isInteger(generation) || !setup?.origin || !setup.options || !setup.stamps)
      throw damaged(file);
    this.generation = generation;
    const state = this.loadMonitor();
    this.tidy();
    // Version 1 held one step at most.
    const { pending, ...rest } = setup;
    return { setup: pending ? { ...rest, held: [pending] } : rest, state };
  }

  loadMonitor(): State {
    if (!fs.existsSync(this.fileOf("monitor"))) throw damaged(this.fileOf("monitor"));
    const bytes = fs.readFileSync(this.fileOf("monitor"));
    this.monitorBytes = bytes.length;
    return decodeState(bytes, this.fileOf("monitor"));
  }

  hasJournal(): boolean {
    return fs.existsSync(this.fileOf("journal"));
  }

  /** With `state`, it starts a generation, whose journal is empty. If it fails, the folder is as it was. */
  save(setup: Setup, state?: State): void {
    const generation = this.generation + Number(state !== undefined);
    const file = path.join(this.folder, MANIFEST);
    try {
      if (state) {
        const pieces = encodeState(state);
        writeDurably(this.fileOf("monitor", generation), pieces);
        writeDurably(this.fileOf("journal", generation), []);
        this.monitorBytes = pieces.reduce((total, { length }) => total + length, 0);
      }
      writeDurably(`${file}.new`, [
        `${JSON.stringify({ formatVersion: FORMAT_VERSION, version: VERSION, generation, setup })}\n`,
      ]);
      fs.renameSync(`${file}.new`, file);
      this.generation = generation;
      this.syncFolder();
    } finally {
      this.tidy();
    }
  }

  /** The rename must be on the disk before the files that it replaces go. */
  private syncFolder(): void {
    if (process.platform === "win32") return;
    const descriptor = fs.openSync(this.folder, "r");
    try {
      fs.fsyncSync(descriptor);
    } catch (error) {
      // Some file systems cannot sync a folder, as POSIX allows.
      if (!["EINVAL", "ENOTSUP", "EBADF"].includes((error as NodeJS.ErrnoException).code!)) throw error;
    } finally {
      fs.closeSync(descriptor);
    }
  }

  /** Removes earlier generations, and what a saving that was cut short left. */
  private tidy(): void {
    const current = [this.fileOf("monitor"), this.fileOf("journal")];
    for (const name of fs.readdirSync(this.folder)) {
      const file = path.join(this.folder, name);
      if (OWN_FILE.test(name) && !current.includes(file)) fs.rmSync(file, { force: true });
    }
  }
}
