import { differences } from "./grid";
import { DAY } from "./parse-time";

const YEAR = 365 * DAY;

/** The time that has a mistyped year, if one has: it lies far from the others, and would fit among them in theirs. */
export function findStrayTime(sorted: readonly number[], interval: number): number | undefined {
  const gaps = differences(sorted);
  const widest = gaps.reduce((best, gap, at) => (gap > gaps[best] ? at : best), 0);
  if (sorted.length < 4 || gaps[widest] < Math.max(30 * interval, 30 * DAY)) return undefined;

  const [before, after] = [sorted.slice(0, widest + 1), sorted.slice(widest + 1)];
  const [few, rest] = before.length < after.length ? [before, after] : [after, before];
  const isOneDate = few[few.length - 1] - few[0] < DAY && few.length < rest.length;
  if (!isOneDate) return undefined;
  const [first, last] = [rest[0], rest[rest.length - 1]];
  const slack = Math.max(3 * DAY, 2 * interval);
  const fits = [first, last].some((end) => {
    const moved = new Date(few[0]).setUTCFullYear(new Date(end).getUTCFullYear());
    return moved >= first - slack && moved <= last + slack;
  });
  return fits || gaps[widest] > Math.max(YEAR, last - first) ? few[0] : undefined;
}
