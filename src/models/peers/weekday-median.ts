// L is the median of the same weekday and time, and the score is the robust distance from it.
import { InputError } from "../../errors";
import { bySlot, medianScore, periodSlots, weekSlots } from "../../metrics/slot-rules";
import { median } from "../../series/averages";
import { solveDirectly } from "../direct";
import type { Model } from "../model";
import { withoutHoles } from "./straight-line";

export const weekdayMedian: Model = {
  name: "weekday-median",
  options: ["tau"],
  start(problem) {
    const { series } = problem;
    const tau = problem.options.tau!;
    const slots = weekSlots(series.steps, tau);
    if (!slots) {
      throw new InputError(
        `weekday-median needs two weeks, and the data has ${series.steps} steps at \`tau\` ${tau} a day; use \`model\` slot-median`,
      );
    }
    return solveDirectly(problem, { tau }, () => {
      // A weekday that was never observed at this time takes the other days' median.
      const daily = withoutHoles(bySlot(series, periodSlots(series.steps, tau), median));
      const weekly = bySlot(series, slots, median).values;
      return {
        lowRank: weekly.map((value, cell) => (Number.isNaN(value) ? daily[cell] : value)),
        score: medianScore(series, slots).values,
      };
    });
  },
};
