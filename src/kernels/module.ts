// The kernels are built twice: with fused multiply-add, which is faster, and without, which runs anywhere.
import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The same folder whether this file runs from src or from dist. */
export const BUILT = join(__dirname, "..", "..", "dist", "kernels");

const RELAXED_SIMD = "experimental-wasm-relaxed-simd";

function compileKernels(name: "kernels" | "fused"): WebAssembly.Module {
  const bytes = readFileSync(join(BUILT, `${name}.wasm`));
  if (
    name === "kernels" ||
    Number.parseInt(process.versions.node) > 20 ||
    process.execArgv.includes(`--${RELAXED_SIMD}`)
  )
    return new WebAssembly.Module(bytes);
  // Node 20 has these instructions behind a flag. A module keeps what it was compiled with, so the flag goes off again.
  const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
  setFlagsFromString(`--${RELAXED_SIMD}`);
  try {
    return new WebAssembly.Module(bytes);
  } finally {
    setFlagsFromString(`--no-${RELAXED_SIMD}`);
  }
}

/** Drafts of the standard ordered the operands otherwise, so the instructions are tried before they are trusted. */
function fusedKernels(memory: WebAssembly.Memory): WebAssembly.Module | undefined {
  try {
    const fused = compileKernels("fused");
    const { exports } = new WebAssembly.Instance(fused, { env: { memory } });
    return (exports.fusesRightly as (...terms: number[]) => number)(2, 3, 7) ? fused : undefined;
  } catch {
    return undefined;
  }
}

let compiled: WebAssembly.Module | undefined;

/** HTRPCA_FMA=0 chooses the build that gives the same last bits on every processor. `memory` is for the trial. */
export function kernelModule(memory: WebAssembly.Memory): WebAssembly.Module {
  return (compiled ??= (process.env.HTRPCA_FMA !== "0" && fusedKernels(memory)) || compileKernels("kernels"));
}
