// `--model ./mine.js`: a user's model by the name of its file.
import fs from "node:fs";
import path from "node:path";
import { InputError } from "../errors";
import { named, type OwnModel } from "../models/own-model";
import { systemReason } from "../io/system-error";

const INTERPRETERS: Record<string, string> = {
  ".py": process.env.PYTHON ?? "python3",
  ".r": "Rscript",
  ".jl": "julia",
};

/** A built-in model's name or a function stays as it is, and a file's path becomes its model. */
export async function resolveModel(file?: string | OwnModel): Promise<string | OwnModel | undefined> {
  if (typeof file !== "string" || !/[./\\]/.test(file)) return file;
  try {
    fs.accessSync(file, fs.constants.R_OK);
  } catch (error) {
    throw new InputError(`cannot read the model ${file}: ${systemReason(error)}; give the path of its file`);
  }
  const name = path.basename(file);
  if (/\.[cm]?[jt]s$/.test(file))
    return named(
      name,
      await (require("./module-model") as typeof import("./module-model")).importModel(file),
    );
  const { commandModel } = require("./command-model") as typeof import("./command-model");
  const words = [INTERPRETERS[path.extname(file).toLowerCase()] ?? [], path.resolve(file)].flat();
  return Object.assign(named(name, commandModel(name, { words, folder: "." })), { runsProgram: true });
}
