// RPCA-TV, as the paper's baselines state it: low rank, with few changes from one step to the next.
import { DIFFERENCE_OPTIONS, startDifferenceAdmm } from "./baselines/difference-admm";
import type { Model } from "./model";
import { prmf } from "./prmf";

export const rpcaTv: Model<typeof DIFFERENCE_OPTIONS> = {
  name: "rpca-tv",
  options: DIFFERENCE_OPTIONS,
  forGaps: prmf.name,
  start: (problem) => startDifferenceAdmm(problem, 1),
};
