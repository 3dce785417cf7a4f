// Times whole commands, each in a process of its own.
import { spawnSync } from "node:child_process";
import {
  closeSync,
  cpSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  symlinkSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { BESIDE, ROOT } from "./support";

export interface Timing {
  /** Seconds from start to exit, and those spent solving. */
  whole: number;
  solver: number;
  iterations: number;
  /** Peak resident memory. */
  megabytes: number;
}

/** The paper's settings for its synthetic case. */
export const PAPER = ["--tau", "80", "--gamma", "0.002", "--rho", "5e-5"];
export const BY_COLUMNS = ["--time-axis", "columns"];

export const ratio = (value: number): string => `${value.toFixed(value < 5 ? 2 : 1)}x`;

const REFERENCE = process.env.HTRPCA_REFERENCE ?? join(BESIDE, "reference", "literal.py");
export const FAMILY = join(dirname(REFERENCE), "family.py");
const PYTHON = process.env.PYTHON ?? (existsSync("/usr/bin/python3") ? "/usr/bin/python3" : "python3");

const PEAK_MEMORY = join(__dirname, "peak-memory.js");

/** Runs the script named after it, and then prints its peak memory in kB. */
const PYTHON_WRAPPER = [
  "import resource, runpy, sys",
  "sys.argv.pop(0)",
  "runpy.run_path(sys.argv[0], run_name='__main__')",
  "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (1024 if sys.platform == 'darwin' else 1))",
].join("; ");

export type Usage = Pick<Timing, "whole" | "megabytes"> & { lines: string[] };

/** `input` is a file for its standard input. */
function timed(program: string, args: string[], input?: string): Usage {
  // These two would pin OpenBLAS to slower kernels than it picks for itself.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const stdin = input === undefined ? "ignore" : openSync(input, "r");
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    env,
    stdio: [stdin, "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const whole = (performance.now() - start) / 1000;
  if (stdin !== "ignore") closeSync(stdin);
  if (status !== 0) throw new Error(`${program} failed: ${stderr}`);
  const lines = stdout.trim().split("\n");
  return { whole, megabytes: Number(lines.at(-1)) / 1024, lines };
}

export const timeScript = (args: string[], input?: string): Usage =>
  timed(process.execPath, ["--require", PEAK_MEMORY, ...args], input);

export const timeCommand = (words: string[], root = ROOT, input?: string): Usage =>
  timeScript([join(root, "bin", "htrpca.js"), ...words], input);

/** The run of median time among `repeats`. */
export function timeDetect(input: string, out: string, flags: string[], repeats = 1, root = ROOT): Timing {
  const runs = Array.from({ length: repeats }, () => {
    const { whole, megabytes } = timeCommand(["detect", input, "--out", out, ...flags], root);
    const { seconds, iterations } = JSON.parse(readFileSync(join(out, "run.json"), "utf8"));
    return { whole, megabytes, solver: seconds, iterations };
  });
  return runs.sort((first, second) => first.whole - second.whole)[Math.floor(repeats / 2)];
}

/** A copy of a built checkout with nothing in `out`, which shares its installed packages. */
export function copyCheckout(root: string, copy: string): void {
  mkdirSync(join(copy, "node_modules"), { recursive: true });
  for (const name of readdirSync(root).filter((name) => ![".git", "node_modules", "out"].includes(name)))
    cpSync(join(root, name), join(copy, name), { recursive: true });
  for (const name of readdirSync(join(root, "node_modules")))
    symlinkSync(
      name === "htrpca" ? copy : resolve(root, "node_modules", name),
      join(copy, "node_modules", name),
    );
}

/** The seconds of `npm start` in a checkout, with no public data. */
export function timeStart(root: string): number {
  const env = { ...process.env, HTRPCA_DATA: join(root, "no-data") };
  const start = performance.now();
  const { status, stderr } = spawnSync("npm", ["start"], { cwd: root, env, encoding: "utf8" });
  if (status !== 0) throw new Error(`npm start failed in ${root}: ${stderr}`);
  return (performance.now() - start) / 1000;
}

export const hasPandas = (): boolean => spawnSync(PYTHON, ["-c", "import pandas"]).status === 0;

export const timePython = (script: string, ...args: string[]): Usage =>
  timed(PYTHON, ["-B", "-c", PYTHON_WRAPPER, script, ...args]);

export function hasReference(script = REFERENCE): boolean {
  return existsSync(script) && spawnSync(PYTHON, ["-c", "import numpy"]).status === 0;
}

export function timeReference(input: string, out: string, flags: string[], script = REFERENCE): Timing {
  const { whole, megabytes, lines } = timePython(script, input, "--out", out, ...flags);
  const { seconds, iterations } = JSON.parse(lines[0]);
  return { whole, megabytes, solver: seconds, iterations };
}
