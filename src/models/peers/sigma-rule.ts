// The paper's xi-sigma rule: L is the slot's mean, and the score counts the slot's standard deviations. xi is the threshold.
import { bySlot, exactMean, periodSlots, sigmaScore } from "../../metrics/slot-rules";
import { solveDirectly } from "../direct";
import type { Model } from "../model";
import { withoutHoles } from "./straight-line";

export const sigmaRule: Model = {
  name: "sigma-rule",
  options: ["tau"],
  start(problem) {
    const { series } = problem;
    const tau = problem.options.tau!;
    const slots = periodSlots(series.steps, tau);
    return solveDirectly(problem, { tau }, () => ({
      lowRank: withoutHoles(bySlot(series, slots, exactMean)),
      score: sigmaScore(series, slots).values,
    }));
  },
};
