// Holds the data against its routine, sensor by sensor and as a network. Every model's result has this.
import { sensorRow, type Series } from "../series/series";
import type { Calendar } from "./calendar";
import { type NetworkMovement, networkMovement } from "./network";
import { noiseByStep } from "./noise";
import { Routine } from "./routine";
import { difference, floorOf, type NoiseFloor, scaledRow, zeroOf } from "./scale";
import type { Week } from "./week";

/** Its matrices are on the scale of scale.ts, with NaN where the other days do not tell. */
export class Survey {
  readonly routine: Series;
  /** The standard deviation of the data about what is expected of it, and the distance between the two in that unit. */
  readonly noise: Series;
  readonly deviations: Series;
  readonly network: NetworkMovement;
  private readonly fitter: Routine;
  private readonly floors: NoiseFloor[] = [];

  constructor(
    readonly series: Series,
    readonly calendar: Calendar,
    readonly week: Week,
    readonly counts: boolean,
  ) {
    const { sensors, steps } = series;
    [this.routine, this.noise, this.deviations] = [0, 1, 2].map(() => ({
      sensors,
      steps,
      values: new Float64Array(sensors * steps),
    }));
    this.fitter = new Routine(calendar, this.week, counts);
    for (let sensor = 0; sensor < sensors; sensor++) {
      const row = this.row(sensor);
      this.floors.push(floorOf(row, counts));
      const routine = this.routineOf(sensor, row);
      sensorRow(this.routine, sensor).set(routine);
      this.measure(sensor, row, routine, row);
    }
    this.network = networkMovement(this.deviations, (sensor) => this.proportions(sensor), calendar);
  }

  row(sensor: number): Float64Array {
    return scaledRow(this.series, sensor, this.counts);
  }

  routineOf(sensor: number, row: Float64Array): Float64Array {
    return this.fitter.of(row, this.floors[sensor].least);
  }

  /** Sets the sensor's deviations from `expected`. With `calm`, the row less its events, it reads the noise anew. */
  measure(sensor: number, row: Float64Array, expected: Float64Array, calm?: Float64Array): void {
    const [noise, deviations] = [sensorRow(this.noise, sensor), sensorRow(this.deviations, sensor)];
    if (calm)
      noise.set(noiseByStep(difference(calm, expected), expected, this.calendar, this.floors[sensor]));
    for (let step = 0; step < row.length; step++)
      deviations[step] = (row[step] - expected[step]) / noise[step];
  }

  /** The deviations that a change by the routine's own size would give: large at the peak, and 0 at night. */
  proportions(sensor: number): Float64Array {
    const [routine, noise] = [sensorRow(this.routine, sensor), sensorRow(this.noise, sensor)];
    const [sizes, zero] = [new Float64Array(routine.length), zeroOf(this.counts)];
    for (let step = 0; step < sizes.length; step++)
      sizes[step] = Math.abs(routine[step] - zero) / noise[step] || 0;
    return sizes;
  }
}
