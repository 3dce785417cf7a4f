// The scale on which the method works: the data's own, or the root of counts where the user asks for it.
import { countOfRoot, countRoot } from "../series/counts";
import { floorOf, rangeOf, sizeOf, usualStep } from "../series/resolution";
import { bySensor, sensorRow, type Series } from "../series/series";

/** The noise of a noise-free sensor, as a share of its size. Smaller deviations are rounding, or a solver's error. */
const ROUNDING = 1e-4;

export interface ScaleOptions {
  isRooted?: boolean;
  period?: number;
  /** The least noise, as a share of the readings' usual step. */
  stepShare: number;
}

export class Scale {
  readonly isRooted: boolean;
  /** By sensor: no noise is taken to be less. Infinity for a constant sensor, which so scores 0. */
  readonly leastNoise: Float64Array;
  /** By sensor, in the data's units: 0 for one that is never negative, or else -Infinity. */
  readonly floors: Float64Array;

  constructor(
    readonly data: Series,
    private readonly options: ScaleOptions,
  ) {
    const { isRooted = false, period, stepShare } = options;
    this.isRooted = isRooted;
    this.floors = new Float64Array(data.sensors).map((_, sensor) => floorOf(sensorRow(data, sensor)));
    this.leastNoise = this.floors.map((_, sensor) => {
      const row = this.row(sensor);
      const [lowest, highest] = rangeOf(row);
      if (!(lowest < highest)) return Infinity;
      const ofStep = stepShare * usualStep(row, period);
      // The size is slow to find, and seldom matters.
      const mostSize = Math.max(highest - lowest, highest, -lowest);
      return ofStep >= ROUNDING * mostSize ? ofStep : Math.max(ofStep, ROUNDING * sizeOf(row));
    });
  }

  /** For some of the sensors. */
  at(sensors: readonly number[]): Scale {
    const shape = { sensors: sensors.length, steps: this.data.steps };
    return new Scale(
      bySensor(shape, (index) => sensorRow(this.data, sensors[index])),
      this.options,
    );
  }

  of(value: number): number {
    return this.isRooted ? countRoot(value) : value;
  }

  /** The way back, to the data's units. */
  undo(value: number): number {
    return this.isRooted ? countOfRoot(value) : value;
  }

  /** A sensor's row of the data, or of a matrix like it, on the scale. Not to be written to. */
  row(sensor: number, values = this.data.values): Float64Array {
    const row = values.subarray(sensor * this.data.steps, (sensor + 1) * this.data.steps);
    return this.isRooted ? row.map(countRoot) : row;
  }

  /** Turns a matrix on the scale into the data's units, in place, and keeps it above the sensors' floors. */
  restore({ sensors, steps, values }: Series): Float64Array {
    for (let sensor = 0; sensor < sensors; sensor++) {
      const floor = this.floors[sensor];
      for (let cell = sensor * steps, end = cell + steps; cell < end; cell++)
        values[cell] = Math.max(floor, this.undo(values[cell]));
    }
    return values;
  }
}
