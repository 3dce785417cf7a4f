// A robust low-rank Hankel fit of the data itself: find the noise with some cells held out, then fit every cell.
import type { Shape } from "../../kernels/sizes";
import type { Parameters } from "../../routine/parameters";
import type { Scale } from "../../routine/scale";
import { noiseEdge } from "../../scores/shrink";
import { type EvenScale, evenScale, PLAIN_SCALE } from "../../series/counts";
import { spread } from "../../series/noise";
import { quantile } from "../../series/quantile";
import { usualStep } from "../../series/resolution";
import { fingerprints, sampleSensors } from "../../series/sample";
import { bySensor, countMissing, sensorRow, type Series } from "../../series/series";
import { scatter } from "../../tensor/scatter";
import { type Gain, softGain, type Thresholder } from "../../tensor/thresholder";
import { Descent, type Setting } from "./descent";

/** Small data holds out up to this share of its cells, to have about so many. */
const [MOST_SHARE, WANTED_CELLS] = [0.2, 200];

/** Noise-free data is fitted to this share of its size. The Gram matrices resolve little more. */
const LEAST_NOISE = 1e-6;

/** Counts of iterations with every cell observed. With a share p observed, descent is slower by the root of p. */
const [PATIENCE, LEAST_LAST_STEPS] = [20, 3];

/** A figure has stopped falling once it is not this share of its lowest so far. */
const PROGRESS = 0.98;

/**
 * With every cell observed this is the garrote, 1 - (threshold / sigma)^2, which leaves strong components whole.
 * With a share observed, a step of 1 / share with the garrote would be right but unstable;
 * this is the proximal map of the same penalty for a step of 1.
 */
export function garroteGain(share: number): Gain {
  return (singularValue, threshold) => {
    const cut = threshold / share;
    const before = (singularValue + Math.sqrt(singularValue ** 2 + 4 * (1 - share) * cut ** 2)) / 2;
    return (before - cut ** 2 / before) / singularValue;
  };
}

/** The largest singular value that a run of ones gives, one window long at one sensor, or shorter in small data. */
function runEdge({ sensors, steps, tau }: Shape, mostShare: number): number {
  const length = Math.min(tau, mostShare * sensors * steps);
  return length * Math.sqrt(tau - length / 3);
}

export class StableSolver {
  /** The standardized data, with and without the held-out cells. */
  static readonly MATRICES = Descent.MATRICES + 2;

  /** The cells that the first stage does not see. */
  readonly held: number[] = [];
  hasConverged = false;
  /** Each sensor's median and size. The fit is made in these units, so that it does not depend on the data's. */
  private readonly rows: { level: number; size: number; even: EvenScale; leastNoise: number }[] = [];
  private readonly data: Series;
  private readonly training: Series;
  private readonly descent: Descent;
  private readonly share: number;
  private setting!: Setting;
  private lowest = Infinity;
  private sinceProgress = 0;
  /** Undefined in the first stage. */
  private lastSteps: number | undefined;

  /** A fit that a routine is to be learnt from is made on an even scale, so that quiet hours count too. */
  constructor(
    scale: Scale,
    private readonly operator: Thresholder,
    private readonly options: { tol: number; without: string; parameters: Parameters; isForRoutine: boolean },
  ) {
    const { without } = options;
    this.data = bySensor(operator.shape, (sensor) => {
      const even = options.isForRoutine && !scale.isRooted ? evenScale(scale.row(sensor)) : PLAIN_SCALE;
      const row = scale.row(sensor).map((value) => even.of(value));
      const level = quantile(row, 0.5) || 0;
      const distances = row.map((value) => Math.abs(value - level));
      const size = quantile(distances, 0.9) || quantile(distances, 1) || 1;
      // A sensor that mostly reads 0 would otherwise seem free of noise.
      const least = options.parameters["noise.step"] * usualStep(row, operator.shape.tau);
      this.rows.push({ level, size, even, leastNoise: least / size });
      return row.map((value) => (value - level) / size);
    });
    const { values } = this.data;
    const observed = values.length - countMissing(this.data);
    this.share = Math.max(1, observed) / values.length;
    const heldShare = Math.min(
      MOST_SHARE,
      Math.max(options.parameters["fit.heldOut"], WANTED_CELLS / observed),
    );
    const keys = fingerprints(scale.data);
    const { steps } = this.data;
    for (const sensor of sampleSensors(scale.data))
      for (let step = 0, cell = sensor * steps; step < steps; step++, cell++)
        if (scatter(keys[sensor] + step) < heldShare && !Number.isNaN(values[cell])) this.held.push(cell);
    this.training = { ...this.data, values: values.slice() };
    if (without !== "held-out") for (const cell of this.held) this.training.values[cell] = NaN;
    this.descent = new Descent(operator, values.length, without !== "momentum");
  }

