// The paper's xi-sigma rule: L is the slot's mean, and the score counts the slot's standard deviations. xi is the threshold.
import { bySlot, exactMean, periodSlots, sigmaScore } from "../../metrics/slot-rules";
import { withoutHoles } from "../holes";
import type { Model } from "../model";
import { WINDOW } from "../option-rules";

export const sigmaRule: Model<typeof WINDOW> = {
  name: "sigma-rule",
  options: WINDOW,
  start(problem) {
    const { series } = problem;
    const tau = problem.options.tau!;
    const slots = periodSlots(series.steps, tau);
    return {
      options: { tau },
      finish: () => ({
        lowRank: withoutHoles(bySlot(series, slots, exactMean)),
        score: sigmaScore(series, slots).values,
      }),
    };
  },
};
