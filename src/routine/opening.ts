// A station that opens midway has no routine before it does.
import { countRoot } from "../series/counts";
import { quantile } from "../series/quantile";
import type { Calendar } from "./calendar";

/** A station was not yet open if it was idle for the first of these many days from the start, and then busy for the second. */
const [UNOPENED_DAYS, OPEN_DAYS] = [4, 3];

/** Staff and trial runs leave a trickle before the opening: under this share of a later day's count. */
const TRICKLE = 0.05;

/** The first day after the trickle, or 0 where there is none. */
function firstBusyDay(row: Float64Array, { days, period, cellOf }: Calendar): number {
  const zero = countRoot(0);
  const [means, cells] = [new Float64Array(days), new Float64Array(days)];
  for (let step = 0; step < row.length; step++) {
    if (Number.isNaN(row[step])) continue;
    const day = Math.floor(cellOf[step] / period);
    means[day] += row[step] * row[step] - zero * zero;
    cells[day]++;
  }
  for (let day = 0; day < days; day++) means[day] /= cells[day];
  const least = TRICKLE * quantile(means, 0.9);
  const first = means.findIndex((mean) => mean > least);
  if (first < UNOPENED_DAYS || days - first < OPEN_DAYS) return 0;
  // A quiet counter's one busy spell is an event, and no opening.
  const usual = quantile(means.subarray(first), 0.5);
  return quantile(means.subarray(0, first), 1) < TRICKLE * usual ? first : 0;
}

/** The step at which a station opened, from the roots of its counts: 0, as a rule. */
export function openingOf(row: Float64Array, calendar: Calendar): number {
  const { period, cellOf } = calendar;
  const zero = countRoot(0);
  const from = firstBusyDay(row, calendar) * period;
  const first = row.findIndex((value, step) => value > zero && cellOf[step] >= from);
  return first >= UNOPENED_DAYS * period && row.subarray(0, first).includes(zero) ? first : 0;
}
