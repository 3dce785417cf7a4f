// How the kernel is started, by the runner and by Jupyter alike.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { systemReason } from "../io/system-error";
import { OutputError } from "../io/write/folder";
import type { Inputs } from "./inputs";
import { requirePeers } from "../peers";

export const KERNEL_TITLE = "TypeScript (htrpca)";

/** Beside its connection file, the runner's kernel leaves what the cells depended on. */
export const INPUTS_NAME = "inputs.json";
export interface Farewell {
  inputs?: Inputs;
  /** Whether its process has gone on to a new kernel. */
  restarts: boolean;
}
/** A file there has a byte for each of the runner's kernels, which share the cores. */
export const KERNELS_NAME = "kernels";

const PACKAGE_ROOT = path.join(__dirname, "..", "..");

export function kernelCommand(connectionFile: string): { argv: string[]; env: { NODE_PATH: string } } {
  // The folders that hold this package and its dependencies, so that a notebook in any folder can import them.
  const libraries = module.paths.filter((folder) => fs.existsSync(folder));
  return {
    argv: [process.execPath, path.join(PACKAGE_ROOT, "dist/notebook/kernel-main.js"), connectionFile],
    env: { NODE_PATH: [process.env.NODE_PATH ?? [], libraries].flat().join(path.delimiter) },
  };
}

/** https://docs.jupyter.org/en/latest/use/jupyter-directories.html#data-files */
function jupyterDataFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return path.join(os.homedir(), "Library", "Jupyter");
  if (process.platform === "win32" && APPDATA) return path.join(APPDATA, "jupyter");
  return path.join(XDG_DATA_HOME || path.join(os.homedir(), ".local", "share"), "jupyter");
}

/** Makes the kernel known to Jupyter and VS Code for this user, without Python. Returns its folder. */
export function registerKernel(): string {
  requirePeers();
  const folder = path.join(jupyterDataFolder(), "kernels", "htrpca");
  const spec = { ...kernelCommand("{connection_file}"), display_name: KERNEL_TITLE, language: "typescript" };
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, "kernel.json"), `${JSON.stringify(spec, null, 2)}\n`);
  } catch (error) {
    throw new OutputError(
      `cannot register the kernel in ${folder}: ${systemReason(error)}; set JUPYTER_DATA_DIR to another folder`,
    );
  }
  return folder;
}
