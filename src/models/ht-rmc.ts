// HT-RMC: Wang, Miranda-Moreno and Sun, arXiv:2110.04352, Algorithm 2.
import { ALGORITHM_OPTIONS, startHankelAdmm } from "./hankel-admm";
import type { Model } from "./model";
import { WINDOW } from "./option-rules";
import { SHRINKAGE } from "./own-shrinkage";

const OPTIONS = { ...WINDOW, ...ALGORITHM_OPTIONS, ...SHRINKAGE };

export const htRmc: Model<typeof OPTIONS> = {
  name: "ht-rmc",
  options: OPTIONS,
  async start(problem) {
    const { sensors, steps } = problem.series;
    const tau = problem.options.tau!;
    // The paper's 0.002 on its synthetic case.
    const { gamma = 0.6 / Math.sqrt(Math.max(sensors, steps - tau + 1) * tau) } = problem.options;
    const solver = await startHankelAdmm(problem, tau, gamma, problem.options);
    const own = Object.entries(problem.options).filter(([name]) => name in SHRINKAGE);
    return { ...solver, options: { tau, ...solver.options, ...Object.fromEntries(own) } };
  },
};
