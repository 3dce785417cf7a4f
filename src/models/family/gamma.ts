// The weight of the anomalies: a number, or a multiple of the default that suits the parts.
import { type OptionRule, positive } from "../option-rules";
import type { Choice } from "./choices";
import type { Addition, Setup } from "./parts";
import { meanCopies, usualGamma } from "./setup";

export type Gamma = number | `${number}x`;

/** By embedding and norm, where the default is not the usual gamma. The paper's 0.002 on its synthetic case gives the first. */
const SHARES: Record<string, number> = { "hankel-tensor tnn": 0.6, "hankel-tensor truncated": 0.6 };

const weight = positive("G", "");
const multipleIn = (value: unknown): number => Number(/^(.+)x$/.exec(String(value))?.[1]);

const gamma: OptionRule<Gamma> = {
  ...weight,
  help: "weight of the anomalies; a larger one finds fewer. 2x is twice the default, and auto chooses",
  wanted: `${weight.wanted}, a multiple of the default such as 2x, or auto`,
  accepts: (value): value is Gamma => weight.accepts(value) || weight.accepts(multipleIn(value)),
  canBeAuto: true,
};

export const GAMMA = {
  /** Weight of the anomalies' l1 norm: a larger one finds fewer. "2x" is twice the default, and "auto" chooses. */
  gamma,
};

export function gammaOf(given: Gamma = "1x", choice: Choice, setup: Setup, addition?: Addition): number {
  if (typeof given === "number") return given;
  const { embedding, norm, solver } = choice;
  const usual = usualGamma(setup, SHARES[`${embedding.name} ${norm.name}`] ?? 1);
  // Algorithm 2 charges a cell of S once for each of its copies, and the stated objective only once.
  return (multipleIn(given) * usual * (solver.perCopy ? meanCopies(setup) : 1)) / (addition?.markup ?? 1);
}
