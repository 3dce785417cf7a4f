// Least squares with weights of 0 or more, on a few features.

const SWEEPS = 60;

/** Four sums at once, so that no addition waits for the last. */
function dot(first: Float64Array, second: Float64Array): number {
  let a = 0, b = 0, c = 0, d = 0; // prettier-ignore
  let at = 0;
  for (; at < first.length - 3; at += 4) {
    a += first[at] * second[at];
    b += first[at + 1] * second[at + 1];
    c += first[at + 2] * second[at + 2];
    d += first[at + 3] * second[at + 3];
  }
  for (; at < first.length; at++) a += first[at] * second[at];
  return a + b + c + d;
}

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

  /** A sample for each place, with its weight. `columns` are the features, then the target; `work` is as long, and overwritten. */
  addColumns(columns: readonly Float64Array[], weights: Float64Array, work: Float64Array): void {
    columns.forEach((column, row) => {
      for (let place = 0; place < work.length; place++) work[place] = weights[place] * column[place];
      for (let other = row; other < columns.length; other++)
        this.moments[row * columns.length + other] += dot(work, columns[other]);
    });
    this.samples += weights.length;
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
        if (at(row, row) > 1e-20 || ridge > 0)
          weights[row] = Math.max(0, weights[row] + slope / (at(row, row) + ridge));
      }
    }
    const gained = weights.reduce((sum, weight, row) => sum + weight * at(row, features), 0);
    return { weights, explained: gained / at(features, features) || 0 };
  }
}
