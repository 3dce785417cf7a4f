// The remembered steps as the regression takes them: residuals in noise levels, the ordinary part and the anomalous apart.
import { type Following, heightsOf } from "../../regression/follow";
import { noiseAbout } from "./noise";
import { clamp } from "../../series/quantile";
import { bySensor, sensorRow, type Series, sliceSteps } from "../../series/series";
import { addedNoiseOf, type Plan } from "../plan";

/** Beyond `noise.calm` the ordinary part of a residual shrinks, to nothing at this many times that. */
const WHOLLY = 3.2;

/** A reading that may be negative has no level to scale with, so all of its levels are alike, and far above the noise. */
const NO_LEVEL = 1e6;

export class Residuals {
  /** In the data's units. */
  readonly routine: Series;
  readonly noise: Series;
  readonly heights: Series;
  /** In noise levels: each residual, and its ordinary part. */
  readonly loud: Series;
  readonly calm: Series;
  /** By sensor: what is added to the routine to give its level. */
  private readonly lifts: Float64Array;
  private taken = 0;

  constructor(
    readonly plan: Plan,
    /** Gains the steps as they come. */
    private readonly source: Series,
  ) {
    const { scale, leastUnits } = plan;
    const { data } = scale;
    const routine = (this.routine = {
      ...data,
      values: scale.restore({ ...data, values: plan.routine.values.slice() }),
    });
    const leastOf = (sensor: number): number => scale.undo(scale.of(0) + leastUnits[sensor]);
    this.noise = noiseAbout(data, routine, leastOf, plan.calendar.period, plan);
    for (let sensor = 0; sensor < data.sensors && plan.isUnfamiliar.includes(1); sensor++) {
      const [noise, addedNoise] = [
        sensorRow(this.noise, sensor),
        addedNoiseOf(plan, sensorRow(routine, sensor)),
      ];
      addedNoise.forEach((added, step) => added > 0 && (noise[step] = Math.hypot(noise[step], added)));
    }
    this.heights = bySensor(data, (sensor) => heightsOf(sensorRow(routine, sensor)));
    this.lifts = scale.floors.map((floor, sensor) =>
      floor < 0 ? NO_LEVEL * sensorRow(this.noise, sensor)[0] : 0,
    );
    [this.loud, this.calm] = [0, 1].map(() => sliceSteps(data, 0, 0, data.steps));
  }

  /** Takes the steps before `end` that it has not yet taken. */
  takeUpTo(end: number): void {
    const { source: data, routine, noise, loud, calm } = this;
    const limit = this.plan.parameters["noise.calm"];
    for (let first = 0; first < data.values.length; first += data.steps) {
      const own = (first / data.steps) * loud.steps;
      for (let step = this.taken, cell = own + step; step < end; step++, cell++) {
        const size = (loud.values[cell] =
          (data.values[first + step] - routine.values[cell]) / noise.values[cell]);
        const share = (WHOLLY - Math.abs(size) / limit) / (WHOLLY - 1);
        calm.values[cell] = share >= 1 ? size : clamp(size, limit * Math.max(0, share));
      }
    }
    this.taken = Math.max(this.taken, end);
  }

  /** Writes what a forecast reads of a sensor, from the step `first` on. */
  write(sensor: number, first: number, arrays: Parameters<Following["write"]>[1]): void {
    const { length } = arrays.levels;
    const [noise, routine, heights, loud] = [this.noise, this.routine, this.heights, this.loud].map(
      ({ steps, values }) => values.subarray(sensor * steps + first, sensor * steps + first + length),
    );
    arrays.noise.set(noise);
    arrays.heights.set(heights);
    arrays.loud.set(loud);
    for (let step = 0, lift = this.lifts[sensor]; step < length; step++)
      arrays.levels[step] = routine[step] + noise[step] + lift;
  }
}
