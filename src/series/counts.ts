// The noise of a count grows with its size. After Anscombe's square root it is about even.
import type { Series } from "./series";

export type CountsChoice = "auto" | "yes" | "no";

/** Whether every observation is a whole number, 0 or more. */
export function holdsCounts({ values }: Series): boolean {
  for (let cell = 0; cell < values.length; cell++)
    if (values[cell] < 0 || Math.floor(values[cell]) < values[cell]) return false;
  return true;
}

export function takesAsCounts(series: Series, choice: CountsChoice = "auto"): boolean {
  return choice === "auto" ? holdsCounts(series) : choice === "yes";
}

/** A Poisson count has a noise of about 1 on this scale. */
export function countRoot(count: number): number {
  return 2 * Math.sqrt((count < 0 ? 0 : count) + 3 / 8);
}

export function countOfRoot(root: number): number {
  return Math.max((Math.max(root, 0) / 2) ** 2 - 3 / 8, 0);
}

/** By how much one more raises the root. */
export function rootOfOneMore(root: number): number {
  return 4 / (Math.sqrt(root * root + 4) + root);
}
