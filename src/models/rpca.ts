// Robust PCA: Candes, Li, Ma and Wright, 2011.
import { ALGORITHM_OPTIONS, startAdmm } from "./family/admm";
import { choose } from "./family/choices";
import type { Model } from "./model";

export const rpca: Model<typeof ALGORITHM_OPTIONS> = {
  name: "rpca",
  options: ALGORITHM_OPTIONS,
  start: (problem) => startAdmm(problem, choose({ embedding: "matrix" }), 1),
};
