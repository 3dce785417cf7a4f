import { InputError } from "../errors";
import { PARTS } from "./stable/parts";
import type { ModelOptions } from "./types";

export type OptionName = keyof ModelOptions | "threads";

export interface OptionRule {
  kind: "integer" | "number" | "word";
  /** Stands for the value in the command's help. */
  placeholder: string;
  help: string;
  /** Completes "give ...". */
  wanted: string;
  accepts(value: unknown): boolean;
}

function count(placeholder: string, help: string, least = 1): OptionRule {
  const accepts = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= least;
  return { kind: "integer", placeholder, help, wanted: `a whole number, ${least} or more`, accepts };
}

function atLeast(least: number, placeholder: string, help: string): OptionRule {
  const accepts = (value: unknown): boolean => Number.isFinite(value) && (value as number) >= least;
  return { kind: "number", placeholder, help, wanted: `a finite number, ${least} or more`, accepts };
}

function positive(placeholder: string, help: string): OptionRule {
  const accepts = (value: unknown): boolean => Number.isFinite(value) && (value as number) > 0;
  return { kind: "number", placeholder, help, wanted: "a finite number above 0", accepts };
}

function oneOf(words: readonly string[], help: string): OptionRule {
  const accepts = (value: unknown): boolean => words.includes(value as string);
  return { kind: "word", placeholder: words.join("|"), help, wanted: `one of ${words.join(", ")}`, accepts };
}

/** Every option of every model. The command's flags and the checks on study files come from here. */
export const OPTIONS: Record<OptionName, OptionRule> = {
  tau: count("N", "length of the window in steps, usually the period"),
  gamma: positive("G", "weight of the anomalies; a larger one finds fewer"),
  rho: positive("R", "first ADMM penalty"),
  rhoMax: positive("R", "cap on the penalty"),
  beta: atLeast(1, "B", "growth of the penalty in each iteration"),
  tol: positive("T", "stop once the residual is under this"),
  maxIterations: count("K", "stop after this many iterations"),
  rank: count("N", "rank of the factors"),
  lambda1: positive("L", "weight of the anomalies"),
  lambda2: atLeast(0, "L", "weight of the differences along time"),
  lambda: positive("L", "ridge penalty on both factors"),
  seed: count("N", "seed of the random start", 0),
  counts: oneOf(["auto", "yes", "no"], "whether the values are counts, whose noise grows with their size"),
  without: { ...oneOf(PARTS, "a part of ht-stable to switch off, for ablations"), placeholder: "PART" },
  threads: count("N", "the most threads to use (default: all cores)"),
};

/** A value as the user would have typed it. */
export function quote(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value) : Array.isArray(value) ? "a list" : String(value);
}

/** Refuses an option that the model does not take, and a value that no data could make right. */
export function checkOptions(model: { name: string; options: readonly string[] }, options: object): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (name !== "threads" && !model.options.includes(name)) {
      const taken = model.options.map((option) => `\`${option}\``).join(", ");
      throw new InputError(
        `${model.name} does not take \`${name}\` (given ${quote(value)}); leave it out. It takes ${taken}`,
      );
    }
    const rule = OPTIONS[name as OptionName];
    if (!rule.accepts(value)) throw new InputError(`\`${name}\` is ${quote(value)}; give ${rule.wanted}`);
  }
}
