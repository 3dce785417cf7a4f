// L is the median of the same slot in every period, and the score is the robust distance from it.
import { bySlot, medianScore, periodSlots } from "../../metrics/slot-rules";
import { median } from "../../series/averages";
import { withoutHoles } from "../holes";
import type { Model } from "../model";
import { WINDOW } from "../option-rules";

export const slotMedian: Model<typeof WINDOW> = {
  name: "slot-median",
  options: WINDOW,
  start(problem) {
    const { series } = problem;
    const tau = problem.options.tau!;
    const slots = periodSlots(series.steps, tau);
    return {
      options: { tau },
      finish: () => ({
        lowRank: withoutHoles(bySlot(series, slots, median)),
        score: medianScore(series, slots).values,
      }),
    };
  },
};
