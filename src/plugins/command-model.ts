// A user's model as a program in any language. docs/own-model.md gives what it reads and writes.
import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { InputError } from "../errors";
import { ModelError, type OwnModel, type OwnModelResult } from "../models/own-model";
import { toSeries } from "../series/convert";
import { readNpy } from "../io/read/formats/npy";
import type { NumericArray } from "../io/read/formats/axes";
import { bufferSource } from "../io/read/source";
import { systemReason } from "../io/system-error";
import { npyChunks } from "../io/write/npy";

/** So many characters from the end of what a failed program wrote to standard error are shown. */
const ERROR_TAIL = 4000;

export interface Command {
  /** The program and its first arguments. No shell sees them. */
  words: readonly string[];
  /** Where it runs. */
  folder: string;
}

/** Resolves when the program has ended well. On an abort it is killed, with whatever it started. */
function runProgram(
  { words, folder }: Command,
  args: string[],
  threads: number,
  signal?: AbortSignal,
): Promise<void> {
  // Each of several runs at once would otherwise take all cores.
  const env = { OMP_NUM_THREADS: String(threads), ...process.env };
  const grouped = process.platform !== "win32";
  const child = spawn(words[0], [...words.slice(1), ...args], {
    cwd: folder,
    env,
    detached: grouped,
    // Standard output is kept for results.
    stdio: ["ignore", 2, "pipe"],
  });
  let said = "";
  child.stderr!.setEncoding("utf8").on("data", (text: string) => (said = (said + text).slice(-ERROR_TAIL)));
  const kill = (): void => {
    try {
      if (child.pid) process.kill(grouped ? -child.pid : child.pid, "SIGKILL");
    } catch {
      // It has ended already.
    }
  };
  signal?.addEventListener("abort", kill);
  return new Promise<void>((resolve, reject) => {
    child.on("error", (error) =>
      reject(new InputError(`${words[0]} cannot be started: ${systemReason(error)}`)),
    );
    // What it left running would hold the pipe open.
    child.on("exit", kill).on("close", (code, killedBy) => {
      if (code === 0) return resolve(void process.stderr.write(said));
      const ending = killedBy ? `by ${killedBy}` : `with exit code ${code}`;
      reject(new InputError(`it ended ${ending}\n${said}`.trimEnd()));
    });
  }).finally(() => signal?.removeEventListener("abort", kill));
}

async function readPart(folder: string, name: string): Promise<Float64Array[] | undefined> {
  const file = path.join(folder, name);
  if (!fs.existsSync(file)) return undefined;
  const context = { name: `its ${name}`, options: {}, notes: [], warnings: [] };
  const { shape, isColumnMajor, at } = (await readNpy(
    bufferSource(fs.readFileSync(file)),
    context,
  )) as NumericArray;
  if (shape.length !== 2)
    throw new InputError(`its ${name} has the shape (${shape.join(", ")}); save sensors x steps`);
  const [rows, columns] = shape;
  return Array.from({ length: rows }, (_, row) =>
    new Float64Array(columns).map((_, column) =>
      at(isColumnMajor ? column * rows + row : row * columns + column),
    ),
  );
}

async function readResult(folder: string): Promise<OwnModelResult> {
  const lowRank = await readPart(folder, "low-rank.npy");
  if (!lowRank)
    throw new InputError("it wrote no low-rank.npy; save L in the folder that is its last argument");
  const record = path.join(folder, "result.json");
  let told: Partial<OwnModelResult> | null = null;
  try {
    if (fs.existsSync(record)) told = JSON.parse(fs.readFileSync(record, "utf8"));
  } catch (error) {
    throw new InputError(`its result.json is not JSON: ${(error as Error).message}`);
  }
  const [sparse, score] = [await readPart(folder, "sparse.npy"), await readPart(folder, "score.npy")];
  return { lowRank, sparse, score, iterations: told?.iterations, converged: told?.converged };
}

/** What is unknown is null, so that every key is always there. */
const asJson = (_: string, value: unknown): unknown =>
  value instanceof Float64Array ? Array.from(value) : (value ?? null);

export function commandModel(name: string, command: Command): OwnModel {
  return async (data, options, { signal, ...context }) => {
    signal?.throwIfAborted();
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-model-"));
    const tidy = (): void => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    try {
      const [input, settings] = ["data.npy", "options.json"].map((file) => path.join(folder, file));
      for (const chunk of npyChunks(toSeries(data))) fs.appendFileSync(input, chunk);
      fs.writeFileSync(settings, JSON.stringify({ options, ...context }, asJson));
      const running = runProgram(command, [input, settings, folder], context.threads, signal);
      // At once, as the process may be about to end.
      signal?.addEventListener("abort", tidy);
      await running;
      return await readResult(folder);
    } catch (error) {
      throw error instanceof InputError
        ? new ModelError(`the model ${name} failed: ${error.message}`)
        : error;
    } finally {
      signal?.removeEventListener("abort", tidy);
      tidy();
    }
  };
}
