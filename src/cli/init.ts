import fs from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { InputError } from "../errors";
import { projectFiles } from "../io/write/project-files";
import { systemReason } from "../io/system-error";
import { listed } from "../words";
import { OutputError } from "../io/write/folder";

/** A folder that has these of its own keeps them, and the project works without ours. */
const OPTIONAL = [".gitignore", "README.md"];

export function addCommand(program: Command): void {
  program
    .command("init")
    .description("make a project with a notebook, a study and a model of your own, on synthetic data")
    .argument("<DIR>", "its folder; nothing in it is overwritten")
    .action(init);
}

function isTaken(file: string): boolean {
  try {
    return fs.lstatSync(file) !== undefined;
  } catch {
    return false;
  }
}

function init(folder: string): void {
  if (folder === "") throw new InputError("the folder's name is empty; give one, or . for this folder");
  const files = Object.entries(projectFiles()).filter(
    ([name]) => !(OPTIONAL.includes(name) && isTaken(path.join(folder, name))),
  );
  const taken = files.map(([name]) => name).filter((name) => isTaken(path.join(folder, name)));
  if (taken.length > 0)
    throw new InputError(`${folder} has ${listed(taken)} already, so nothing was written; give a new folder`);

  const made: string[] = [];
  try {
    for (const [name, chunks] of files) {
      const file = path.join(folder, name);
      made.push(...[fs.mkdirSync(path.dirname(file), { recursive: true }) ?? []].flat());
      fs.writeFileSync(file, "", { flag: "wx" });
      made.push(file);
      for (const chunk of chunks) fs.appendFileSync(file, chunk);
    }
  } catch (error) {
    for (const each of made.reverse()) fs.rmSync(each, { recursive: true, force: true });
    throw new OutputError(
      `cannot make a project in ${folder}: ${systemReason(error)}; choose another folder`,
    );
  }
  const target = folder.startsWith("-") ? `./${folder}` : folder;
  // Windows' shells take only double quotes, and its PowerShell 5 has no &&.
  const isWindows = process.platform === "win32";
  const inQuotes = isWindows ? `"${target}"` : `'${target.replaceAll("'", "'\\''")}'`;
  const word = /^[\w./-]+$/.test(target) ? target : inQuotes;
  const enter = path.resolve(folder) === process.cwd() ? [] : [`cd ${word}`];
  const next = [...enter, "npm install", "npm start"].join(isWindows ? "\n  " : " && ");
  process.stdout.write(`Made a project in ${folder}, on synthetic data. Next:\n\n  ${next}\n`);
}
