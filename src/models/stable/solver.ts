// The two stages of ht-stable: find the noise with some cells held out, then fit every cell at that noise.
import { quantile } from "../../series/quantile";
import { softGain, type Thresholder } from "../../tensor/thresholder";
import { countMissing, type Series } from "../../series/series";
import { Descent, type Setting } from "./descent";
import { shapeOfGaps } from "./gaps/gap-shape";
import { cellsLikeGaps, scatteredCells, type Trial, withoutCells } from "./held-out";
import { measureNoise, type Noise } from "./noise";
import type { Part } from "./parts";
import type { Standardized } from "./standardize";
import { garroteGain, noiseEdge, runEdge } from "./threshold";

/** In noise levels. */
const CLIP = 2;

/** The threshold, as a multiple of the largest singular value that noise or one long anomaly would give. */
const EDGE = 1.15;

/** The noise that the fit works at starts at the data's size, and falls by at most this factor an iteration. */
const ANNEALING = 0.6;

/** Residuals under the least noise do not lower the threshold further than this, in noise levels. */
const LEAST_PULL = 0.5;

/** Counts of iterations with every cell observed. With a share p observed, descent is slower by the root of p. */
const [PATIENCE, LEAST_LAST_STEPS] = [20, 3];

/** The noise has stopped falling once it is not this share of its lowest so far. */
const PROGRESS = 0.98;

/** In windows. Longer blocks would leave too few to judge a filler by. */
const LONGEST_TRIAL = 1;

export class StableSolver {
  static readonly MATRICES = Descent.MATRICES + 1;

  /** By sensor, in standardized units. */
  noiseLevels!: Float64Array;
  /** Only where there are gaps. The fit is the first stage's last, which has not seen the trial's cells. */
  readonly trial?: Trial & { fit: Float64Array };
  private setting!: Setting;
  private readonly descent: Descent;
  private readonly share: number;
  private readonly held: Uint32Array;
  private readonly training: Series;
  private floor: number;
  private lowestNoise = Infinity;
  private sinceProgress = 0;
  /** Undefined in the first stage. */
  private lastSteps: number | undefined;

  constructor(
    private readonly data: Standardized,
    private readonly operator: Thresholder,
    private readonly tol: number,
    private readonly without: Part,
    tau: number,
  ) {
    const { series } = data;
    const observed = series.values.length - countMissing(series);
    this.share = observed / series.values.length;
    this.held = scatteredCells(series, observed);
    const shape = shapeOfGaps(series, LONGEST_TRIAL * tau);
    const isScattered = shape?.length === 1 && !shape.shared;
    this.trial = shape && {
      shape,
      cells: isScattered ? this.held : cellsLikeGaps(series, shape),
      fit: new Float64Array(series.values.length),
    };
    this.training =
      without === "held-out" ? series : withoutCells(series, this.held, this.trial?.cells ?? []);
    this.descent = new Descent(operator, series.values.length, without !== "momentum");
    this.floor = without === "annealing" ? 0 : 1;
  }

  get fit(): Float64Array {
    return this.descent.fit;
  }

  mayStop(): boolean {
    return (this.lastSteps ?? 0) * Math.sqrt(this.share) >= LEAST_LAST_STEPS;
  }

  async step(): Promise<{ residual: number; kept: number }> {
    if (this.lastSteps !== undefined) {
      this.lastSteps++;
      return this.descend(this.data.series);
    }
    const noise = measureNoise(this.data, this.fit, this.held, this.without !== "whitening");
    const typical = quantile(noise.levels, 0.5);
    this.floor *= ANNEALING;
    this.noiseLevels = noise.levels;
    this.setting = this.settingFor(noise, Math.max(1, this.floor / typical));
    const record = await this.descend(this.training);
    this.trial?.fit.set(this.fit);

    if (this.floor > typical || typical < PROGRESS * this.lowestNoise)
      [this.lowestNoise, this.sinceProgress] = [typical, 0];
    const stalled = this.sinceProgress++ * Math.sqrt(this.share) >= PATIENCE;
    if (this.floor <= typical && (record.residual < this.tol || stalled)) {
      this.lastSteps = 0;
      this.descent.dropMomentum();
    }
    return record;
  }

  private async descend(data: Series): Promise<{ residual: number; kept: number }> {
    const { move, kept } = await this.descent.step(data, this.setting);
    return { residual: move / Math.sqrt(this.share), kept };
  }

  /** Works as if the noise were `boost` times what it is. */
  private settingFor({ levels, heldOut }: Noise, boost: number): Setting {
    const clip = this.without === "clipping" ? Infinity : CLIP;
    const {
      share,
      operator: { shape },
    } = this;
    let squares = 0;
    for (const size of heldOut) squares += Math.min(size, clip * boost) ** 2;
    const pull = Math.max(LEAST_PULL, heldOut.length > 0 ? Math.sqrt(squares / heldOut.length) : 1);
    return {
      units: levels.map((level) => level * boost),
      clip,
      threshold: EDGE * Math.max(Math.sqrt(share) * pull * noiseEdge(shape), share * CLIP * runEdge(shape)),
      gain: this.without === "garrote" ? softGain : garroteGain(share),
    };
  }
}
