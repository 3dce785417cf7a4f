// Statistics over the sensors at each step.
import { select } from "../series/quantile";

/** More sensors than this would not change a median. */
const ENOUGH_SENSORS = 200;

/** At most `most` sensors, evenly spaced. */
export function sampleOf(sensors: number, most = ENOUGH_SENSORS): number[] {
  const count = Math.min(sensors, most);
  return Array.from({ length: count }, (_, index) => Math.floor((index * sensors) / count));
}

/**
 * By step, the value that more than half of the rows reach: the median, and of two middle values the one nearer to 0.
 * NaN where fewer than `least` rows have a value.
 */
export function majorityAcross(rows: readonly ArrayLike<number>[], least = 1): Float64Array {
  const column = new Float64Array(rows.length);
  const medians = new Float64Array(rows[0].length);
  for (let step = 0; step < medians.length; step++) {
    let count = 0;
    for (let index = 0; index < rows.length; index++)
      if (!Number.isNaN(rows[index][step])) column[count++] = rows[index][step];
    if (count < least) {
      medians[step] = NaN;
      continue;
    }
    const upper = select(column, count >> 1, count);
    let lower = count % 2 === 1 ? upper : -Infinity;
    for (let index = 0; index < count >> 1; index++) if (column[index] > lower) lower = column[index];
    medians[step] = lower > 0 ? lower : Math.min(upper, 0);
  }
  return medians;
}

/** The mean of the values within `reach` steps, gaps left out. */
export function movingMean(values: ArrayLike<number>, reach: number): Float64Array {
  const means = new Float64Array(values.length);
  for (let step = -reach, sum = 0, count = 0; step < values.length; step++) {
    const entering = step + reach < values.length ? values[step + reach] : NaN;
    const leaving = step > reach ? values[step - reach - 1] : NaN;
    if (!Number.isNaN(entering)) {
      sum += entering;
      count++;
    }
    if (!Number.isNaN(leaving)) {
      sum -= leaving;
      count--;
    }
    if (step >= 0) means[step] = count > 0 ? sum / count : NaN;
  }
  return means;
}
