// What one sensor's terms do at each step: they are taken out of its data, and put back into its routine or forecast.
import { type Column, type Design, isSlow, TREND } from "./design";
import { LEAST_FACTOR } from "./linearized";
import type { Regression } from "./regress";

/** Columns by step, which the sensors of one design share. */
const made = new WeakMap<Column, Float64Array>();

export class Effects {
  readonly names: string[];
  private readonly isProduct: boolean;
  /** The numbers of the columns that were chosen. */
  private readonly chosen: number[];
  /** By step: all terms' factor, or their sum. */
  private readonly total: Float64Array;

  constructor(
    private readonly regression: Regression,
    private readonly design: Design,
    private readonly steps: number,
    /** 0, or -Infinity for a sensor that has been below it. */
    readonly floor: number,
    /** Where the terms leave less than this share of the routine, the data says too little about it. */
    private readonly leastTelling: number,
  ) {
    this.isProduct = regression.link === "multiply";
    this.chosen = [...design.columns.keys()].filter((column) => regression.slopes[column] !== 0);
    this.names = [...new Set(this.chosen.map((column) => design.columns[column].term))];
    const total = new Float64Array(steps).fill(Number(this.isProduct));
    for (const name of this.names) {
      const part = this.partOf(name);
      for (let step = 0; step < steps; step++)
        total[step] = this.isProduct ? total[step] * part[step] : total[step] + part[step];
    }
    this.total = total;
  }

  private valuesOf(index: number): Float64Array {
    const column = this.design.columns[index];
    if (!made.has(column))
      made.set(
        column,
        new Float64Array(this.steps).map((_, step) => column.at(step)),
      );
    return made.get(column)!;
  }

  /** By step: one term's factor, or its sum. */
  private partOf(name: string): Float64Array {
    const part = new Float64Array(this.steps);
    for (const column of this.chosen.filter((each) => this.design.columns[each].term === name)) {
      const [values, slope] = [this.valuesOf(column), this.regression.slopes[column]];
      for (let step = 0; step < part.length; step++) part[step] += slope * values[step];
    }
    return this.isProduct ? part.map((sum) => Math.max(LEAST_FACTOR, 1 + sum)) : part;
  }

  /** What a value would have been in ordinary conditions; NaN where it cannot tell. */
  remove(value: number, step: number): number {
    const total = this.total[step];
    if (this.isProduct) return total < this.leastTelling ? NaN : value / total;
    return Math.max(this.floor, value - total);
  }

  restore(plain: number, step: number): number {
    return Math.max(this.floor, this.isProduct ? plain * this.total[step] : plain + this.total[step]);
  }

  /** The noise at a step, of the values that `remove` gives, up to a constant. */
  noiseAt(step: number): number {
    return this.isProduct ? Math.max(this.leastTelling, this.total[step]) ** (this.regression.power - 1) : 1;
  }

  /** One term's share of restored `values`, whose steps start at `first`. Factors share by their logarithms. */
  effectOf(name: string, values: Float64Array, first = 0): Float64Array {
    const part = this.partOf(name).subarray(first, first + values.length);
    if (!this.isProduct) return part;
    return part.map((factor, at) => {
      const total = this.total[first + at];
      return (values[at] / total) * Math.log(factor) * ((total - 1) / Math.log(total) || 1);
    });
  }

  /**
   * The variance of what the trend and the season add from the steps `since` to `last`, where the level is `plain`, to a later one.
   * The jackknife over the
   * folds gives that of their slopes. A trend that has bent may stray from its course.
   */
  variance(plain: number, since: number, last: number, to: number): number {
    const { slopes, leftOut } = this.regression;
    const { columns } = this.design;
    const slow = this.chosen.filter((column) => isSlow(columns[column].term));
    const moves = slow.map(
      (column) => this.valuesOf(column)[to] - this.valuesOf(column)[(since + last) >> 1],
    );
    let variance = 0;
    for (const others of leftOut)
      variance +=
        slow.reduce((sum, column, at) => sum + (others[column] - slopes[column]) * moves[at], 0) ** 2;
    // The trend's first column is the share of the history that has passed.
    const passed =
      columns[slow[0]]?.term === TREND ? this.valuesOf(slow[0])[to] - this.valuesOf(slow[0])[last] : 0;
    for (const column of slow) variance += (slopes[column] * (columns[column].stray?.(passed) ?? 0)) ** 2;
    return this.isProduct ? variance * plain * plain : variance;
  }
}
