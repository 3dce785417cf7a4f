// Finds the evenly spaced steps that a file's times lie on.
import { commonest } from "../../series/averages";
import { DAY, differences, HOUR, MINUTE, modulo, MONTH, SECOND, usualInterval } from "../../series/duration";
import { type Grid, isMonthEnd, monthOf } from "../../series/grid";

/** What loggers are set to. */
const ROUND_INTERVALS = [
  ...[1, 2, 5, 10, 15, 20, 30].flatMap((count) => [count * SECOND, count * MINUTE]),
  ...[1, 2, 3, 4, 6, 8, 12].map((count) => count * HOUR),
  ...[3 * MINUTE, 6 * MINUTE, DAY, 7 * DAY],
];

/** The commonest gap; or, where rows are so often absent that a smaller one divides it, that one. */
export function usualGap(gaps: readonly number[]): number {
  if (gaps.every((gap) => gap === gaps[0])) return gaps[0];
  const { value } = commonest(Array.from(new Float64Array(gaps).sort()));
  const smaller = gaps.filter((gap) => gap < value);
  const { value: divisor, share } = commonest(smaller);
  const isCommon = share * smaller.length >= Math.max(2, gaps.length / 20) || (gaps.length < 20 && share > 0);
  return isCommon && gaps.every((gap) => gap % divisor === 0) && value / divisor <= 12 ? divisor : value;
}

/** `sorted` holds two different times or more. */
export function fitGrid(sorted: readonly number[], given?: number): Grid {
  const gaps = differences(sorted);
  const isMonthly =
    sorted.every((time, at) => at === 0 || monthOf(time) > monthOf(sorted[at - 1])) &&
    commonest(gaps.map((gap) => gap % (7 * DAY))).share < 1;
  if (given === undefined ? isMonthly && commonest(gaps).value >= 28 * DAY : given % MONTH === 0) {
    const months = given ? given / MONTH : usualGap(differences(sorted.map(monthOf)));
    return {
      origin: sorted.find((time) => !isMonthEnd(time)) ?? sorted[0],
      interval: months * MONTH,
      months,
    };
  }

  let interval = given ?? usualGap(gaps);
  if (given === undefined && gaps.some((gap) => gap % interval !== 0)) {
    // A logger's clock wavers around the interval it was set to.
    const near = (gap: number): number | undefined =>
      ROUND_INTERVALS.find((round) => Math.abs(gap / round - 1) < 0.08);
    interval = near(interval) ?? near(usualInterval(sorted)) ?? interval;
  }
  const phase = commonest(sorted.map((time) => modulo(time, interval)));
  const isRound = (time: number): boolean => modulo(time + interval / 4, interval) <= interval / 2;
  if (phase.share > (given === undefined ? 0.5 : 0.9)) return { origin: phase.value, interval };
  return { origin: given !== undefined || sorted.every(isRound) ? 0 : sorted[0], interval };
}

/** Not whole for a time between two steps. Any day of a month stands for it. */
export const exactPosition = ({ origin, interval, months }: Grid, time: number): number =>
  months ? (monthOf(time) - monthOf(origin)) / months : (time - origin) / interval;
