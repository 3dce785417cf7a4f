import { DAY, differences } from "../../series/duration";
import { InputError } from "../../errors";
import { MAX_LABELS } from "../read/limits";
import { describeInterval } from "./interval";

/** With more steps than this for each time in the file, the times are not on one grid. */
export const MOST_STEPS_A_TIME = 100;

/** A date with a mistyped year or month lies far from the `rest`, or would fit among them in their year. */
function isMistyped(few: readonly number[], rest: readonly number[], gap: number, interval: number): boolean {
  const isOneDate = few[few.length - 1] - few[0] < DAY && few.length < rest.length;
  if (!isOneDate || few.length + rest.length < 4 || gap < 30 * Math.max(interval, DAY)) return false;
  const [first, last] = [rest[0], rest[rest.length - 1]];
  const slack = Math.max(3 * DAY, 2 * interval);
  const fits = [first, last].some((end) => {
    const moved = new Date(few[0]).setUTCFullYear(new Date(end).getUTCFullYear());
    return moved >= first - slack && moved <= last + slack;
  });
  return fits || gap > Math.max(few.length > 1 ? 365 * DAY : 0, last - first);
}

/** Refuses times whose longest break is a mistake, or leaves little but gaps. */
export function refuseStrays(sorted: number[], interval: number, cite: (time: number) => string): void {
  const gaps = differences(sorted);
  const widest = gaps.reduce((best, gap, at) => (gap > gaps[best] ? at : best), 0);
  const [few, rest] = [sorted.slice(widest + 1), sorted.slice(0, widest + 1)].sort(
    (a, b) => a.length - b.length,
  );
  if (isMistyped(few, rest, gaps[widest], interval))
    throw new InputError(
      `${cite(few[0])} is far from all other times; correct its year or date, or delete it`,
    );
  const span = (sorted[sorted.length - 1] - sorted[0]) / interval;
  if (span < Math.min(4 * MAX_LABELS, MOST_STEPS_A_TIME * sorted.length + 2000)) return;
  throw new InputError(
    `${cite(sorted[widest + 1])} follows a long break, and at steps of ${describeInterval(interval)} ` +
      "nearly all would be gaps; correct the times, split the file, or give a longer `interval`",
  );
}
