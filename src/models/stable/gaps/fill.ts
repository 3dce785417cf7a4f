// No one filler suits all data. Each is tried on cells hidden in the shape of the gaps, and they are blended by their errors.
import { sizeOf } from "../../../routine/scale";
import { quantile } from "../../../series/quantile";
import { bySensor, sensorRow, type Series } from "../../../series/series";
import { straightLine } from "../../../series/straight-line";
import type { Problem } from "../../model";
import { Pacer } from "../../pacer";
import { mix, sharesOf } from "./blend";
import { learnFollower } from "./follower";
import { slotMeans } from "./neighbourhood";
import { dealFolds, shapeOfGaps } from "./gap-shape";

/** One block in the first of these is hidden to judge the fillers, and one in the second at a time to train them. */
const [TRIAL_FOLDS, FOLDS] = [10, 6];

/** The fillers are trained and judged on the middle of a long series: so many steps, or periods if that is more. */
const [TRIAL_STEPS, TRIAL_PERIODS] = [10_000, 28];

/** A larger network is filled a group of sensors at a time, since the fillers hold a dozen copies of their data. */
const GROUP_SENSORS = 2000;

/** With fewer hidden cells than this, their errors say too little. */
const LEAST_HIDDEN = 10;

/** Its values at some of the data's gaps, in rising order. */
type Filler = (data: Series, cells: Uint32Array) => Float64Array;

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

/** Some sensors that follow each other, with views of their rows. */
interface Group {
  series: Series;
  lowRank: Float64Array;
  /** On the sensors' scales, as the next is. */
  routine: Series;
  whole: Series;
  isCounts: boolean;
  /** To the data's units. */
  undo(sensor: number, value: number): number;
}

/** Gives the sizes of the blend's and the straight line's errors on the hidden cells, unless those are too few. */
async function fillGroup(
  { series, lowRank, routine, whole, isCounts, undo }: Group,
  tau: number,
  { threads, signal }: Problem,
): Promise<[blend: Float64Array, line: Float64Array] | undefined> {
  // Longer blocks would leave too few to judge a filler by.
  const shape = shapeOfGaps(series, tau);
  if (!shape) return undefined;
  const steps = Math.min(series.steps, Math.max(TRIAL_STEPS, TRIAL_PERIODS * tau));
  const first = (series.steps - steps) >> 1;
  const middleOf = (matrix: Series): Series =>
    bySensor({ ...matrix, steps }, (sensor) => sensorRow(matrix, sensor).subarray(first, first + steps));
  const [data, training, usual] = [whole, whole, routine].map(middleOf);
  const trialFolds = dealFolds(data, shape, TRIAL_FOLDS, 1);
  const hidden = cellsWhere(
    trialFolds.length,
    (cell) => trialFolds[cell] === 0 && !Number.isNaN(data.values[cell]),
  );
  if (hidden.length < LEAST_HIDDEN) return undefined;
  for (const cell of hidden) training.values[cell] = NaN;

  const folds = { foldOf: dealFolds(data, shape, FOLDS), count: FOLDS };
  const routineFor = (known: Series): Float64Array => (known === whole ? routine : usual).values;
  const pacer = new Pacer(signal);
  const fillers: Filler[] = [(known, cells) => valuesAt(routineFor(known), cells)];
  for (const baseline of [routineFor, (known: Series) => slotMeans(known, tau, threads)]) {
    const follow = await learnFollower(training, baseline(training), folds, { tau, threads, pacer });
    fillers.push((known, cells) => follow(known, baseline(known), cells));
  }
  fillers.push((known, cells) =>
    valuesAt(bySensor(known, (sensor) => straightLine(sensorRow(known, sensor))).values, cells),
  );
  const guesses: Float64Array[] = [];
  await pacer.repeat(fillers.length, (index) => guesses.push(fillers[index](training, hidden)));

  // Roots of counts share a scale, and the busy sensors matter most. Other sensors may each have their own unit.
  const sizes = isCounts
    ? undefined
    : Array.from({ length: data.sensors }, (_, sensor) => sizeOf(sensorRow(data, sensor)) || 1);
  const shares = sharesOf(
    guesses.map((guess) =>
      guess.map(
        (value, index) =>
          (data.values[hidden[index]] - value) / (sizes?.[Math.floor(hidden[index] / steps)] ?? 1),
      ),
    ),
  );
  const gaps = cellsWhere(lowRank.length, (cell) => Number.isNaN(series.values[cell]));
  const blend = new Float64Array(gaps.length);
  await pacer.repeat(fillers.length, (index) => {
    if (shares[index] === 0) return;
    const [filled, share] = [fillers[index](whole, gaps), shares[index]];
    for (let gap = 0; gap < filled.length; gap++) blend[gap] += share * filled[gap];
  });
  // Counts whose zeros were taken for gaps are not expected to fall to zero.
  const least = isCounts ? Math.min(1, quantile(series.values, 0)) : -Infinity;
  gaps.forEach(
    (cell, gap) => (lowRank[cell] = Math.max(undo(Math.floor(cell / series.steps), blend[gap]), least)),
  );
  const errorsOf = (guess: Float64Array): Float64Array =>
    guess.map((value, index) => {
      const sensor = Math.floor(hidden[index] / steps);
      return Math.abs(undo(sensor, value) - undo(sensor, data.values[hidden[index]]));
    });
  return [errorsOf(mix(guesses, shares)), errorsOf(guesses[guesses.length - 1])];
}

/** Writes the blend into `lowRank`, at the data's gaps. It says what error to expect. `routine` is on the sensors' scales. */
export async function fillGaps(
  problem: Problem,
  lowRank: Float64Array,
  routine: Series,
  tau: number,
): Promise<void> {
  const {
    series,
    survey: { scale },
    note,
  } = problem;
  const size = Math.ceil(series.sensors / Math.ceil(series.sensors / GROUP_SENSORS));
  const errors: Float64Array[][] = [];
  for (let first = 0; first < series.sensors; first += size) {
    const shape = { sensors: Math.min(size, series.sensors - first), steps: series.steps };
    const rowsOf = (values: Float64Array): Series => ({
      ...shape,
      values: values.subarray(first * shape.steps, (first + shape.sensors) * shape.steps),
    });
    const group: Group = {
      series: rowsOf(series.values),
      lowRank: rowsOf(lowRank).values,
      routine: rowsOf(routine.values),
      whole: bySensor(shape, (sensor) => scale.row(first + sensor)),
      isCounts: scale.counts.every(Boolean),
      undo: (sensor, value) => scale.undo(first + sensor, value),
    };
    const found = await fillGroup(group, tau, problem);
    if (found) errors.push(found);
  }
  const allOf = (filler: number): Float64Array =>
    new Float64Array(errors.flatMap((group) => Array.from(group[filler])));
  if (errors.length > 0) note(describeErrors(allOf(0), allOf(1)));
}
