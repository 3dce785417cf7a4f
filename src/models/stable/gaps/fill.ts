// No one filler suits all data. Each is tried on cells hidden in the shape of the gaps, and they are blended by their errors.
import { DAY_WITHOUT_PERIOD } from "../../../routine/calendar";
import { quantile } from "../../../series/quantile";
import { sizeOf } from "../../../series/resolution";
import { sampleSensors } from "../../../series/sample";
import { bySensor, sensorRow, type Series, sliceSteps } from "../../../series/series";
import { straightLine } from "../../../series/straight-line";
import type { Problem } from "../../model";
import { Pacer } from "../../pacer";
import { readingsAtSlot } from "../trial";
import { mix, sharesOf } from "./blend";
import { complete, mayComplete } from "./completion";
import { type Follower, learnFollower } from "./follower";
import { dealFolds, type GapShape, shapeOfGaps } from "./gap-shape";
import { type Group, groupOf } from "./group";

/** One block in the first of these is hidden to judge the fillers, and one in the second at a time to train them. */
const [TRIAL_FOLDS, FOLDS] = [10, 6];

/** The fillers are trained and judged on the middle of a long series: so many steps, or periods if that is more. */
const [TRIAL_STEPS, TRIAL_PERIODS] = [10_000, 28];

/** A larger network is filled a group of sensors at a time, since the fillers hold a dozen copies of their data. */
const GROUP_SENSORS = 1000;

/** With fewer hidden cells than this, their errors say too little. */
const LEAST_HIDDEN = 10;

/** Its values at some of the data's gaps, in rising order. */
type Filler = (data: Series, cells: Uint32Array) => Float64Array | Promise<Float64Array>;

function valuesAt(values: Float64Array, cells: Uint32Array): Float64Array {
  const taken = new Float64Array(cells.length);
  for (let index = 0; index < cells.length; index++) taken[index] = values[cells[index]];
  return taken;
}

function cellsWhere(length: number, isWanted: (cell: number) => boolean): Uint32Array {
  const cells = new Uint32Array(length);
  let count = 0;
  for (let cell = 0; cell < length; cell++) if (isWanted(cell)) cells[count++] = cell;
  return cells.subarray(0, count);
}

const rounded = (value: number): number => Number(value.toPrecision(2));

function describeErrors(blend: Float64Array, line: Float64Array): string {
  const rms = (errors: Float64Array): number =>
    rounded(Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length));
  return (
    `In gaps, expect an error of about ${rms(blend)} (RMSE; half are under ${rounded(quantile(blend, 0.5))}), ` +
    `as measured on ${blend.length} cells hidden like them. A straight line had ${rms(line)}.`
  );
}

/** The steps that the fillers are trained and judged on. */
function middleOf(matrix: Series, period: number): Series {
  const steps = Math.min(matrix.steps, Math.max(TRIAL_STEPS, TRIAL_PERIODS * period));
  const first = (matrix.steps - steps) >> 1;
  return sliceSteps(matrix, first, first + steps);
}

/** What the fillers learn from: the middle of a group's data, and its routine there. */
type Training = Record<"data" | "usual", Series> & { shape: GapShape };

function fillersOf(
  { whole, routine, even, undo }: Group,
  { data, usual, shape }: Training,
  withCompletion: boolean,
  { period = DAY_WITHOUT_PERIOD, threads, signal, survey: { parameters } }: Problem,
): Filler[] {
  const routineFor = (known: Series): Float64Array => (known === whole ? routine : usual).values;
  const eachRow = (matrix: Series, change: (sensor: number, value: number) => number): Series =>
    bySensor(matrix, (sensor) => sensorRow(matrix, sensor).map((value) => change(sensor, value)));
  let follow: Follower | undefined;
  const byRegression: Filler = (known, cells) => {
    follow ??= learnFollower(
      data,
      usual.values,
      { foldOf: dealFolds(data, shape, FOLDS), count: FOLDS },
      { period, threads, parameters },
    );
    return follow(known, routineFor(known), cells);
  };
  const byCompletion: Filler = async (known, cells) => {
    const guess = eachRow({ ...known, values: routineFor(known) }, undo).values;
    const values = await complete(eachRow(known, undo), guess, period, { threads, signal });
    return valuesAt(eachRow({ ...known, values }, even).values, cells);
  };
  return [
    (known, cells) => valuesAt(routineFor(known), cells),
    byRegression,
    ...(withCompletion ? [byCompletion] : []),
    (known, cells) =>
      valuesAt(bySensor(known, (sensor) => straightLine(sensorRow(known, sensor))).values, cells),
  ];
}

