// The evenly spaced steps that a file's times lie on.
import { MONTH } from "./interval";
import { DAY, HOUR, MINUTE, SECOND } from "./parse-time";

export interface Grid {
  readonly interval: number;
  /** In steps from the origin; not whole for a time between two steps. */
  position(time: number): number;
  time(position: number): number;
}

/** What loggers are set to. */
const ROUND_INTERVALS = [
  ...[1, 2, 5, 10, 15, 20, 30].flatMap((count) => [count * SECOND, count * MINUTE]),
  ...[1, 2, 3, 4, 6, 8, 12].map((count) => count * HOUR),
  ...[3 * MINUTE, 6 * MINUTE, DAY, 7 * DAY],
];

export const modulo = (value: number, divisor: number): number => ((value % divisor) + divisor) % divisor;

/** The commonest value, the smallest of equals, and its share. */
export function commonest(values: readonly number[]): { value: number; share: number } {
  const sorted = Float64Array.from(values).sort();
  let [value, most] = [NaN, 0];
  for (let first = 0, end = 1; end <= sorted.length; end++) {
    if (sorted[end] === sorted[first]) continue;
    if (end - first > most) [value, most] = [sorted[first], end - first];
    first = end;
  }
  return { value, share: most / sorted.length };
}

export const differences = (sorted: readonly number[]): number[] =>
  sorted.slice(1).map((each, at) => each - sorted[at]);

export function evenGrid(origin: number, interval: number): Grid {
  return {
    interval,
    position: (time) => (time - origin) / interval,
    time: (position) => origin + position * interval,
  };
}

const monthNumber = (time: number): number =>
  new Date(time).getUTCFullYear() * 12 + new Date(time).getUTCMonth();
const isMonthEnd = (time: number): boolean => new Date(time + DAY).getUTCDate() === 1;

function monthGrid(origin: number, months: number, atMonthEnd: boolean): Grid {
  const first = monthNumber(origin);
  return {
    interval: months * MONTH,
    position: (time) => (monthNumber(time) - first) / months,
    time(position) {
      const [year, month] = [Math.floor(first / 12), (first % 12) + position * months];
      const lastDay = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
      const day = atMonthEnd ? lastDay : Math.min(lastDay, new Date(origin).getUTCDate());
      return Date.UTC(year, month, day) + modulo(origin, DAY);
    },
  };
}

export function gridFrom(origin: number, interval: number): Grid {
  return interval % MONTH === 0
    ? monthGrid(origin, interval / MONTH, isMonthEnd(origin))
    : evenGrid(origin, interval);
}

/** The commonest gap; or, where rows are so often absent that a smaller one divides it, that one. */
export function usualGap(gaps: readonly number[]): number {
  const { value } = commonest(gaps);
  const smaller = gaps.filter((gap) => gap < value);
  const { value: divisor, share } = commonest(smaller);
  const isCommon = share * smaller.length >= Math.max(2, gaps.length / 20) || (gaps.length < 20 && share > 0);
  return isCommon && gaps.every((gap) => gap % divisor === 0) && value / divisor <= 12 ? divisor : value;
}

/** `sorted` holds two different times or more. */
export function fitGrid(sorted: readonly number[], given?: number): Grid {
  const gaps = differences(sorted);
  const monthGaps = differences(sorted.map(monthNumber));
  const isMonthly =
    monthGaps.every((gap) => gap > 0) && commonest(gaps.map((gap) => gap % (7 * DAY))).share < 1;
  if (given === undefined ? isMonthly && commonest(gaps).value >= 28 * DAY : given % MONTH === 0) {
    return monthGrid(sorted[0], given ? given / MONTH : commonest(monthGaps).value, sorted.every(isMonthEnd));
  }

  let interval = given ?? usualGap(gaps);
  if (given === undefined && gaps.some((gap) => gap % interval !== 0)) {
    // A logger's clock wavers around the interval it was set to.
    const median = Float64Array.from(gaps).sort()[gaps.length >> 1];
    const near = (gap: number): number | undefined =>
      ROUND_INTERVALS.find((round) => Math.abs(gap / round - 1) < 0.08);
    interval = near(interval) ?? near(median) ?? interval;
  }
  const phase = commonest(sorted.map((time) => modulo(time, interval)));
  const isRound = (time: number): boolean => modulo(time + interval / 4, interval) <= interval / 2;
  const origin =
    phase.share > (given === undefined ? 0.5 : 0.9)
      ? phase.value
      : given !== undefined || sorted.every(isRound)
        ? 0
        : sorted[0];
  return evenGrid(origin, interval);
}
