// L is the median of the same slot in every period, and the score is the robust distance from it.
import { bySlot, medianScore, periodSlots } from "../../metrics/slot-rules";
import { median } from "../../series/averages";
import { solveDirectly } from "../direct";
import type { Model } from "../model";
import { withoutHoles } from "./straight-line";

export const slotMedian: Model = {
  name: "slot-median",
  options: ["tau"],
  start(problem) {
    const { series } = problem;
    const tau = problem.options.tau!;
    const slots = periodSlots(series.steps, tau);
    return solveDirectly(problem, { tau }, () => ({
      lowRank: withoutHoles(bySlot(series, slots, median)),
      score: medianScore(series, slots).values,
    }));
  },
};
