// HT-RMC: Wang, Miranda-Moreno and Sun, arXiv:2110.04352, Algorithm 2.
import { startHankelAdmm } from "./hankel-admm";
import type { Model } from "./model";
import { ADMM_OPTIONS } from "./penalty";

export const htRmc: Model = {
  name: "ht-rmc",
  options: ["tau", "gamma", ...ADMM_OPTIONS],
  async start(problem) {
    const { sensors, steps } = problem.series;
    const tau = problem.options.tau!;
    // The paper's 0.002 on its synthetic case.
    const { gamma = 0.6 / Math.sqrt(Math.max(sensors, steps - tau + 1) * tau) } = problem.options;
    const solver = await startHankelAdmm(problem, tau, gamma);
    return { ...solver, options: { tau, ...solver.options } };
  },
};
