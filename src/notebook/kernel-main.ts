// The kernel's process: tslab's own kernel, with its surroundings mended.
// Usage: node kernel-main.js CONNECTION_FILE [--js] [--follow-parent]
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { shareCores } from "../kernels/threads";
import { traceInputs } from "./inputs";
import { type Farewell, INPUTS_NAME, KERNELS_NAME } from "./launch";
import { isUnattended } from "./publish";
import { startQuickly } from "./quick-start";
import { expandShorthands } from "./shorthand";
import { addressOf } from "./wire";

const [configPath, ...flags] = process.argv.slice(2);
const requireAsTslab = createRequire(require.resolve("tslab"));

/** With zeromq's defaults, some 500 writes in one tick lose the rest of a cell's output and its idle status. */
function neverDropOutput(): void {
  const zeromq = requireAsTslab("zeromq");
  class Publisher extends zeromq.Publisher {
    constructor() {
      super({ sendTimeout: 0, sendHighWaterMark: 0 });
    }
  }
  require.cache[requireAsTslab.resolve("zeromq")]!.exports = { ...zeromq, __esModule: true, Publisher };
}

/**
 * tslab binds its sockets in the background, and fails with EBUSY on a request that comes before the last is bound.
 * It also spells an ipc address as one of tcp.
 */
function bindAtOnce(): void {
  const { prototype } = requireAsTslab("./jupyter").ZmqServer;
  prototype.bindSocket = async function (socket: { bindSync(address: string): void }, port: number) {
    socket.bindSync(addressOf(this.connInfo, port));
  };
}

/** The compiler ignores NODE_PATH, so those folders are shown to it as /node_modules, the last place it looks. */
function findTypesOnNodePath(): void {
  const { sys } = requireAsTslab("@tslab/typescript-for-tslab");
  const folders = (process.env.NODE_PATH ?? "").split(path.delimiter).filter(Boolean);
  const lastPlace = /^(?:[A-Za-z]:)?\/node_modules(?:\/(?!@types)(.*))?$/;
  const redirect = (file: string): string => {
    const match = lastPlace.exec(file);
    if (!match || fs.existsSync(file)) return file;
    return folders.map((folder) => path.join(folder, match[1] ?? "")).find(fs.existsSync) ?? file;
  };
  for (const name of ["fileExists", "directoryExists", "readFile", "realpath"]) {
    const original = sys[name];
    sys[name] = (file: string, ...rest: unknown[]) => original(redirect(file), ...rest);
  }
}

/** tslab throws when a change in a watched folder meets one in a watched file, as a cell that writes can cause. */
function stopWatching(names: string[]): void {
  const { sys } = requireAsTslab("@tslab/typescript-for-tslab");
  for (const name of names) sys[name] = () => ({ close() {} });
}

/** Allows `{ tau }`, and fails a `@module` cell that has type errors, which tslab prints and calls a success. */
function mendExecutor(): void {
  const executors = requireAsTslab("./executor");
  const { createExecutor } = executors;
  const parser = requireAsTslab("@tslab/typescript-for-tslab");
  executors.createExecutor = (folder: string, converters: unknown, { log, error }: Console) => {
    let errors = 0;
    const countError = (...words: unknown[]): void => {
      errors++;
      error(...words);
    };
    const executor = createExecutor(folder, converters, { log, error: countError });
    async function execute(source: string): Promise<boolean> {
      errors = 0;
      const succeeded = await executor.execute(expandShorthands(source, parser));
      return succeeded && errors === 0;
    }
    return { ...executor, execute };
  };
}

/** Work that a cell left running may still print, or fail, once the sockets are closed. */
function printPlainlyAfterShutdown(): void {
  const { prototype } = requireAsTslab("./jupyter").ZmqServer;
  const { close } = prototype;
  const writers = [process.stdout, process.stderr].map((stream) => ({ stream, write: stream.write }));
  prototype.close = function (): void {
    for (const { stream, write } of writers) stream.write = write;
    close.call(this);
  };
}

/** On a thread of its own, so that a runner killed outright takes with it even a cell that never yields. */
function followParent(): void {
  const watch = `setInterval(() => {
    try { process.kill(${process.ppid}, 0); if (process.ppid === ${process.ppid}) return; } catch {}
    process.kill(${process.platform === "win32" ? process.pid : -process.pid}, "SIGKILL");
  }, 250);`;
  new Worker(watch, { eval: true }).unref();
}

/** More threads than cores would wait for each other. The file is opened before inputs are traced, as it is none. */
function shareCoresWithOthers(): void {
  const file = fs.openSync(path.join(path.dirname(configPath), KERNELS_NAME), "r");
  shareCores(() => fs.fstatSync(file).size || 1);
}

const start = (): void =>
  requireAsTslab("./main").startKernel({
    configPath,
    enableFindLocal: false,
    jsKernel: flags.includes("--js"),
  });

/** Leaves the inputs for the runner once the cells' work has ended. A new kernel follows, if it is wanted and can. */
function leaveInputsAndRestart(): void {
  const takeAccount = traceInputs();
  const leaveAccount = (mayRestart: boolean): boolean => {
    const [{ inputs, isClean }, file] = [takeAccount(), path.join(path.dirname(configPath), INPUTS_NAME)];
    const farewell: Farewell = { inputs, restarts: mayRestart && isClean };
    delete inputs?.files[configPath];
    fs.writeFileSync(`${file}.draft`, JSON.stringify(farewell));
    fs.renameSync(`${file}.draft`, file);
    return farewell.restarts;
  };
  const atExit = (): void => void leaveAccount(false);
  const folder = process.cwd();
  let mustRestart = false;
  const { prototype } = requireAsTslab("./jupyter").JupyterHandlerImpl;
  prototype.handleShutdown = ({ restart }: { restart: boolean }) => ({ restart: (mustRestart = restart) });
  process.on("exit", atExit).on("beforeExit", () => {
    if (!mustRestart) return;
    mustRestart = false;
    if (!leaveAccount(true)) return void process.off("exit", atExit);
    // tslab's, which would keep the last kernel's variables alive.
    for (const event of ["SIGINT", "uncaughtException", "unhandledRejection"])
      process.removeAllListeners(event);
    process.chdir(folder);
    start();
  });
}

if (isUnattended()) followParent();
if (isUnattended()) startQuickly(requireAsTslab);
// Someone in Jupyter may edit a module that their cells import, and expects them to see it.
stopWatching(isUnattended() ? ["watchDirectory", "watchFile"] : ["watchDirectory"]);
neverDropOutput();
bindAtOnce();
findTypesOnNodePath();
mendExecutor();
printPlainlyAfterShutdown();
if (isUnattended()) shareCoresWithOthers();
if (isUnattended()) leaveInputsAndRestart();
start();
