// RPCA-tau, as the paper's baselines state it: low rank, with few changes from one period to the next.
import { DIFFERENCE_OPTIONS, startDifferenceAdmm } from "./baselines/difference-admm";
import type { Model } from "./model";
import { prmf } from "./prmf";

export const rpcaTau: Model = {
  name: "rpca-tau",
  options: ["tau", ...DIFFERENCE_OPTIONS],
  forGaps: prmf.name,
  async start(problem) {
    const tau = problem.options.tau!;
    const solver = await startDifferenceAdmm(problem, tau);
    return { ...solver, options: { tau, ...solver.options } };
  },
};
