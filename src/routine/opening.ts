// A station that opens midway has no routine before it does.
import { orZero, quantile } from "../series/quantile";
import type { Calendar } from "./calendar";
import type { Parameters } from "./parameters";

function dailyMeans(row: Float64Array, { days, period, cellOf }: Calendar): Float64Array {
  const means = new Float64Array(days);
  for (let day = 0, step = 0; day < days; day++) {
    let total = 0;
    let count = 0;
    for (const end = (day + 1) * period; step < row.length && cellOf[step] < end; step++) {
      total += orZero(row[step]);
      count += +(row[step] === row[step]);
    }
    means[day] = total / count;
  }
  return means;
}

/** The first day after the trickle that staff and trial runs leave, or 0 where there is none. */
function firstBusyDay(means: Float64Array, parameters: Parameters): number {
  const { "opening.days": fewest, "opening.trickle": trickle } = parameters;
  const least = trickle * quantile(means, 0.9);
  const first = means.findIndex((mean) => mean > least);
  if (first < fewest || means.length - first < fewest - 1) return 0;
  // A quiet counter's one busy spell is an event, and no opening.
  const usual = quantile(means.subarray(first), 0.5);
  return quantile(means.subarray(0, first), 1) < trickle * usual ? first : 0;
}

/** The step at which a sensor that is never negative opened, from its data: 0, as a rule. */
export function openingOf(row: Float64Array, calendar: Calendar, parameters: Parameters): number {
  const { period, cellOf } = calendar;
  if (!row.includes(0)) return 0;
  const from = firstBusyDay(dailyMeans(row, calendar), parameters) * period;
  const first = from > 0 ? row.findIndex((value, step) => value > 0 && cellOf[step] >= from) : 0;
  return row.subarray(0, first).includes(0) ? first : 0;
}
