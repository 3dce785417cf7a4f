// Some of the sensors, on a scale on which each one's noise is even.
import { baselineOf } from "../../../routine/baseline";
import { countOfRoot, evenScale } from "../../../series/counts";
import { bySensor, sensorRow, type Series } from "../../../series/series";
import type { Problem } from "../../model";

export interface Group {
  whole: Series;
  routine: Series;
  /** The routine as it would be with the further gaps of `known`. Absent where that makes little difference. */
  routineOf?(known: Series): Series;
  /** From the data's units, and back. */
  even(sensor: number, value: number): number;
  undo(sensor: number, value: number): number;
  fill(sensor: number, step: number, value: number): void;
}

/** `readings` is the mean number at a slot of the routine. */
export function groupOf(
  sensors: number[],
  { series, survey }: Problem,
  readings: number,
  lowRank: Series,
  baseline?: Series,
): Group {
  const { scale, plan, parameters, threads } = survey;
  const scales = sensors.map((sensor) => evenScale(sensorRow(series, sensor)));
  const evenRows = (rowOf: (index: number) => Float64Array, isOnScale = false): Series => {
    const evened = bySensor({ sensors: sensors.length, steps: series.steps }, () => []);
    scales.forEach((even, index) => {
      const row = rowOf(index);
      even.ofAll(isOnScale && scale.isRooted ? row.map(countOfRoot) : row, sensorRow(evened, index));
    });
    return evened;
  };
  const rowsOf = (matrix: Series) => (index: number) => sensorRow(matrix, sensors[index]);
  const whole = evenRows(rowsOf(series));
  // A mean of few days repeats much of each reading, and would seem better on hidden cells than it is in gaps.
  // With very few, only a low-rank fit gives a routine, and that would take too long to make again.
  const canLearn = readings >= parameters["fit.ownReadings"] || baseline === survey.baseline();
  const repeatsReadings = readings < parameters["fit.readings"] && canLearn;
  const routineOf = (known: Series): Series => {
    const rowOf = (index: number): Float64Array =>
      scale.row(sensors[index]).map((value, step) => value + 0 * known.values[index * known.steps + step]);
    const terms = plan!.terms && sensors.map((sensor) => plan!.terms![sensor]);
    const learnt = baselineOf(scale.at(sensors), { ...plan!, terms }, parameters, threads, rowOf);
    return evenRows((index) => sensorRow(learnt, index), true);
  };
  return {
    whole,
    routine: baseline ? evenRows(rowsOf(baseline), true) : evenRows(rowsOf(lowRank)),
    routineOf: repeatsReadings ? routineOf : undefined,
    even: (index, value) => scales[index].of(value),
    undo: (index, value) => scales[index].undo(value),
    fill(index, step, value) {
      sensorRow(lowRank, sensors[index])[step] = Math.max(
        scale.floors[sensors[index]],
        scales[index].undo(value),
      );
    },
  };
}
