// Straight-line filling. An observed cell is expected on the line between its neighbours, so that it too has a score.
import { sensorRow, type Series } from "../../series/series";
import type { Model } from "../model";

/** At each cell, the line between the nearest observations on either side of it; at the ends, the nearest one. */
function betweenNeighbours(series: Series): Float64Array {
  const lines = { ...series, values: new Float64Array(series.values.length) };
  for (let sensor = 0; sensor < series.sensors; sensor++) {
    const [row, line] = [sensorRow(series, sensor), sensorRow(lines, sensor)];
    for (let step = 0, before = -1, after = 0; step < row.length; step++) {
      while (after <= step || Number.isNaN(row[after])) after++;
      const [left, right] = [row[before] ?? row[after] ?? row[step], row[after] ?? row[before] ?? row[step]];
      line[step] = left + ((right - left) * (step - before)) / (after - before);
      if (!Number.isNaN(row[step])) before = step;
    }
  }
  return lines.values;
}

export const straightLine: Model<Record<never, never>> = {
  name: "straight-line",
  options: {},
  start: (problem) => ({ options: {}, finish: () => ({ lowRank: betweenNeighbours(problem.series) }) }),
};
