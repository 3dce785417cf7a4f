// Holds the data against its routine, sensor by sensor and as a network. Every model's result has this.
import { orZero, robustDeviation } from "../series/quantile";
import { sensorRow, type Series } from "../series/series";
import type { Calendar } from "./calendar";
import { type NetworkMovement, networkMovement } from "./network";
import { noiseByStep } from "./noise";
import { Routine } from "./routine";
import { difference, floorOf, type NoiseFloor, scaledRow, zeroOf } from "./scale";
import type { Week } from "./week";

/** In noise levels. Any size well above 1 would do. */
const SIGNED_EXTENT = 10;

/** Its matrices are on the scale of scale.ts, with NaN where the other days do not tell. */
export class Survey {
  readonly routine: Series;
  /** The standard deviation of the data about what is expected of it, and the distance between the two in that unit. */
  readonly noise: Series;
  readonly deviations: Series;
  readonly network: NetworkMovement;
  /** By sensor, for data with negative values, where 0 means nothing and changes add instead of multiplying. */
  private readonly levels?: number[];
  private readonly fitter: Routine;
  /** By sensor: the step at which it opened. The zeros before say nothing of its noise. */
  readonly openings: number[] = [];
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
      this.openings.push(this.fitter.openingOf(row));
      const routine = this.routineOf(sensor, row);
      sensorRow(this.routine, sensor).set(routine);
      this.measure(sensor, row, routine, row);
    }
    if (!counts && series.values.some((value) => value < 0))
      this.levels = this.floors.map((_, sensor) => {
        const noise = robustDeviation(sensorRow(this.noise, sensor));
        return Number.isFinite(noise) ? SIGNED_EXTENT * noise : 0;
      });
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
    const residuals = calm && difference(calm, expected).fill(NaN, 0, this.openings[sensor]);
    if (residuals) noise.set(noiseByStep(residuals, expected, this.calendar, this.floors[sensor]));
    for (let step = 0; step < row.length; step++)
      deviations[step] = (row[step] - expected[step]) / noise[step];
  }

  /** By step: what a change by 100% amounts to. That is the routine itself, large at the peak and 0 at night. */
  extent(sensor: number): Float64Array {
    const [routine, zero] = [sensorRow(this.routine, sensor), zeroOf(this.counts)];
    const sizes = new Float64Array(routine.length);
    if (this.levels) return sizes.fill(this.levels[sensor]);
    for (let step = 0; step < sizes.length; step++) sizes[step] = orZero(Math.abs(routine[step] - zero));
    return sizes;
  }

  /** The same in units of the noise. */
  proportions(sensor: number): Float64Array {
    const [sizes, noise] = [this.extent(sensor), sensorRow(this.noise, sensor)];
    for (let step = 0; step < sizes.length; step++) sizes[step] = orZero(sizes[step] / noise[step]);
    return sizes;
  }
}
