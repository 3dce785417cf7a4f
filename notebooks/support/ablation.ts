// Runs ht-stable with and without a part, and says what the part is worth.
import { Matrix } from "ml-matrix";
import { averagePrecision, decompose, findEvents, rmse, showProgress } from "htrpca";
import type { AnomalyEvent, DecomposeOptions, TrueEvent } from "htrpca";
import { isLower } from "./claims";
import { HARD_CASES, type HardCase } from "./hard-cases";

type Part = NonNullable<DecomposeOptions["without"]>;
export type Trial = [part: Part, hardCase: keyof typeof HARD_CASES];

const HIGHER_IS_BETTER = { precision: true, events: true, L: false };
type Measure = keyof typeof HIGHER_IS_BETTER;
type Measures = Record<Measure, number>;
const MEASURES = Object.keys(HIGHER_IS_BETTER) as Measure[];

export interface Worth {
  part: Part;
  hardCase: string;
  /** Means over the seeds. */
  full: Measures;
  without: Measures;
  /** The measures that the part improves, or worsens, on every seed by more than a tie. */
  helps: Measure[];
  harms: Measure[];
}

/** One reported event must overlap it in time, at half of its sensors or more. */
export const isFound = (
  truth: TrueEvent,
  found: Pick<AnomalyEvent, "start" | "end" | "sensors">[],
): boolean =>
  found.some(
    ({ start, end, sensors }) =>
      start <= truth.end &&
      end >= truth.start &&
      2 * truth.sensors.filter((sensor) => sensors.includes(sensor)).length >= truth.sensors.length,
  );

/** A listed event is right if it holds a labelled cell, or is one of the case's own. */
function f1Of(found: AnomalyEvent[], events: TrueEvent[], labels: Matrix): number {
  const isRight = (event: AnomalyEvent): boolean =>
    labels.subMatrixRow(event.sensors, event.start, event.end).sum() > 0 ||
    events.some((truth) => isFound(truth, [event]));
  const recall = events.filter((event) => isFound(event, found)).length / events.length;
  const precision = found.filter(isRight).length / found.length;
  return (2 * precision * recall) / (precision + recall) || 0;
}

async function measure(known: HardCase, without: Part): Promise<Measures> {
  const { data, links, lowRank, labels, events, hidden } = known;
  const result = await decompose(data, { links, without, threads: 1 });
  const found = events ? findEvents(result) : [];
  return {
    precision: averagePrecision(result.score, labels, { where: hidden && Matrix.sub(hidden, 1).neg() }),
    events: events ? f1Of(found, events, labels) : NaN,
    L: rmse(result.lowRank, lowRank, { where: hidden }),
  };
}

/** The measures in which `runs` beat `rivals` on every seed. */
export const betterIn = (runs: Measures[], rivals: Measures[]): Measure[] =>
  MEASURES.filter((name) =>
    runs.every((run, seed) => {
      const [own, rival] = [run[name], rivals[seed][name]];
      return (HIGHER_IS_BETTER[name] ? isLower(rival, own) : isLower(own, rival)) === true;
    }),
  );

function meanOf(runs: Measures[]): Measures {
  const mean = (name: Measure): number => runs.reduce((sum, run) => sum + run[name], 0) / runs.length;
  return Object.fromEntries(MEASURES.map((name) => [name, mean(name)])) as Measures;
}

export async function ablate(trials: Trial[], seeds: number[]): Promise<Worth[]> {
  const report = showProgress();
  const cases = new Map<string, { drawn: HardCase[]; full: Measures[] }>();
  const measureEach = async (drawn: HardCase[], part: Part): Promise<Measures[]> => {
    const runs: Measures[] = [];
    for (const known of drawn) runs.push(await measure(known, part));
    return runs;
  };
  const worths: Worth[] = [];
  for (const [part, hardCase] of trials) {
    if (!cases.has(hardCase)) {
      const drawn = seeds.map((seed) => HARD_CASES[hardCase](seed));
      cases.set(hardCase, { drawn, full: await measureEach(drawn, "nothing") });
    }
    const { drawn, full } = cases.get(hardCase)!;
    const without = await measureEach(drawn, part);
    const verdicts = { helps: betterIn(full, without), harms: betterIn(without, full) };
    worths.push({ part, hardCase, full: meanOf(full), without: meanOf(without), ...verdicts });
    report({ done: worths.length, total: trials.length });
  }
  return worths;
}
