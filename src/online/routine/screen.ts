// The history's first days have no routine to be held against, so their anomalies are told by medians.
import { medianOfFew, quantile, robustDeviation } from "../../series/quantile";
import { sourcesOf } from "./kinds";
import { even, leastNoise, type Memory } from "./memory";
import { SlotMeans } from "./smooth";

/** In standard deviations. */
const FAR = 5;

/** Marks the values that lie far from the median of their slot on the days of their kind. */
export function screenDays(memory: Memory): void {
  const { sensors, period, counts, days, isPeriodic } = memory;
  const groups = days.map((day) => [
    day,
    ...sourcesOf(memory, day).flatMap((source) => (source.isSameKind ? [source.day] : [])),
  ]);
  const firstAlike = groups.map((group) =>
    group[0].isHoliday ? -1 : days.findIndex((day) => group.includes(day)),
  );
  const [medians, rests] = [0, 1].map(() => new Float64Array(days.length * period));
  const [few, means, variances] = [
    new Float64Array(days.length),
    new SlotMeans(period),
    new Float64Array(period),
  ];
  for (let sensor = 0; sensor < sensors; sensor++) {
    const first = sensor * period;
    const overall = isPeriodic
      ? NaN
      : quantile(
          Float64Array.from(days.flatMap(({ values }) => [...values.subarray(first, first + period)])),
          0.5,
        );
    days.forEach((day, index) => {
      for (let slot = 0, at = index * period; slot < period; slot++, at++) {
        if (firstAlike[index] >= 0 && firstAlike[index] < index)
          medians[at] = medians[firstAlike[index] * period + slot];
        else {
          let count = 0;
          for (const { values } of groups[index])
            if (!Number.isNaN(values[first + slot])) few[count++] = values[first + slot];
          // Of two values, nothing says which is the odd one.
          medians[at] = count > 2 && isPeriodic ? medianOfFew(few, count) : overall;
        }
        rests[at] = even(day.values[first + slot], counts) - even(medians[at], counts);
      }
    });
    // One value in an odd number is the median itself, and says nothing of the spread.
    const others = rests.filter((rest) => Math.abs(rest) > 0);
    const width = others.length > rests.length / 10 ? robustDeviation(others) : 0;
    means.clear();
    rests.forEach((rest, at) => {
      if (!(Math.abs(rest) > 0)) return;
      means.totals[at % period] += Math.min(rest * rest, (FAR * width) ** 2);
      means.weights[at % period]++;
    });
    means.smooth(0.5, variances);
    rests.forEach((rest, at) => {
      const noise = Math.max(width, Math.sqrt(variances[at % period]) || 0, leastNoise(medians[at], counts));
      if (Math.abs(rest) > FAR * noise)
        days[Math.floor(at / period)].doubt[first + (at % period)] ||= Math.sign(rest);
    });
  }
}
