// A regression of the terms at its present slopes: its misses, its robust weights, and the least squares of its next step.
import { meansBy } from "../../series/averages";
import { spread } from "../../series/noise";
import { quantile } from "../../series/quantile";
import type { Parameters } from "../parameters";
import { lessEarlier, type Rows, sharesOf } from "./rows";

export interface Readings {
  rows: Rows;
  /** By row: the sensor's means. */
  values: Float64Array;
  /** For a sensor that is never negative: its noise is taken to grow with the root of its level plus this. */
  offset?: number;
  parameters: Parameters;
}

/** No term takes all of the routine, which could then not be recovered. */
export const LEAST_FACTOR = 1e-3;

/** Errors under this share of the level are rounding. */
const ROUNDING = 1e-6;

/** Its arrays go by row, and are overwritten by each call. */
export class Linearized {
  /** By term: its factor, or its sum. */
  readonly parts = new Map<string, Float64Array>();
  /** The terms' product, the misses as they are and over their likely sizes, and the values less terms and level. */
  readonly factors: Float64Array;
  readonly misses: Float64Array;
  readonly scaled: Float64Array;
  readonly rests: Float64Array;
  private readonly shifts: Float64Array;
  private readonly gains: Float64Array;
  private readonly sizes: Float64Array;
  private readonly weights: Float64Array;
  private readonly trust: Float64Array;
  private shares!: Float64Array;
  private readonly changes: Float64Array[] = [];
  private readonly least: number;

  constructor(
    private readonly readings: Readings,
    private readonly isProduct: boolean,
    private readonly columns: readonly Float64Array[],
    private readonly termOf: readonly string[],
  ) {
    const { values } = readings;
    const byRow = (): Float64Array => new Float64Array(values.length);
    [this.factors, this.misses, this.scaled, this.rests] = Array.from({ length: 4 }, byRow);
    [this.shifts, this.gains, this.sizes, this.weights] = Array.from({ length: 4 }, byRow);
    this.trust = values.map((value) => Number(!Number.isNaN(value)));
    this.least = ROUNDING * Math.max(...[0.02, 0.98].map((share) => Math.abs(quantile(values, share))));
  }

  sizeAt(level: number): number {
    const { offset } = this.readings;
    return offset === undefined ? 1 : Math.sqrt((level < 0 ? 0 : level) + offset);
  }

  isExact(): boolean {
    return !this.misses.some((miss) => Math.abs(miss) > this.least);
  }

  /** Takes the fit at these slopes, and renews the robust weights. */
  assess(chosen: readonly number[], slopes: Float64Array): void {
    this.sumTerms(chosen, slopes);
    this.findMisses();
    const { scaled, trust } = this;
    const { "terms.rare": share, "terms.halfWeight": halfWeight } = this.readings.parameters;
    // Until a term is chosen, the rows that it would explain are outliers, and must keep their weight.
    const rare = chosen.length > 0 ? 0 : quantile(scaled.map(Math.abs), share) || 0;
    const unit = Math.max(halfWeight * spread(scaled), rare, this.least);
    for (let row = 0; row < scaled.length; row++)
      if (!Number.isNaN(scaled[row])) trust[row] = 1 / (1 + (scaled[row] / unit) ** 2);
  }

  /** How the misses change with the slope of each `used` column, then the target; and the rows' weights. */
  leastSquares(used: readonly number[], slopes: Float64Array): [Float64Array[], Float64Array] {
    const { sizes, trust, weights } = this;
    const target = this.misses.slice();
    const changes = used.map((column, place) => {
      const change = (this.changes[place] ??= new Float64Array(target.length));
      this.findChange(column, change);
      const slope = slopes[column];
      for (let row = 0; row < target.length; row++) target[row] += slope * change[row];
      return change;
    });
    for (let row = 0; row < target.length; row++)
      weights[row] = Number.isNaN(target[row]) ? 0 : trust[row] / sizes[row] ** 2;
    return [[...changes, target], weights];
  }

  private findChange(column: number, change: Float64Array): void {
    const [own, part] = [this.columns[column], this.isProduct && this.parts.get(this.termOf[column])];
    for (let row = 0; part && row < own.length; row++) change[row] = own[row] / part[row];
    lessEarlier(part ? change : own, this.shares, this.gains, this.readings.rows, change);
  }

  private sumTerms(chosen: readonly number[], slopes: Float64Array): void {
    const { parts, factors, shifts, isProduct } = this;
    parts.clear();
    for (const column of chosen) {
      const [term, own, slope] = [this.termOf[column], this.columns[column], slopes[column]];
      const part = parts.get(term) ?? parts.set(term, new Float64Array(own.length)).get(term)!;
      for (let row = 0; row < own.length; row++) part[row] += slope * own[row];
    }
    factors.fill(1);
    shifts.fill(0);
    for (const part of parts.values()) {
      for (let row = 0; row < part.length; row++) {
        if (isProduct) factors[row] *= part[row] = Math.max(LEAST_FACTOR, 1 + part[row]);
        else shifts[row] += part[row];
      }
    }
  }

  private findMisses(): void {
    const { factors, shifts, rests, weights, trust, misses, gains, sizes, scaled, isProduct } = this;
    const { rows, values, offset } = this.readings;
    for (let row = 0; row < values.length; row++) {
      rests[row] = (values[row] - shifts[row]) / factors[row];
      weights[row] = trust[row] * factors[row] * (offset === undefined ? factors[row] : 1);
    }
    this.shares = sharesOf(weights, rows);
    lessEarlier(rests, this.shares, factors, rows, misses);
    const levels = meansBy(rows.groupOf, rows.groups, rests, weights);
    for (let row = 0; row < values.length; row++) {
      const level = levels[rows.groupOf[row]];
      gains[row] = isProduct ? level * factors[row] : 1;
      sizes[row] = this.sizeAt(level * factors[row] + shifts[row]);
      scaled[row] = misses[row] / sizes[row];
      rests[row] -= level;
    }
  }
}
