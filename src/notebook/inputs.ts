// What a notebook's results depend on besides its cells. The kernel notes it as the cells run, and the runner
// checks it before it reuses their outputs.
import childProcess from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { fileURLToPath } from "node:url";
import threads from "node:worker_threads";
import type { PinnedFile } from "../datasets/catalogue";

export const BUILT = path.join(__dirname, "..", "..", "dist");

const ABSENT = "absent";
const SYSTEM_FILES = /^\/(proc|sys)\//;
const READERS = ["access", "exists", "lstat", "readFile", "readlink", "realpath", "stat"];
const WRITERS = ["appendFile", "mkdir", "rm", "rmdir", "truncate", "unlink", "writeFile"];

export interface Inputs {
  /** By path, as `stateOf` and `listingOf` give them. */
  files: Record<string, string>;
  listings: Record<string, string>;
  /** The names that were looked up in the environment. */
  variables: string[];
  /** Public data that could not be downloaded. */
  unavailable: PinnedFile[];
}

const { statSync, readdirSync } = fs;

export const digestOf = (value: unknown): string =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex");

/** Any write changes a file's ctime, which no program can set back. */
export function stateOf(file: string): string {
  try {
    const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
    if (!stats) return ABSENT;
    return stats.isDirectory() ? "folder" : `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
  } catch {
    return ABSENT;
  }
}

export function listingOf(folder: string): string {
  try {
    return digestOf(readdirSync(folder).sort());
  } catch {
    return ABSENT;
  }
}

type Call = (this: unknown, ...args: unknown[]) => unknown;

/** Shows `look` the arguments of each call of a method. */
function beforeCalls(holder: object, name: string, look: (...args: unknown[]) => void): void {
  const methods = holder as Record<string, Call | undefined>;
  if (!methods[name]) return;
  methods[name] = new Proxy(methods[name], {
    apply: (method, self, args) => (look(...args), Reflect.apply(method, self, args)),
    construct: (method, args, target) => (look(...args), Reflect.construct(method, args, target)),
  });
}

function pathOf(given: unknown): string | undefined {
  if (given instanceof URL) return given.protocol === "file:" ? fileURLToPath(given) : undefined;
  return typeof given === "string" || Buffer.isBuffer(given) ? path.resolve(String(given)) : undefined;
}

function traceFiles({ files, listings }: Inputs): () => void {
  const written = new Set<string>();
  const noting = (note: (file: string) => void) => (given: unknown) => {
    const file = pathOf(given);
    if (file && !SYSTEM_FILES.test(file)) note(file);
  };
  // A file counts as it was when first read, so that an edit during the run is noticed. One that the cells
  // made counts as they left it.
  const read = noting((file) => {
    if ((files[file] ?? ABSENT) === ABSENT && !written.has(file)) files[file] = stateOf(file);
  });
  const write = noting((file) => written.add(file));
  const list = noting((folder) => (listings[folder] ??= listingOf(folder)));
  const listDeeply = (folder: unknown, options: unknown): void => {
    // A study lists its store, which other notebooks add to, only to tidy it.
    if (new Error().stack?.includes(path.join(BUILT, "studies", "run", "store.js"))) return;
    list(folder);
    const root = pathOf(folder);
    if (!Object(options).recursive || !root || stateOf(root) !== "folder") return;
    for (const entry of readdirSync(root, { withFileTypes: true }))
      if (entry.isDirectory()) listDeeply(path.join(root, entry.name), options);
  };
  const watch = (names: string[], look: (...args: unknown[]) => void): void => {
    for (const name of names) {
      for (const holder of [fs, fs.promises]) beforeCalls(holder, name, look);
      beforeCalls(fs, `${name}Sync`, look);
    }
  };
  watch([...READERS, "openAsBlob"], read);
  watch(WRITERS, write);
  watch(["open"], (file, flags) =>
    (/[wa]/.test(typeof flags === "string" ? flags : "") ? write : read)(file),
  );
  watch(["copyFile", "cp", "link", "rename"], (from, to) => (read(from), write(to)));
  watch(["rename"], write);
  watch(["opendir", "readdir"], listDeeply);
  return () => {
    for (const file of written) if ((files[file] ?? ABSENT) === ABSENT) files[file] = stateOf(file);
    written.clear();
  };
}

/**
 * Follows this process from now on. The function that it returns gives the inputs since its last call, or undefined if the
 * cells went where they cannot be followed: to another program, a thread, native code or the network.
 */
export function traceInputs(): () => Inputs | undefined {
  const inputs: Inputs = { files: {}, listings: {}, variables: [], unavailable: [] };
  const finishFiles = traceFiles(inputs);

  // Our own workers and pinned downloads depend on nothing that is not noted here.
  let [isLost, isForking, downloads] = [false, false, 0];
  const isOurs = (program: unknown): boolean => String(program).startsWith(BUILT + path.sep);
  const lose = (): void => void (isLost = true);
  for (const name of ["execFileSync", "execSync", "spawnSync"]) beforeCalls(childProcess, name, lose);
  beforeCalls(process, "dlopen", lose);
  beforeCalls(threads, "Worker", (program) => isOurs(program) || lose());
  beforeCalls(net.Socket.prototype, "connect", () => downloads > 0 || lose());
  beforeCalls(childProcess, "fork", (program) => (isForking = isOurs(program)));
  beforeCalls(childProcess.ChildProcess.prototype, "spawn", () => (isForking ? (isForking = false) : lose()));

  const downloader: {
    download(file: PinnedFile, ...rest: unknown[]): Promise<Buffer>;
  } = require("../datasets/download");
  const { download } = downloader;
  downloader.download = async (file, ...rest) => {
    downloads++;
    try {
      return await download(file, ...rest);
    } catch (error) {
      inputs.unavailable.push(file);
      throw error;
    } finally {
      downloads--;
    }
  };

  const variables = new Set<string>();
  const lookUp = (name: string | symbol): void => void (isForking || variables.add(String(name)));
  process.env = new Proxy(process.env, {
    get: (env, name) => (lookUp(name), Reflect.get(env, name)),
    has: (env, name) => (lookUp(name), Reflect.has(env, name)),
    set: (env, name, value) => Reflect.set(env, name, value),
  });

  return () => {
    finishFiles();
    const taken = structuredClone({ ...inputs, variables: [...variables] });
    // A module that stays loaded is not read again, nor are the variables that it has looked up.
    for (const file in inputs.files)
      if (!require.cache[file] && !/\.m?js$/.test(file)) delete inputs.files[file];
    for (const folder in inputs.listings) delete inputs.listings[folder];
    inputs.unavailable = [];
    return isLost ? undefined : taken;
  };
}
