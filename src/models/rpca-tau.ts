// RPCA-tau, as the paper's baselines state it: low rank, with few changes from one period to the next.
import { DIFFERENCE_OPTIONS, startDifferenceAdmm } from "./baselines/difference-admm";
import type { Model } from "./model";
import { WINDOW } from "./option-rules";
import { prmf } from "./prmf";

const OPTIONS = { ...WINDOW, ...DIFFERENCE_OPTIONS };

export const rpcaTau: Model<typeof OPTIONS> = {
  name: "rpca-tau",
  options: OPTIONS,
  forGaps: prmf.name,
  async start(problem) {
    const tau = problem.options.tau!;
    const solver = await startDifferenceAdmm(problem, tau);
    return { ...solver, options: { tau, ...solver.options } };
  },
};
