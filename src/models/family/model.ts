// Models that are the one loop with some of its parts chosen.
import type { Model } from "../model";
import { type Given, WINDOW } from "../option-rules";
import { ALGORITHM_OPTIONS, startAdmm } from "./admm";
import { CHOICES, choose, optionsOf } from "./choices";

const FIXED_OPTIONS = { ...WINDOW, ...ALGORITHM_OPTIONS };
const OPEN_OPTIONS = { ...FIXED_OPTIONS, ...CHOICES };

/** Its user chooses the parts. */
export function openModel(name: string): Model<typeof OPEN_OPTIONS> {
  return {
    name,
    options: OPEN_OPTIONS,
    check: choose,
    async start(problem) {
      const [choice, tau] = [choose(problem.options), problem.options.tau!];
      const solver = await startAdmm(problem, choice, tau);
      return { ...solver, options: { tau, ...solver.options, ...optionsOf(choice, problem.options) } };
    },
  };
}

export function fixedModel(name: string, parts: Given<typeof CHOICES>): Model<typeof FIXED_OPTIONS> {
  return {
    name,
    options: FIXED_OPTIONS,
    async start(problem) {
      const solver = await startAdmm(problem, choose(parts), problem.options.tau!);
      return { ...solver, options: { tau: problem.options.tau, ...solver.options } };
    },
  };
}
