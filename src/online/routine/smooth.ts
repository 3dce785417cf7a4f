/** The fade at which a weight falls by e over so many slots. */
export const fadeOver = (slots: number): number => Math.exp(-1 / slots);

/** The fade at which all slots count alike. */
export const WHOLE_DAY = 0.999;

/** Weighted values by slot, whose means can be taken over any reach. */
export class SlotMeans {
  readonly totals: Float64Array;
  readonly weights: Float64Array;
  private readonly earlierWeights: Float64Array;

  constructor(period: number) {
    [this.totals, this.weights, this.earlierWeights] = [0, 1, 2].map(() => new Float64Array(period));
  }

  clear(): void {
    this.totals.fill(0);
    this.weights.fill(0);
  }

  /**
   * Means over each slot's neighbours, whose weights fall by `fade` a slot. The day does not wrap.
   * `doubt` is the weight of an imagined 0 at every slot. Without it, a mean of nothing is NaN.
   */
  smooth(fade: number, means: Float64Array, doubt = 0): void {
    const { totals, weights, earlierWeights } = this;
    const imagined = (doubt * (1 + fade)) / (1 - fade);
    for (let slot = 0, total = 0, weight = 0; slot < means.length; slot++) {
      means[slot] = total = totals[slot] + fade * total;
      earlierWeights[slot] = weight = weights[slot] + fade * weight;
    }
    for (let slot = means.length - 1, total = 0, weight = 0; slot >= 0; slot--) {
      means[slot] = (means[slot] + total) / (earlierWeights[slot] + weight + imagined);
      total = fade * (totals[slot] + total);
      weight = fade * (weights[slot] + weight);
    }
  }
}
