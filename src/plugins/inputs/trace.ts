// Notes what this process reads, so that a result is kept only while all of that stays as it was.
import childProcess from "node:child_process";
import fs from "node:fs";
import { isBuiltin, syncBuiltinESMExports } from "node:module";
import net from "node:net";
import path from "node:path";
import { fileURLToPath } from "node:url";
import threads from "node:worker_threads";
import { type ImportListener, placesOf, traceImports } from "./imports";
import { ABSENT, BUILT, isBuilt, listingOf, stateOf } from "./state";

const SYSTEM_FILES = /^\/(proc|sys)\//;
const READERS = ["access", "exists", "lstat", "openAsBlob", "readFile", "readlink", "realpath", "stat"];
const WRITERS = ["appendFile", "mkdir", "rm", "rmdir", "truncate", "unlink", "writeFile"];
/** These open files without `fs`. */
const NATIVE_READERS = ["node:sqlite", "node:wasi", "wasi"];

export interface Trace {
  /** By path: those that were read or looked for. */
  files: Record<string, string>;
  listings: Record<string, string>;
  written: Set<string>;
  /** The names that were looked up in the environment. */
  variables: Set<string>;
  /** It went where it cannot be followed: to another program, a thread, native code or the network. */
  isLost: boolean;
}

export interface TraceOptions {
  /** Gives a file's state. */
  describe(file: string): string;
  /** Whether a connection made now fetches data of a known hash. */
  isPinned?(): boolean;
  onImport?: ImportListener["onImport"];
  /** Called just before the trace is lost. */
  onLost?(): void;
}

type Look = (...args: unknown[]) => unknown;

let isLooking = false;

/** Leaves out of the trace what the tracing itself reads. */
function unseen(work: () => unknown): void {
  if (isLooking) return;
  isLooking = true;
  try {
    work();
  } finally {
    isLooking = false;
  }
}

/** Shows `look` the arguments of each call of a method. */
function beforeCalls(holder: object, name: string, look: Look): void {
  const methods = holder as Record<string, Look | undefined>;
  if (!methods[name]) return;
  const show = (args: unknown[]): void => unseen(() => look(...args));
  methods[name] = new Proxy(methods[name], {
    apply: (method, self, args) => (show(args), Reflect.apply(method, self, args)),
    construct: (method, args, target) => (show(args), Reflect.construct(method, args, target)),
  });
}

function watchFs(names: string[], look: Look): void {
  for (const name of names) {
    for (const holder of [fs, fs.promises]) beforeCalls(holder, name, look);
    beforeCalls(fs, `${name}Sync`, look);
  }
}

function pathOf(given: unknown): string | undefined {
  if (given instanceof URL) return given.protocol === "file:" ? fileURLToPath(given) : undefined;
  return typeof given === "string" || Buffer.isBuffer(given) ? path.resolve(String(given)) : undefined;
}

/** Returns the function that notes a file as read. */
function traceFiles({ files, listings, written }: Trace, { describe }: TraceOptions): Look {
  const noting = (note: (file: string) => void) => (given: unknown) => {
    const file = pathOf(given);
    // The library has a digest of its own.
    if (file && !SYSTEM_FILES.test(file) && !isBuilt(file)) note(file);
  };
  // A file counts as it was when first read, so that an edit during the run is noticed.
  const read = noting((file) => {
    if ((files[file] ?? ABSENT) === ABSENT) files[file] = written.has(file) ? ABSENT : describe(file);
  });
  const write = noting((file) => written.add(file));
  const list = noting((folder) => (listings[folder] ??= listingOf(folder)));
  const listDeeply = (folder: unknown, options: unknown): void => {
    // A study lists its store, which other notebooks add to, only to tidy it.
    if (new Error().stack?.includes(path.join(BUILT, "studies", "run", "store.js"))) return;
    list(folder);
    const root = pathOf(folder);
    if (!Object(options).recursive || !root || stateOf(root) !== "folder") return;
    for (const entry of fs.readdirSync(root, { withFileTypes: true }))
      if (entry.isDirectory()) listDeeply(path.join(root, entry.name), options);
  };
  watchFs(READERS, read);
  watchFs(WRITERS, write);
  watchFs(["open"], (file, flags) =>
    (/[wa]/.test(typeof flags === "string" ? flags : "") ? write : read)(file),
  );
  watchFs(["copyFile", "cp", "link", "rename"], (from, to) => (read(from), write(to)));
  watchFs(["rename"], write);
  watchFs(["opendir", "readdir"], listDeeply);
  return read;
}

/** Ours, or a package's. */
export const isLibrary = (file: string): boolean =>
  isBuilt(file) || file.split(path.sep).includes("node_modules");

let lose = (): void => {};

/** For a result whose inputs are not known, in case this process is being traced. */
export const loseTrace = (): void => lose();

/** Our own workers depend on nothing that is not noted here. Returns whether one is being started. */
function traceExits({ isPinned }: TraceOptions): () => boolean {
  let isForking = false;
  for (const name of ["execFileSync", "execSync", "spawnSync"]) beforeCalls(childProcess, name, lose);
  for (const name of ["dlopen", "loadEnvFile"]) beforeCalls(process, name, lose);
  watchFs(["glob"], lose);
  watchFs(["cp"], (_from, _to, options) => Object(options).recursive && lose());
  beforeCalls(threads, "Worker", (program) => isBuilt(String(program)) || lose());
  beforeCalls(net.Socket.prototype, "connect", () => isPinned?.() || lose());
  beforeCalls(childProcess, "fork", (program) => (isForking = isBuilt(String(program))));
  beforeCalls(childProcess.ChildProcess.prototype, "spawn", () => (isForking ? (isForking = false) : lose()));
  return () => isForking;
}

function traceModules(read: Look, options: TraceOptions): () => void {
  function onImport(name: string, importer: string): void {
    if (NATIVE_READERS.includes(name)) lose();
    if (isBuiltin(name)) return;
    options.onImport?.(name, importer);
    // What packages find among themselves changes only with their files.
    if (!isLibrary(importer)) for (const file of placesOf(name, importer)) read(file);
  }
  return traceImports({
    onImport: (name, importer) => unseen(() => onImport(name, importer)),
    onFound: (file) => unseen(() => path.isAbsolute(file) && read(file)),
  });
}

/** Follows this process from now on. The function that it returns gives the trace so far. */
export function startTrace(options: TraceOptions): () => Trace {
  const trace: Trace = { files: {}, listings: {}, written: new Set(), variables: new Set(), isLost: false };
  lose = () => {
    if (!trace.isLost) options.onLost?.();
    trace.isLost = true;
  };
  const hearImports = traceModules(traceFiles(trace, options), options);
  const isForking = traceExits(options);
  syncBuiltinESMExports();

  const lookUp = (name: string | symbol): void => void (isForking() || trace.variables.add(String(name)));
  process.env = new Proxy(process.env, {
    get: (env, name) => (lookUp(name), Reflect.get(env, name)),
    has: (env, name) => (lookUp(name), Reflect.has(env, name)),
    set: (env, name, value) => Reflect.set(env, name, value),
  });

  return () => {
    hearImports();
    // A file that this process made counts as it was left.
    unseen(() => {
      for (const file of trace.written)
        if (trace.files[file] === ABSENT) trace.files[file] = options.describe(file);
    });
    return trace;
  };
}
