// Robust PCA: Candes, Li, Ma and Wright, 2011. With a window of 1, the tensor nuclear norm is the matrix's own.
import { ALGORITHM_OPTIONS, startHankelAdmm } from "./hankel-admm";
import type { Model } from "./model";

export const rpca: Model<typeof ALGORITHM_OPTIONS> = {
  name: "rpca",
  options: ALGORITHM_OPTIONS,
  start(problem) {
    const { sensors, steps } = problem.series;
    return startHankelAdmm(problem, 1, problem.options.gamma ?? 1 / Math.sqrt(Math.max(sensors, steps)));
  },
};
