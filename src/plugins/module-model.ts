// A user's model in a file of JavaScript or TypeScript.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../errors";
import { ModelError, type OwnModel, thrownBy } from "../models/own-model";
import { systemReason } from "../io/system-error";

/** Node 20 reads no TypeScript, nor a .js file whose kind of module is not its package's. */
function transpile(file: string): Promise<unknown> {
  const { createJiti } = require("jiti") as typeof import("jiti");
  return Promise.resolve(createJiti(file, { fsCache: false, sourceMaps: false }).import(file));
}

function needsTranspiling(file: string, text: string): boolean {
  return (
    /\.[cm]?ts$/.test(file) ||
    (file.endsWith(".js") && /^(export|import)[ {]/m.test(text) && !isInModulePackage(file))
  );
}

function isInModulePackage(file: string): boolean {
  for (let folder = path.dirname(file); ; folder = path.dirname(folder)) {
    const manifest = path.join(folder, "package.json");
    if (fs.existsSync(manifest)) return /"type"\s*:\s*"module"/.test(fs.readFileSync(manifest, "utf8"));
    if (folder === path.dirname(folder)) return false;
  }
}

/** The file's default export. */
export async function importModel(given: string): Promise<OwnModel> {
  const [file, name] = [path.resolve(given), path.basename(given)];
  let text: string;
  try {
    text = fs.readFileSync(file, "utf8");
  } catch (error) {
    throw new InputError(`cannot read the model ${given}: ${systemReason(error)}; give the path of its file`);
  }
  const loading = needsTranspiling(file, text) ? transpile(file) : import(pathToFileURL(file).href);
  const loaded = await loading.catch((thrown: unknown) =>
    Promise.reject(thrownBy(name, "cannot be loaded", thrown)),
  );
  // A default export compiled to CommonJS lies one level deeper.
  const model = [loaded, loaded?.default, loaded?.default?.default].findLast(
    (each) => typeof each === "function",
  );
  if (model) return model;
  throw new ModelError(
    `${given} exports no function; write module.exports = (data, options) => ({ lowRank }), or export default`,
  );
}
