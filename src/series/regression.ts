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

  /** Takes in the sums of products of so many samples, as a square of which only the upper triangle counts. */
  addMoments(moments: Float64Array, samples: number, share = 1): void {
    for (let at = 0; at < moments.length; at++) this.moments[at] += share * moments[at];
    this.samples += samples;
  }

  /** Takes in another's samples, as if they were `samples` in number. */
  absorb(other: Regression, samples = other.samples): void {
    if (other.samples > 0) this.addMoments(other.moments, samples, samples / other.samples);
  }

  /** The weights, by coordinate descent. */
  solve(): Float64Array {
    const { features, moments } = this;
    const [weights, width] = [new Float64Array(features), features + 1];
    for (let row = 0; row < features; row++)
      for (let column = 0; column < row; column++)
        moments[row * width + column] = moments[column * width + row];
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (let row = 0, at = 0; row < features; row++, at += width) {
        let slope = moments[at + features];
        for (let column = 0; column < features; column++) slope -= moments[at + column] * weights[column];
        if (moments[at + row] > 1e-20) weights[row] = Math.max(0, weights[row] + slope / moments[at + row]);
      }
    }
    return weights;
  }
}
