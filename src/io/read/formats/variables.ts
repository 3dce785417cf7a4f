// The named arrays and tables inside a file, and the choice among them.
import { InputError } from "../../../errors";
import { requireCells } from "../limits";
import type { ReadContext } from "../options";
import type { Table } from "../table/table";
import { listed, quoted } from "../../../words";
import { type NumericArray, planAxes } from "./axes";

/** Nothing of a variable is unpacked before it is chosen. */
interface Loadable extends Pick<NumericArray, "shape" | "dimensions"> {
  readonly name: string;
  readonly isTable?: boolean;
  /** It labels other variables, so it is read only if asked for. */
  readonly isCoordinate?: boolean;
  load(context: ReadContext): NumericArray | Table;
}

interface Unusable {
  readonly name: string;
  /** Follows the variable's name in a message, and ends in the fix. */
  readonly problem: string;
}

export type Variable = Loadable | Unusable;

export const sizeOf = (shape: readonly number[]): number => shape.reduce((size, length) => size * length, 1);

const describe = (variable: Variable): string =>
  quoted(variable.name) + ("shape" in variable ? ` (${variable.shape.join(" x ") || "one number"})` : "");

function choose(variables: readonly Variable[], { name, options, notes }: ReadContext): Variable {
  const all = listed(variables.map(describe), 20);
  if (variables.length === 0)
    throw new InputError(`${name} holds no arrays; give a file with a matrix of numbers`);
  if (options.variable !== undefined) {
    const wanted = options.variable.replace(/^\/|\.npy$/g, "");
    const found = variables.find((variable) => variable.name === wanted);
    if (found) return found;
    throw new InputError(
      `\`variable\` is ${quoted(options.variable)}, but ${name} has no such thing; choose among ${all}`,
    );
  }
  // Vectors beside a matrix are its times or ids, and single numbers are settings.
  const withAxes = (least: number): Variable[] =>
    variables.filter(
      (variable) =>
        "shape" in variable &&
        !variable.isCoordinate &&
        variable.shape.filter((length) => length > 1).length >= least,
    );
  const candidates = [withAxes(2), withAxes(1)].find(({ length }) => length > 0) ?? variables.slice(0, 1);
  if (candidates.length > 1) throw new InputError(`${name} holds ${all}; choose one with \`variable\``);
  const others = variables.length > 1 ? `; \`variable\` chooses among ${all}` : "";
  if (candidates[0].name !== "") notes.push(`The variable is ${quoted(candidates[0].name)}${others}.`);
  return candidates[0];
}

/** The one that was asked for or stands out, if it is numbers and within the limits. */
export function chooseVariable(variables: readonly Variable[], context: ReadContext): Loadable {
  const variable = choose(variables, context);
  const what = variable.name === "" ? context.name : `${quoted(variable.name)} in ${context.name}`;
  if ("problem" in variable) throw new InputError(`${what} ${variable.problem}`);
  const cells = sizeOf(variable.shape);
  if (cells === 0) throw new InputError(`${what} is empty; give at least one sensor and one step`);
  requireCells(cells, `${what}, at ${variable.shape.join(" x ")}, has`);
  if (!variable.isTable) planAxes(variable, context);
  return variable;
}

export const PICKLED =
  "is pickled, and unpickling could run code; save it as plain numbers, with astype(float)";
export const COMPLEX = "holds complex numbers; save their real part or their size";
export const NOT_NUMBERS =
  "is not an array of numbers; save the values as a plain matrix, or choose another `variable`";
