// How a model declares an option. Its flag, its type and the checks on study files all follow from the rule.

export interface OptionRule<Value = unknown> {
  /** A function has no flag. */
  kind: "integer" | "number" | "word" | "function";
  /** Stands for the value in the command's help. */
  placeholder: string;
  help: string;
  /** Completes "give ...". */
  wanted: string;
  accepts(value: unknown): value is Value;
  /** Whether "auto" may be given too. The driver then chooses, and the model gets the value. */
  canBeAuto?: boolean;
}

export type OptionRules = Record<string, OptionRule>;

/** What may be given under these rules. */
export type Given<Rules> = {
  [Name in keyof Rules]?: Rules[Name] extends OptionRule<infer Value> ? Value : never;
};

export function count(placeholder: string, help: string, least = 1): OptionRule<number> {
  const accepts = (value: unknown): value is number =>
    Number.isSafeInteger(value) && (value as number) >= least;
  return { kind: "integer", placeholder, help, wanted: `a whole number, ${least} or more`, accepts };
}

export function atLeast(least: number, placeholder: string, help: string): OptionRule<number> {
  const accepts = (value: unknown): value is number => Number.isFinite(value) && (value as number) >= least;
  return { kind: "number", placeholder, help, wanted: `a finite number, ${least} or more`, accepts };
}

export function positive(placeholder: string, help: string): OptionRule<number> {
  const accepts = (value: unknown): value is number => Number.isFinite(value) && (value as number) > 0;
  return { kind: "number", placeholder, help, wanted: "a finite number above 0", accepts };
}

export function oneOf<const Word extends string>(
  words: readonly Word[],
  help: string,
  placeholder = words.join("|"),
): OptionRule<Word> {
  const accepts = (value: unknown): value is Word => words.includes(value as Word);
  return { kind: "word", placeholder, help, wanted: `one of ${words.join(", ")}`, accepts };
}

/** The driver gives a model with this option the period, unless the user has chosen. */
export const WINDOW = {
  /** Length of the Hankel window in steps, usually the period. */
  tau: { ...count("N", "length of the window in steps, usually the period; auto chooses"), canBeAuto: true },
};

/** For a model that iterates. */
export const STOPPING = {
  /** The run has converged once its residual is under this. */
  tol: positive("T", "stop once the residual is under this"),
  maxIterations: count("K", "stop after this many iterations"),
};

/** A value as the user would have typed it. */
export function quote(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value) : Array.isArray(value) ? "a list" : String(value);
}
