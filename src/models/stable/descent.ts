// Proximal gradient descent on a robust loss, with Nesterov's momentum.
import { orZero } from "../../series/quantile";
import type { Gain, Thresholder } from "../../tensor/thresholder";
import type { Series } from "../../series/series";

export interface Setting {
  /** By sensor: its row enters the tensor in multiples of this. */
  units: Float64Array;
  /** A residual pulls on the fit by no more than this many units. */
  clip: number;
  /** Beyond this many units its pull fades, so that gross outliers cannot outvote a few good cells. */
  far: number;
  threshold: number;
  gain: Gain;
}

/** The slope of the loss; 0 in a gap. */
function pullOf(residual: number, clip: number, far: number): number {
  const size = Math.abs(residual);
  if (!(size > clip)) return orZero(residual);
  return (clip * Math.min(size, Math.max(far, clip))) / residual;
}

export class Descent {
  static readonly MATRICES = 3;

  fit: Float64Array;
  private previous: Float64Array;
  private work: Float64Array;
  private sinceRestart = 0;

  /** Starts from a fit of 0. */
  constructor(
    private readonly operator: Thresholder,
    cells: number,
    private readonly withMomentum: boolean,
  ) {
    this.fit = new Float64Array(cells);
    this.previous = new Float64Array(cells);
    this.work = new Float64Array(cells);
  }

  dropMomentum(): void {
    this.sinceRestart = 0;
  }

  /** One step towards the observed cells of `data`. `move` is the RMS change of the fit, in the setting's units. */
  async step(data: Series, setting: Setting): Promise<{ move: number; kept: number }> {
    const momentum = this.withMomentum ? this.sinceRestart / (this.sinceRestart + 3) : 0;
    this.aim(data, setting, momentum);
    const kept = await this.operator.threshold(this.work, setting.threshold, this.work, setting.gain);
    const { squares, along } = this.measure(data, setting, momentum);
    // O'Donoghue and Candès's restart: momentum goes once the step works against it.
    this.sinceRestart = along < 0 ? 0 : this.sinceRestart + 1;
    [this.previous, this.fit, this.work] = [this.fit, this.work, this.previous];
    return { move: Math.sqrt(squares / data.values.length), kept };
  }

  private aim({ sensors, steps, values }: Series, { units, clip, far }: Setting, momentum: number): void {
    const { fit, previous, work } = this;
    for (let sensor = 0; sensor < sensors; sensor++) {
      const perUnit = 1 / units[sensor];
      for (let cell = sensor * steps, end = cell + steps; cell < end; cell++) {
        const ahead = (fit[cell] + momentum * (fit[cell] - previous[cell])) * perUnit;
        const residual = values[cell] * perUnit - ahead;
        work[cell] = ahead + pullOf(residual, clip, far);
      }
    }
  }

  /** Takes the new fit out of the setting's units. `along` is the product of the whole move and the step alone. */
  private measure(
    { sensors, steps }: Series,
    { units }: Setting,
    momentum: number,
  ): { squares: number; along: number } {
    const { fit, previous, work } = this;
    let squares = 0;
    let along = 0;
    for (let sensor = 0; sensor < sensors; sensor++) {
      const unit = units[sensor];
      const perUnit = 1 / unit;
      for (let cell = sensor * steps, end = cell + steps; cell < end; cell++) {
        work[cell] *= unit;
        const move = (work[cell] - fit[cell]) * perUnit;
        squares += move * move;
        along += move * (move - momentum * (fit[cell] - previous[cell]) * perUnit);
      }
    }
    return { squares, along };
  }
}
