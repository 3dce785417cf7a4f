// L is the median of the same weekday and time, and the score is the robust distance from it.
import { InputError } from "../../errors";
import { bySlot, medianScore, periodSlots, weekSlots } from "../../metrics/slot-rules";
import { median } from "../../series/averages";
import { withoutHoles } from "../holes";
import type { Model } from "../model";
import { count, WINDOW } from "../option-rules";

const OPTIONS = {
  ...WINDOW,
  /** Periods in a week, for `weekday-median`. By default the dates tell, or else 7. */
  week: count("N", "periods in a week, such as 5 for data of weekdays alone"),
};

export const weekdayMedian: Model<typeof OPTIONS> = {
  name: "weekday-median",
  options: OPTIONS,
  start(problem) {
    const { series } = problem;
    const tau = problem.options.tau!;
    const { week } = problem.options;
    const slots = week
      ? weekSlots(series.steps, tau, undefined, week)
      : weekSlots(series.steps, tau, problem.times);
    if (!slots) {
      throw new InputError(
        `weekday-median needs two weeks, and the data has ${series.steps} steps at \`tau\` ${tau} a day; use \`model\` slot-median`,
      );
    }
    return {
      options: { tau, ...(week && { week }) },
      finish() {
        // A weekday that was never observed at this time takes the other days' median.
        const daily = withoutHoles(bySlot(series, periodSlots(series.steps, tau), median));
        const weekly = bySlot(series, slots, median).values;
        return {
          lowRank: weekly.map((value, cell) => (Number.isNaN(value) ? daily[cell] : value)),
          score: medianScore(series, slots).values,
        };
      },
    };
  },
};
