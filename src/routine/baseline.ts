// What each cell is held against: its sensor's routine, or within a change of level the routine of those days.
import { orZero } from "../series/quantile";
import { difference, sensorRow, type Series } from "../series/series";
import { foldRow } from "./calendar";
import { openingOf } from "./opening";
import type { Parameters } from "./parameters";
import { lessTerms, routineOf, type RoutinePlan } from "./plan";
import type { Scale } from "./scale";
import { findShifts, type Shift, type ShiftedDays } from "./shifts";

export interface Baseline extends Series {
  shifts: Shift[];
}

/** The steps of some days, and of the day on either side, as a change may come at any hour. */
function stepsAround(
  { from, to, level }: ShiftedDays,
  { calendar: { cellOf, period } }: RoutinePlan,
): Pick<Shift, "start" | "end" | "level"> {
  const start = cellOf.findIndex((cell) => cell >= (from - 1) * period);
  return { start, end: cellOf.findLastIndex((cell) => cell < (to + 1) * period), level };
}

/** Of the places up to `reach` from the first, that after which `gains` have the largest sum. */
function bestCut(gains: Float64Array, reach: number): number {
  let [best, least, sum] = [0, 0, 0];
  for (let at = 0; at < Math.min(reach, gains.length - 1); at++) {
    sum += gains[at];
    if (sum < least) [best, least] = [at + 1, sum];
  }
  return best;
}

/** `rowOf` gives the rows to learn from, where they are not the data's. */
export function baselineOf(
  scale: Scale,
  plan: RoutinePlan,
  parameters: Parameters,
  threads: number,
  rowOf = (sensor: number): Float64Array => scale.row(sensor),
): Baseline {
  const { calendar, week, terms } = plan;
  const folded = new Float64Array(calendar.days * calendar.period);
  const spans = Array.from(scale.leastNoise, (least, sensor) => {
    foldRow(lessTerms(scale.row(sensor), scale, terms?.[sensor]), calendar, folded);
    const opening =
      scale.floors[sensor] === 0 ? openingOf(sensorRow(scale.data, sensor), calendar, parameters) : 0;
    folded.fill(NaN, 0, calendar.cellOf[opening]);
    return findShifts(folded, week, least, parameters).map((days) => stepsAround(days, plan));
  });
  const outside = (sensor: number): Float64Array =>
    spans[sensor].reduce((row, { start, end }) => row.slice().fill(NaN, start, end + 1), rowOf(sensor));
  const routine = routineOf(scale, plan, parameters, threads, { rowOf: outside });

  const found = spans.flatMap((own, sensor) => own.map((span) => ({ ...span, sensor })));
  if (found.length === 0) return { ...routine, shifts: [] };
  const within = routineOf(scale, plan, parameters, threads, {
    sensors: found.map(({ sensor }) => sensor),
    rowOf(index) {
      const { sensor, start, end } = found[index];
      const last = end === routine.steps - 1 ? end : end - calendar.period;
      return scale
        .row(sensor)
        .slice()
        .fill(NaN, 0, start + calendar.period)
        .fill(NaN, last + 1);
    },
  });
  const shifts = found.map(({ sensor, start: first, end: last, level }, index): Shift => {
    const [row, before, during] = [scale.row(sensor), sensorRow(routine, sensor), sensorRow(within, index)];
    const gains = new Float64Array(last + 1 - first);
    for (let step = first; step <= last; step++)
      gains[step - first] = orZero(Math.abs(row[step] - before[step]) - Math.abs(row[step] - during[step]));
    const start = first + bestCut(gains, 2 * calendar.period);
    const end = last - bestCut(gains.subarray(start - first).reverse(), 2 * calendar.period);
    const change = difference(during, before).slice(start, end + 1);
    before.set(during.subarray(start, end + 1), start);
    return { sensor, start, end, level, change };
  });
  return { ...routine, shifts };
}

/** Takes the shifts out of a baseline, or of a matrix that follows it, in place. */
export function removeShifts(matrix: Series, shifts: readonly Shift[]): void {
  for (const { sensor, start, change } of shifts) {
    const row = sensorRow(matrix, sensor).subarray(start);
    for (let at = 0; at < change.length; at++) row[at] -= change[at];
  }
}
