// Measures at one place lend each other evidence: a departure that shows in two of them is less likely to be noise.
import { bySensor, sensorRow, type Series } from "../series/series";
import { clipped } from "./departures";

/** Scores are clipped here for their correlation, so that it is that of the noise and not of the events. */
const CALM = 3;

function correlationOf(first: Float64Array, second: Float64Array): number {
  const [one, other] = [first, second].map((row) => clipped(row, CALM));
  const dot = (a: Float64Array, b: Float64Array): number =>
    a.reduce((sum, value, step) => sum + value * b[step], 0);
  return dot(one, other) / Math.sqrt(dot(one, one) * dot(other, other)) || 0;
}

/**
 * `score` has the rows of each measure in turn. A score a, beside b in another measure, becomes
 * (|a| + min(|a|, |b|)) / sqrt(2 + 2|r|) where that is more, r being their correlation. So a copy lends nothing,
 * and a calm measure is never drawn into an event. `weights` are what each row was multiplied by.
 */
export function lendEvidence(score: Series, measures: number, weights?: Float64Array): Series {
  const places = score.sensors / measures;
  const plain = (row: number): Float64Array =>
    sensorRow(score, row).map((value) => value / (weights?.[row] ?? 1));
  return bySensor(score, (row) => {
    const own = plain(row);
    const gains = new Float64Array(score.steps).fill(1);
    for (let lender = row % places; lender < score.sensors; lender += places) {
      if (lender === row) continue;
      const other = plain(lender);
      const noise = Math.sqrt(2 + 2 * Math.abs(correlationOf(own, other)));
      for (let step = 0; step < gains.length; step++) {
        const gain = (1 + Math.min(1, Math.abs(other[step] / own[step]))) / noise;
        if (gain > gains[step]) gains[step] = gain;
      }
    }
    return sensorRow(score, row).map((value, step) => value * gains[step]);
  });
}
