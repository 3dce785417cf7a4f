// A study's models, each at every combination of its options.
import fs from "node:fs";
import path from "node:path";
import type { Command } from "../../plugins/command-model";
import { systemReason } from "../../io/system-error";
import { type Choice, choicesOf, distinct, itemsOf, omit, type Settings } from "./axes";
import { cellsOf } from "./columns";
import { splitDetection, withDatesJoined } from "./detection";
import { digest, libraryFingerprint } from "./fingerprint";
import type { Mistakes, Path } from "./mistakes";
import { commandCode, moduleCode, type OwnCode } from "./own-code";
import type { Scope } from "../run/folder-state";
import type { OwnModel, Study } from "../types";

/** The fields of a model's entry that are neither options nor axes. */
const ENTRY_FIELDS = ["label", "baseline", "run", "module", "version"];

/** `command` is a field too, except beside `run` or `module`, whose model it may be an option of. */
export function commandOf({ command, run, module }: Record<string, unknown>): unknown {
  return run === undefined && module === undefined ? command : undefined;
}

/** What decides a run's numbers besides its data. */
export interface Method {
  model: string;
  options: Settings;
  code: { library: string; own?: string; version?: string | number };
}

export interface Variant {
  method: Method;
  /** Its part of a row: model, label and options. */
  cells: Settings;
  choice: Choice;
  /** The settings of its entry that are for the detection, and not for the model. */
  detection: Settings;
  baseline: boolean;
  module?: string;
  command?: Command;
  /** Of a module or a command. */
  scope?: Scope;
  own?: OwnModel;
  threads?: number;
  /** In seconds. */
  timeout?: number;
}

function checkedModule(module: string, folder: string, place: Path, mistakes: Mistakes): OwnCode | undefined {
  try {
    const code = moduleCode(module);
    return { ...code, folders: [fs.realpathSync(folder), ...code.folders] };
  } catch (error) {
    mistakes.add(
      [...place, "module"],
      `cannot read ${module}: ${systemReason(error)}; give a JavaScript or TypeScript file`,
    );
    return undefined;
  }
}

function checkedCommand(command: Command, place: Path, mistakes: Mistakes): OwnCode | undefined {
  try {
    // A script that is absent would fail every run alike.
    for (const script of command.words
      .filter((word) => /^[^-\s]\S*\.(py|r|jl|m|sh|[cm]?js)$/i.test(word))
      .slice(0, 1))
      if (script !== command.words[0]) fs.accessSync(path.resolve(command.folder, script));
    return commandCode(command);
  } catch (error) {
    const { path: file } = error as NodeJS.ErrnoException;
    mistakes.add(
      [...place, "command"],
      `cannot read ${file}: ${systemReason(error)}; paths start at the study's folder`,
    );
    return undefined;
  }
}

/** `skipped` are the study's own files, which are no part of a model. */
export function listVariants(
  { models, folder = "." }: Study,
  skipped: string[],
  mistakes: Mistakes,
): Variant[] {
  const library = libraryFingerprint();
  return itemsOf(models, ["models"]).flatMap(([entry, place]) => {
    const { label, baseline = false, run: own, version } = entry;
    const module = entry.module === undefined ? undefined : path.resolve(folder, entry.module);
    const words = (commandOf(entry) as unknown[] | undefined)?.map(String);
    const command = words && { words, folder: path.resolve(folder) };
    const inFiles = command
      ? checkedCommand(command, place, mistakes)
      : module === undefined
        ? undefined
        : checkedModule(module, folder, place, mistakes);
    const scope = inFiles && { folders: distinct(inFiles.folders), skipped };
    // Closures of one text may differ in all that they capture, and only their labels tell them apart.
    const ownDigest = inFiles?.digest ?? (own && digest(String(own), label ?? ""));
    const code = { library, own: ownDigest, version };
    // Threads change no number, but where they are an axis the times are what is asked for.
    const unkeyed = Array.isArray(entry.threads) ? ["model"] : ["model", "threads"];
    // A function or a module gets every key of its entry as an option, this one too.
    if (!own && !module) unkeyed.push("timeout");
    const fields = [...ENTRY_FIELDS, ...(command ? ["command"] : [])];
    const isOwn = (own ?? module ?? command) !== undefined;
    return choicesOf(omit(isOwn ? entry : withDatesJoined(entry), fields), place).map((choice): Variant => {
      const model = String(choice.shown.model);
      const cells = { model, label: label ?? model, ...cellsOf("model", omit(choice.shown, ["model"])) };
      const [detection, options] = splitDetection(omit(choice.values, unkeyed), isOwn);
      return {
        method: { model, options, code },
        detection,
        cells,
        choice,
        baseline,
        module,
        command,
        scope,
        own,
        timeout: Number(choice.values.timeout) > 0 ? Number(choice.values.timeout) : undefined,
        threads: choice.values.threads as number | undefined,
      };
    });
  });
}
