// A study's models, each at every combination of its options.
import path from "node:path";
import { systemReason } from "../../io/system-error";
import { type Choice, choicesOf, itemsOf, type Settings } from "./axes";
import { ENTRY_FIELDS } from "./check";
import { cellsOf } from "./columns";
import { digest, libraryFingerprint, moduleFingerprint } from "./fingerprint";
import type { Mistakes, Path } from "./mistakes";
import type { OwnModel, Study, StudyModel } from "../types";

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
  baseline: boolean;
  module?: string;
  own?: OwnModel;
  threads?: number;
}

function omit<Value>(record: Record<string, Value>, names: readonly string[]): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).filter(([name]) => !names.includes(name)));
}

function ownCode(
  { run, label = "", module }: StudyModel,
  place: Path,
  mistakes: Mistakes,
): string | undefined {
  // Closures of one text may differ in all that they capture, and only their labels tell them apart.
  if (module === undefined) return run && digest(String(run), label);
  try {
    return moduleFingerprint(module);
  } catch (error) {
    mistakes.add(
      [...place, "module"],
      `cannot read ${module}: ${systemReason(error)}; give a JavaScript file`,
    );
    return undefined;
  }
}

export function listVariants({ models, folder = "." }: Study, mistakes: Mistakes): Variant[] {
  const library = libraryFingerprint();
  return itemsOf(models, ["models"]).flatMap(([entry, place]) => {
    const { label, baseline = false, run: own, version } = entry;
    const module = entry.module === undefined ? undefined : path.resolve(folder, entry.module);
    const code = { library, own: ownCode({ ...entry, module }, place, mistakes), version };
    // Threads change no number, but where they are an axis the times are what is asked for.
    const unkeyed = Array.isArray(entry.threads) ? ["model"] : ["model", "threads"];
    return choicesOf(omit(entry, Object.keys(ENTRY_FIELDS)), place).map((choice): Variant => {
      const model = String(choice.shown.model);
      const cells = { model, label: label ?? model, ...cellsOf("model", omit(choice.shown, ["model"])) };
      const method = { model, options: omit(choice.values, unkeyed), code };
      return {
        method,
        cells,
        choice,
        baseline,
        module,
        own,
        threads: choice.values.threads as number | undefined,
      };
    });
  });
}