/** How the fillers are blended, and a note on the error to expect. */
interface Verdict {
  shares: number[];
  withCompletion: boolean;
  note: string;
}

/** Undefined where too few cells can be hidden. The `fillers` are then ready for the group's real gaps. */
async function tryFillers(
  group: Group,
  shape: GapShape,
  problem: Problem,
): Promise<{ verdict: Verdict; fillers: Filler[] } | undefined> {
  const { whole, routine, routineOf, undo } = group;
  const { period = DAY_WITHOUT_PERIOD, signal, survey } = problem;
  const [truth, data] = [whole, whole].map((matrix) => middleOf(matrix, period));
  const foldOf = dealFolds(data, shape, TRIAL_FOLDS, 1);
  const hidden = cellsWhere(foldOf.length, (cell) => foldOf[cell] === 0 && !Number.isNaN(data.values[cell]));
  if (hidden.length < LEAST_HIDDEN) return undefined;
  for (const cell of hidden) data.values[cell] = NaN;
  const usual = routineOf && data.steps === whole.steps ? routineOf(data) : middleOf(routine, period);
  const withCompletion = mayComplete(whole, period);
  const fillers = fillersOf(group, { data, usual, shape }, withCompletion, problem);
  const guesses: Float64Array[] = [];
  await new Pacer(signal).repeat(fillers.length, async (index) =>
    guesses.push(await fillers[index](data, hidden)),
  );

  const errorsOf = (
    guess: Float64Array,
    error: (sensor: number, actual: number, value: number) => number,
  ): Float64Array =>
    guess.map((value, index) =>
      error(Math.floor(hidden[index] / data.steps), truth.values[hidden[index]], value),
    );
  const sizes = Array.from({ length: whole.sensors }, (_, sensor) => sizeOf(sensorRow(whole, sensor)) || 1);
  const shares = sharesOf(
    guesses.map((guess) => errorsOf(guess, (sensor, actual, value) => (actual - value) / sizes[sensor])),
    survey.parameters,
  );
  const [ofBlend, ofLine] = [mix(guesses, shares), guesses.at(-1)!].map((guess) =>
    errorsOf(guess, (sensor, actual, value) => Math.abs(undo(sensor, value) - undo(sensor, actual))),
  );
  return { verdict: { shares, withCompletion, note: describeErrors(ofBlend, ofLine) }, fillers };
}

async function fillGroup(
  { whole, fill }: Group,
  fillers: Filler[],
  shares: number[],
  { signal }: Problem,
): Promise<void> {
  const gaps = cellsWhere(whole.values.length, (cell) => Number.isNaN(whole.values[cell]));
  const blend = new Float64Array(gaps.length);
  await new Pacer(signal).repeat(fillers.length, async (index) => {
    if (shares[index] === 0) return;
    const [filled, share] = [await fillers[index](whole, gaps), shares[index]];
    for (let gap = 0; gap < filled.length; gap++) blend[gap] += share * filled[gap];
  });
  gaps.forEach((cell, gap) => fill(Math.floor(cell / whole.steps), cell % whole.steps, blend[gap]));
}

/** Writes the blend into L at the data's gaps, and says what error to expect. Without a baseline, L stands in for it. */
export async function fillGaps(problem: Problem, lowRank: Series, baseline?: Series): Promise<void> {
  const { series, survey, period = DAY_WITHOUT_PERIOD, note } = problem;
  // In an order of their own, so that nothing depends on that of the columns.
  const order = sampleSensors(series);
  const size = Math.ceil(series.sensors / Math.ceil(series.sensors / GROUP_SENSORS));
  const readings = survey.plan ? readingsAtSlot(survey.scale, survey.plan.calendar) : Infinity;
  let verdict: Verdict | undefined;
  for (let first = 0; first < series.sensors; first += size) {
    const group = groupOf(order.slice(first, first + size), problem, readings, lowRank, baseline);
    // Longer blocks would leave too few to judge a filler by.
    const shape = shapeOfGaps(group.whole, period);
    if (!shape) continue;
    if (verdict) {
      // Each group is a random sample of the sensors, so the first trial speaks for all.
      const [data, usual] = [group.whole, group.routine].map((matrix) => middleOf(matrix, period));
      const fillers = fillersOf(group, { data, usual, shape }, verdict.withCompletion, problem);
      await fillGroup(group, fillers, verdict.shares, problem);
      continue;
    }
    const trial = await tryFillers(group, shape, problem);
    if (!trial) continue;
    verdict = trial.verdict;
    await fillGroup(group, trial.fillers, verdict.shares, problem);
  }
  if (verdict) note(verdict.note);
}
