// A station that opens midway has no routine before it does.
import { quantile } from "../series/quantile";
import type { Calendar } from "./calendar";
import type { Parameters } from "./parameters";

/** The first day after the trickle that staff and trial runs leave, or 0 where there is none. */
function firstBusyDay(row: Float64Array, { days, period, cellOf }: Calendar, parameters: Parameters): number {
  const { "opening.days": fewest, "opening.trickle": trickle } = parameters;
  const [means, cells] = [new Float64Array(days), new Float64Array(days)];
  for (let step = 0; step < row.length; step++) {
    if (Number.isNaN(row[step])) continue;
    const day = Math.floor(cellOf[step] / period);
    means[day] += row[step];
    cells[day]++;
  }
  for (let day = 0; day < days; day++) means[day] /= cells[day];
  const least = trickle * quantile(means, 0.9);
  const first = means.findIndex((mean) => mean > least);
  if (first < fewest || days - first < fewest - 1) return 0;
  // A quiet counter's one busy spell is an event, and no opening.
  const usual = quantile(means.subarray(first), 0.5);
  return quantile(means.subarray(0, first), 1) < trickle * usual ? first : 0;
}

/** The step at which a sensor that is never negative opened, from its data: 0, as a rule. */
export function openingOf(row: Float64Array, calendar: Calendar, parameters: Parameters): number {
  const { period, cellOf } = calendar;
  if (!row.includes(0)) return 0;
  const from = firstBusyDay(row, calendar, parameters) * period;
  const first = from > 0 ? row.findIndex((value, step) => value > 0 && cellOf[step] >= from) : 0;
  return row.subarray(0, first).includes(0) ? first : 0;
}
