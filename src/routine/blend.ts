// A day's values as the other days of its group predict them: a robust mean that favours the near ones.
import { medianOfFew, robustDeviation } from "../series/quantile";

/** Some days, and the days around them that they learn from, both in order. */
export interface Group {
  targets: Set<number>;
  sources: number[];
}

/** Days over which a day's weight falls by e. */
const MEMORY = 20;

/** A value this many deviations from the median has no weight: Tukey's biweight. */
const REJECTION = 5;

/** With less weight than this, the other days do not agree on a value. */
const LEAST_SUPPORT = 0.3;

/** Splits the days with each label into groups of about `most` sources, of which the middle half are the targets. */
export function groupDays(labels: readonly number[], most: number): Group[] {
  return [...new Set(labels)]
    .filter((label) => label >= 0)
    .flatMap((label) => {
      const days = labels.flatMap((own, day) => (own === label ? [day] : []));
      const size = days.length <= most ? days.length : Math.ceil(most / 2);
      return Array.from({ length: Math.ceil(days.length / size) }, (_, index) => {
        const first = Math.max(0, Math.min(days.length - most, index * size - ((most - size) >> 1)));
        return {
          targets: new Set(days.slice(index * size, (index + 1) * size)),
          sources: days.slice(first, first + most),
        };
      });
    });
}

/** For each group, the median of its sources by slot. */
export function groupMedians(folded: Float64Array, period: number, groups: Group[]): Float64Array[] {
  return groups.map(({ sources }) => {
    const [medians, values] = [new Float64Array(period), new Float64Array(sources.length)];
    for (let slot = 0; slot < period; slot++) {
      let count = 0;
      for (let index = 0; index < sources.length; index++) {
        const value = folded[sources[index] * period + slot];
        if (!Number.isNaN(value)) values[count++] = value;
      }
      medians[slot] = medianOfFew(values, count);
    }
    return medians;
  });
}

/** By slot: how far the days lie from their medians. A quiet slot gets no less than the sensor as a whole. */
export function slotWidths(
  folded: Float64Array,
  period: number,
  groups: Group[],
  medians: Float64Array[],
  least: number,
): Float64Array {
  const rest = new Float64Array(folded.length).fill(NaN);
  let exact = 0;
  groups.forEach(({ targets }, group) => {
    const centre = medians[group];
    for (const day of targets) {
      for (let slot = 0, cell = day * period; slot < period; slot++, cell++) {
        // One value in an odd number is the median itself, and says nothing of the spread.
        if (folded[cell] === centre[slot]) exact++;
        else rest[cell] = folded[cell] - centre[slot];
      }
    }
  });
  const isNoiseFree = exact > 0.75 * folded.length;
  const overall = Math.max(least, (!isNoiseFree && robustDeviation(rest)) || 0);
  const [squares, counts] = [new Float64Array(period), new Float64Array(period)];
  for (let cell = 0; cell < rest.length;) {
    for (let slot = 0; slot < period; slot++, cell++) {
      const square = (rest[cell] / overall) ** 2;
      if (Number.isNaN(square)) continue;
      squares[slot] += square < 9 ? square : 9;
      counts[slot]++;
    }
  }
  const around = (sums: Float64Array, slot: number): number =>
    sums[(slot + period - 1) % period] + sums[slot] + sums[(slot + 1) % period];
  return squares.map(
    (_, slot) => overall * Math.sqrt(Math.max(1, (around(squares, slot) + 5) / (around(counts, slot) + 5))),
  );
}

/** Days x slots. A day takes no part in its own mean, which is NaN where the others do not agree. */
export function blendDays(
  folded: Float64Array,
  period: number,
  groups: Group[],
  medians: Float64Array[],
  widths: Float64Array,
): Float64Array {
  const blended = new Float64Array(folded.length).fill(NaN);
  const most = groups.reduce((largest, { sources }) => Math.max(largest, sources.length), 0);
  const [pulls, values, totals, weights, fading] = [0, 1, 2, 3, 4].map(() => new Float64Array(most));
  groups.forEach(({ targets, sources }, group) => {
    const count = sources.length;
    const isTarget = sources.map((day) => targets.has(day));
    for (let index = 1; index < count; index++)
      fading[index] = Math.exp((sources[index - 1] - sources[index]) / MEMORY);
    for (let slot = 0; slot < period; slot++) {
      const centre = medians[group][slot];
      const perLimit = 1 / (REJECTION * widths[slot]);
      // The earlier days are summed on the way out, and the later ones on the way back.
      let total = 0;
      let weight = 0;
      let support = 0;
      for (let index = 0; index < count; index++) {
        const rest = folded[sources[index] * period + slot] - centre;
        const room = 1 - (rest * perLimit) ** 2;
        const pull = room > 0 ? room * room : 0;
        pulls[index] = pull;
        values[index] = room > 0 ? pull * rest : 0;
        totals[index] = total *= fading[index];
        weights[index] = weight *= fading[index];
        total += values[index];
        weight += pull;
        support += pull;
      }
      total = weight = 0;
      for (let index = count - 1; index >= 0; index--) {
        if (isTarget[index] && support - pulls[index] >= LEAST_SUPPORT)
          blended[sources[index] * period + slot] =
            centre + (totals[index] + total) / (weights[index] + weight);
        total = (total + values[index]) * fading[index];
        weight = (weight + pulls[index]) * fading[index];
      }
    }
  });
  return blended;
}
