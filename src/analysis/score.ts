import { sensorRow, type Series } from "../tensor/series";

export interface ScoreOptions {
  period?: number;
  counts?: "auto" | "yes" | "no";
}

/** Each cell's deviation from L in units of its sensor's noise. */
export function scoreCells(data: Series, lowRank: Float64Array, { counts }: ScoreOptions = {}): Float64Array {
  const even = counts === "no" || data.values.some((value) => value < 0) ? Number : Math.sqrt;
  const score = {
    ...data,
    values: data.values.map(
      (value, cell) => even(value) - even(Math.max(lowRank[cell], even === Number ? -Infinity : 0)),
    ),
  };
  for (let sensor = 0; sensor < data.sensors; sensor++) {
    const row = sensorRow(score, sensor);
    const sizes = row
      .filter((value) => !Number.isNaN(value))
      .map(Math.abs)
      .sort();
    const noise = sizes[Math.floor(0.68 * sizes.length)] || 1;
    for (let step = 0; step < row.length; step++) row[step] /= noise;
  }
  return score.values;
}
