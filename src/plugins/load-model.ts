// `--model ./mine.js`: a user's model by the name of its file.
import fs from "node:fs";
import path from "node:path";
import { InputError } from "../errors";
import { named, type OwnModel } from "../models/own-model";
import { systemReason } from "../io/system-error";

// On Windows, python3 is mostly a stub that opens the Store.
export const PYTHON = process.env.PYTHON || (process.platform === "win32" ? "python" : "python3");

const INTERPRETERS: Record<string, string> = {
  ".py": PYTHON,
  ".r": "Rscript",
  ".jl": "julia",
};

/** How a study would give the model in a file. Undefined for what is no path, such as a built-in model's name. */
export function modelInFile(file: string): { module: string } | { command: string[] } | undefined {
  if (!/[./\\]/.test(file)) return undefined;
  try {
    fs.accessSync(file, fs.constants.R_OK);
  } catch (error) {
    throw new InputError(`cannot read the model ${file}: ${systemReason(error)}; give the path of its file`);
  }
  if (/\.[cm]?[jt]s$/.test(file)) return { module: file };
  return { command: [INTERPRETERS[path.extname(file).toLowerCase()] ?? [], path.resolve(file)].flat() };
}

/** A built-in model's name or a function stays as it is, and a file's path becomes its model. */
export async function resolveModel(file?: string | OwnModel): Promise<string | OwnModel | undefined> {
  const found = typeof file === "string" && modelInFile(file);
  if (!found) return file;
  const name = path.basename(file);
  if ("module" in found)
    return named(
      name,
      await (require("./module-model") as typeof import("./module-model")).importModel(file),
    );
  const { commandModel } = require("./command-model") as typeof import("./command-model");
  return Object.assign(named(name, commandModel(name, { words: found.command, folder: "." })), {
    runsProgram: true,
  });
}
