import { differences } from "./grid";
import { DAY } from "./parse-time";

const YEAR = 365 * DAY;

/** A time with a mistyped year or month: it lies far from all others, or would fit among them in their year. */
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
  const isRemote = gaps[widest] > Math.max(few.length > 1 ? YEAR : 0, last - first);
  return fits || isRemote ? few[0] : undefined;
}
