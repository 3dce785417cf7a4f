import fs from "node:fs";
import path from "node:path";
import { InputError } from "../../errors";
import { systemReason } from "../system-error";
import { STAGING_PREFIX } from "./folder";

/** Refuses a folder that could not take files of these names, or where one of them is an input. Leaves no trace. */
export function checkFolder(folder: string, names: readonly string[], ...inputs: string[]): void {
  if (folder === "") throw new InputError("`out` is empty; give a folder, or . for this one");
  const refuse = (reason: string): never => {
    throw new InputError(`cannot write results to ${folder}: ${reason}; choose another \`out\``);
  };
  const identities = inputs.flatMap((input) => identity(input) ?? []);
  try {
    rehearse(path.resolve(folder));
    for (const file of names.map((name) => path.join(folder, name))) {
      if (fs.lstatSync(file, { throwIfNoEntry: false })?.isDirectory()) refuse(`${file} is a folder`);
      if (identities.includes(identity(file) ?? "")) refuse(`${file} is the input`);
    }
  } catch (error) {
    refuse(systemReason(error));
  }
}

/** Makes the missing folders and a file inside a scratch folder: permission bits miss read-only and full disks. */
function rehearse(folder: string): void {
  let existing = folder;
  while (!fs.lstatSync(existing, { throwIfNoEntry: false }) && existing !== path.dirname(existing)) {
    existing = path.dirname(existing);
  }
  const scratch = fs.mkdtempSync(path.join(existing, STAGING_PREFIX));
  try {
    const standIn = path.join(scratch, path.relative(existing, folder));
    fs.mkdirSync(standIn, { recursive: true });
    fs.writeFileSync(path.join(standIn, "trial"), "\n");
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** The same for every path to one file, through links too; undefined where there is no file. */
function identity(file: string): string | undefined {
  try {
    const { dev, ino } = fs.statSync(file, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}
