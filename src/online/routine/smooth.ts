/** The fade at which a weight falls by e over so many slots. */
export const fadeOver = (slots: number): number => Math.exp(-1 / slots);

/** The fade at which all slots count alike. */
export const WHOLE_DAY = 0.999;

/** Sums over each slot's neighbours, whose weights fall by `fade` a slot. The day does not wrap. */
function spread(values: Float64Array, fade: number, sums: Float64Array): void {
  for (let slot = 0, sum = 0; slot < values.length; slot++) sums[slot] = sum = values[slot] + fade * sum;
  for (let slot = values.length - 1, sum = 0; slot >= 0; slot--) {
    sums[slot] += fade * sum;
    sum = values[slot] + fade * sum;
  }
}

/** Weighted values by slot, whose means can be taken over any reach. */
export class SlotMeans {
  readonly totals: Float64Array;
  readonly weights: Float64Array;
  private readonly spreadWeights: Float64Array;

  constructor(period: number) {
    [this.totals, this.weights, this.spreadWeights] = [0, 1, 2].map(() => new Float64Array(period));
  }

  clear(): void {
    this.totals.fill(0);
    this.weights.fill(0);
  }

  /** `doubt` is the weight of an imagined 0 at every slot. Without it, a mean of nothing is NaN. */
  smooth(fade: number, means: Float64Array, doubt = 0): void {
    spread(this.totals, fade, means);
    spread(this.weights, fade, this.spreadWeights);
    const imagined = doubt && (doubt * (1 + fade)) / (1 - fade);
    for (let slot = 0; slot < means.length; slot++) means[slot] /= this.spreadWeights[slot] + imagined;
  }
}
