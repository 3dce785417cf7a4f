// Least squares with weights of 0 or more, on a few features.

const SWEEPS = 60;

export class Regression {
  samples = 0;
  /** Sums of products of the features, with the target as the last of them; the upper triangle. */
  private readonly moments: Float64Array;

  constructor(private readonly features: number) {
    this.moments = new Float64Array((features + 1) ** 2);
  }

  /** `sample` is the features, then the target. */
  add(sample: Float64Array): void {
    const { moments } = this;
    const size = sample.length;
    for (let row = 0; row < size; row++) {
      const value = sample[row];
      for (let column = row, at = row * size + row; column < size; column++)
        moments[at++] += value * sample[column];
    }
    this.samples++;
  }

  /** A sample for each place with a weight above 0. `columns` are the features, then the target, in multiples of `unit`. */
  addColumns(columns: readonly Float64Array[], weights: Float64Array, unit: number): void {
    const sample = new Float64Array(columns.length);
    for (let place = 0; place < weights.length; place++) {
      if (!(weights[place] > 0)) continue;
      const factor = Math.sqrt(weights[place]) / unit;
      for (let column = 0; column < sample.length; column++) sample[column] = factor * columns[column][place];
      this.add(sample);
    }
  }

  /** Takes in another's samples, as if they were `samples` in number. */
  absorb(other: Regression, samples = other.samples): void {
    if (other.samples === 0) return;
    other.moments.forEach((moment, at) => (this.moments[at] += (moment * samples) / other.samples));
    this.samples += samples;
  }

  /** By coordinate descent. `explained` is the share of the target's mean square that the weights account for. */
  solve(ridge = 0): { weights: Float64Array; explained: number } {
    const { features, moments } = this;
    const at = (row: number, column: number): number =>
      moments[Math.min(row, column) * (features + 1) + Math.max(row, column)];
    const weights = new Float64Array(features);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (let row = 0; row < features; row++) {
        let slope = at(row, features) - ridge * weights[row];
        for (let column = 0; column < features; column++) slope -= at(row, column) * weights[column];
        if (at(row, row) > 1e-20) weights[row] = Math.max(0, weights[row] + slope / (at(row, row) + ridge));
      }
    }
    const gained = weights.reduce((sum, weight, row) => sum + weight * at(row, features), 0);
    return { weights, explained: gained / at(features, features) || 0 };
  }
}
