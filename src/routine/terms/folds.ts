// Chooses among a regression's columns by how well they predict blocks of days that were left out.
import { solveRidge, sumsLength } from "../../series/ridge";
import type { Parameters } from "../parameters";
import { foldSums } from "./fold-sums";

/** Columns that are taken together or not at all. Those of a higher tier wait until no simpler candidate helps. */
export interface Candidate {
  term: string;
  columns: number[];
  tier: number;
  /** Whether they change so slowly that errors which persist could pass for them. */
  isSlow?: boolean;
  /** Whether they only refine the shape of their term, once that is kept. */
  isShape?: boolean;
}

const cellAt = (first: number, second: number): number =>
  first < second ? ((second * (second + 1)) >> 1) + first : ((first * (first + 1)) >> 1) + second;

/** A set of columns, and for each fold the slopes of all columns without that fold, then -1 for the target. */
interface Trial {
  columns: number[];
  slopes: Float64Array[];
}

export class Folds {
  private readonly sums: Float64Array[];
  private readonly total: Float64Array;
  private readonly width: number;
  private readonly samples: number;

  /** The last of the `columns` is the target. */
  constructor(
    columns: readonly Float64Array[],
    weights: Float64Array,
    private readonly parameters: Parameters,
  ) {
    this.width = columns.length - 1;
    this.samples = weights.reduce((count, weight) => count + Number(weight > 0), 0);
    this.sums = foldSums(columns, weights, this.samples, parameters["terms.folds"]);
    const length = sumsLength(this.width);
    this.total = new Float64Array(length);
    for (const sums of this.sums) for (let at = 0; at < length; at++) this.total[at] += sums[at];
  }

  /** The slopes of all columns, 0 for those not `chosen`, and then -1. */
  solve(chosen: readonly number[], without?: Float64Array): Float64Array {
    const { total, width } = this;
    const [used, sums] = [[...chosen, width], new Float64Array(sumsLength(chosen.length))];
    for (let first = 0, at = 0; first < used.length; first++) {
      for (let second = 0; second <= first; second++) {
        const cell = cellAt(used[first], used[second]);
        sums[at++] = total[cell] - (without ? without[cell] : 0);
      }
    }
    const [found, slopes] = [new Float64Array(chosen.length), new Float64Array(width + 1)];
    const pulls = chosen.map((column) => this.parameters["terms.ridge"] * total[cellAt(column, column)] || 1);
    solveRidge(sums, new Float64Array(chosen.length), pulls, found);
    chosen.forEach((column, at) => (slopes[column] = found[at]));
    slopes[width] = -1;
    return slopes;
  }

  /** The squared error of the fit to all rows. */
  private loss(chosen: readonly number[]): number {
    const { total, width } = this;
    const slopes = this.solve(chosen);
    return [...chosen, width].reduce((sum, column) => sum - slopes[column] * total[cellAt(column, width)], 0);
  }

  trial(columns: number[]): Trial {
    return { columns, slopes: this.sums.map((sums) => this.solve(columns, sums)) };
  }

  /** What the `larger` set takes off the left-out squared error, or 0 if that is small or under so many standard errors. */
  private gain(smaller: Trial, larger: Trial, errors: number, persistence: number, least: number): number {
    const used = [...larger.columns, this.width];
    let [gain, loss, moved, variance] = [0, 0, 0, 0];
    this.sums.forEach((sums, fold) => {
      const [before, after] = [smaller.slopes[fold], larger.slopes[fold]];
      let [square, cross] = [0, 0];
      for (const first of used) {
        let [ofAfter, ofChange] = [0, 0];
        for (const second of used) {
          const sum = sums[cellAt(first, second)];
          ofAfter += sum * after[second];
          ofChange += sum * (after[second] - before[second]);
        }
        loss += after[first] * ofAfter;
        cross += after[first] * ofChange;
        square += (after[first] - before[first]) * ofChange;
      }
      gain += square - 2 * cross;
      moved += square;
      variance += 4 * cross * cross;
    });
    // The folds show errors that go together. They are few, so the variance is no less than the mean error gives.
    const error = Math.sqrt(Math.max(variance, (4 * persistence * moved * loss) / this.samples));
    return gain > Math.max(errors * error, least * loss) ? gain : 0;
  }

  /**
   * Takes the best candidate while one helps, and then drops each term that the later ones have made idle.
   * `persistence` is the number of rows over which an error lasts.
   */
  choose(candidates: readonly Candidate[], errors: number, persistence: number): number[] {
    const gainOf = ({ isSlow, isShape }: Candidate, smaller: Trial, larger: Trial, isNew = true): number =>
      this.gain(
        smaller,
        larger,
        isShape && !isNew ? this.parameters["terms.shapeErrors"] : errors,
        isSlow ? persistence : 1,
        isNew ? this.parameters["terms.gain"] : 0,
      );
    const columnsOf = (some: Candidate[]): number[] => [...new Set(some.flatMap(({ columns }) => columns))];
    let [taken, current] = [[] as Candidate[], this.trial([])];
    // A kept term's own bends come before a new term, which may only repeat it and stand in for them badly.
    const tierOf = ({ term, tier, isShape }: Candidate): number =>
      isShape && tier === 1 && taken.some((candidate) => candidate.term === term) ? -1 : tier;
    for (let tier = -1; candidates.some((candidate) => candidate.tier >= tier); tier++) {
      // Most candidates fall far short even on the rows that they were fitted to, which is quicker to see.
      const most = this.loss(current.columns) * (1 - (taken.length > 0 ? 1 : errors ** 2) / this.samples);
      const [best] = candidates
        .filter(
          (candidate) =>
            tierOf(candidate) === tier && candidate.columns.some((at) => !current.columns.includes(at)),
        )
        .filter((candidate) => this.loss(columnsOf([...taken, candidate])) < most)
        .map((candidate) => ({ candidate, trial: this.trial(columnsOf([...taken, candidate])) }))
        .map((each) => ({
          ...each,
          gain: gainOf(
            each.candidate,
            current,
            each.trial,
            taken.every(({ term }) => term !== each.candidate.term),
          ),
        }))
        .sort((first, second) => second.gain - first.gain);
      if (best?.gain > 0) [taken, current, tier] = [[...taken, best.candidate], best.trial, -2];
    }
    for (const last of new Map(taken.map((candidate) => [candidate.term, candidate])).values()) {
      const others = taken.filter(({ term }) => term !== last.term);
      const without = this.trial(columnsOf(others));
      if (gainOf(last, without, current) === 0) [taken, current] = [others, without];
    }
    return current.columns;
  }
}
