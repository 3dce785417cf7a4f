// Pools the evidence of the measures at one place: a departure that shows in two of them is less likely to be noise.
import { PARAMETERS } from "../routine/parameters";
import { bySensor, sensorRow, type Series } from "../series/series";
import { clipped } from "./departures";

/** Scores are clipped here for their correlation, so that it is that of the noise and not of the events. */
const [CALM] = PARAMETERS["noise.calm"];

function correlationOf(first: Float64Array, second: Float64Array): number {
  const [one, other] = [first, second].map((row) => clipped(row, CALM));
  const dot = (a: Float64Array, b: Float64Array): number =>
    a.reduce((sum, value, step) => sum + value * b[step], 0);
  return dot(one, other) / Math.sqrt(dot(one, one) * dot(other, other)) || 0;
}

type Scores = Record<"score" | "tested", Series>;

/**
 * The matrices have the rows of each measure in turn. A tested score a, beside b in another measure, becomes
 * (|a| + min(|a|, |b|)) / sqrt(2 + 2|r|) where that is more, r being their correlation, and the score grows with it.
 * So a copy adds nothing, and a calm measure is never drawn into an event.
 */
export function poolMeasures({ score, tested }: Scores, measures: number): Scores {
  const places = score.sensors / measures;
  const { values: gains } = bySensor(score, (row) => {
    const own = sensorRow(tested, row);
    const most = new Float64Array(score.steps).fill(1);
    for (let otherRow = row % places; otherRow < score.sensors; otherRow += places) {
      if (otherRow === row) continue;
      const other = sensorRow(tested, otherRow);
      const noise = Math.sqrt(2 + 2 * Math.abs(correlationOf(own, other)));
      for (let step = 0; step < most.length; step++) {
        const gain = (1 + Math.min(1, Math.abs(other[step] / own[step]))) / noise;
        if (gain > most[step]) most[step] = gain;
      }
    }
    return most;
  });
  const raised = (each: Series): Series => ({
    ...each,
    values: each.values.map((value, cell) => value * gains[cell]),
  });
  return { score: raised(score), tested: raised(tested) };
}