  /** A sensor's fit so far, on its scale. */
  fitted(sensor: number): Float64Array {
    const { level, size, even } = this.rows[sensor];
    return sensorRow({ ...this.data, values: this.descent.fit }, sensor).map((value) =>
      even.undo(level + size * value),
    );
  }

  /** Whether the first stage is over, so that the next step will see the held-out cells. */
  get hasNoise(): boolean {
    return this.lastSteps !== undefined;
  }

  async step(): Promise<{ residual: number; kept: number }> {
    if (this.lastSteps === undefined) this.setting = this.measureNoise();
    const { move, kept } = await this.descent.step(this.hasNoise ? this.data : this.training, this.setting);
    const residual = move / Math.sqrt(this.share);
    // The first stage lowers the noise, and the last its own moves. Those stall where the fit only creeps towards outliers.
    const aim = this.hasNoise ? residual : quantile(this.setting.units, 0.5);
    if (aim < PROGRESS * this.lowest) [this.lowest, this.sinceProgress] = [aim, 0];
    const isOver = residual < this.options.tol || this.sinceProgress++ * Math.sqrt(this.share) >= PATIENCE;
    if (this.lastSteps !== undefined) {
      // With no routine the fit is L itself, and must go all the way.
      const isEnough = this.options.isForRoutine ? isOver : residual < this.options.tol;
      this.hasConverged = ++this.lastSteps * Math.sqrt(this.share) >= LEAST_LAST_STEPS && isEnough;
    } else if (isOver) {
      [this.lastSteps, this.lowest] = [0, Infinity];
      this.descent.dropMomentum();
    }
    return { residual, kept };
  }

  /** Fitted cells show how the sensors compare. They understate the noise, by a factor that the held-out cells show. */
  private measureNoise(): Setting {
    const { data, rows, held, share } = this;
    const { without, parameters } = this.options;
    const fit = { ...data, values: this.descent.fit };
    let fitted = Float64Array.from(rows, (_, sensor) =>
      spread(sensorRow(data, sensor), sensorRow(fit, sensor)),
    );
    if (without === "whitening") {
      const common = quantile(
        fitted.map((level, sensor) => level * rows[sensor].size),
        0.5,
      );
      fitted = Float64Array.from(rows, ({ size }) => common / size);
    }
    const floor = Math.max(LEAST_NOISE, quantile(fitted, 0.5) / parameters["fit.mostWeight"]);
    const levels = fitted.map((level, sensor) => Math.max(level, floor, rows[sensor].leastNoise));
    const misses = Float64Array.from(
      held,
      (cell) => (data.values[cell] - fit.values[cell]) / levels[Math.floor(cell / data.steps)],
    );
    const factor = Math.max(1, spread(misses));
    const clip = without === "clipping" ? Infinity : parameters["fit.clip"];
    const pull = Math.sqrt(
      misses.reduce((sum, miss) => sum + Math.min(Math.abs(miss) / factor, clip) ** 2, 0) / misses.length,
    );
    const { shape } = this.operator;
    return {
      units: levels.map((level) => level * factor),
      clip,
      far: parameters["fit.far"],
      threshold:
        parameters["fit.edge"] *
        Math.max(
          Math.sqrt(share) * Math.max(0.5, pull || 1) * noiseEdge(shape),
          share * parameters["fit.clip"] * runEdge(shape, parameters["fit.runShare"]),
        ),
      gain: without === "garrote" ? softGain : garroteGain(share),
    };
  }
}
