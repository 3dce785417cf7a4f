// No one filler suits all data. Each is tried on cells hidden in the shape of the gaps, and they are blended by their errors.
import { baselineOf } from "../../../routine/baseline";
import { DAY_WITHOUT_PERIOD } from "../../../routine/calendar";
import { evenScale } from "../../../series/counts";
import { quantile } from "../../../series/quantile";
import { sizeOf } from "../../../series/resolution";
import { sampleSensors } from "../../../series/sample";
import { bySensor, sensorRow, type Series } from "../../../series/series";
import { straightLine } from "../../../series/straight-line";
import type { Problem } from "../../model";
import { Pacer } from "../../pacer";
import { readingsAtSlot } from "../trial";
import { mix, sharesOf } from "./blend";
import { complete, mayComplete } from "./completion";
import { learnFollower } from "./follower";
import { dealFolds, shapeOfGaps } from "./gap-shape";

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

/** Some sensors, on the fillers' scale. */
interface Group {
  whole: Series;
  routine: Series;
  /** The routine as it would be with the further gaps of `known`. Absent where that makes little difference. */
  routineOf?(known: Series): Series;
  /** By sensor: what its errors are divided by, to choose the blend. */
  sizes: number[];
  /** From the data's units, and back. */
  even(sensor: number, value: number): number;
  undo(sensor: number, value: number): number;
  fill(sensor: number, step: number, value: number): void;
}

/** Gives the sizes of the blend's and the straight line's errors on the hidden cells, unless those are too few. */
async function fillGroup(
  { whole, routine, routineOf, sizes, even, undo, fill }: Group,
  period: number,
  { threads, signal, survey: { parameters } }: Problem,
): Promise<[blend: Float64Array, line: Float64Array] | undefined> {
  // Longer blocks would leave too few to judge a filler by.
  const shape = shapeOfGaps(whole, period);
  if (!shape) return undefined;
  const steps = Math.min(whole.steps, Math.max(TRIAL_STEPS, TRIAL_PERIODS * period));
  const first = (whole.steps - steps) >> 1;
  const middleOf = (matrix: Series): Series =>
    bySensor({ ...matrix, steps }, (sensor) => sensorRow(matrix, sensor).subarray(first, first + steps));
  const [data, training] = [whole, whole].map(middleOf);
  const trialFolds = dealFolds(data, shape, TRIAL_FOLDS, 1);
  const hidden = cellsWhere(
    trialFolds.length,
    (cell) => trialFolds[cell] === 0 && !Number.isNaN(data.values[cell]),
  );
  if (hidden.length < LEAST_HIDDEN) return undefined;
  for (const cell of hidden) training.values[cell] = NaN;
  const usual = routineOf && steps === whole.steps ? routineOf(training) : middleOf(routine);

  const folds = { foldOf: dealFolds(data, shape, FOLDS), count: FOLDS };
  const routineFor = (known: Series): Float64Array => (known === whole ? routine : usual).values;
  const pacer = new Pacer(signal);
  const follow = learnFollower(training, usual.values, folds, { period, threads, parameters });
  const fillers: Filler[] = [
    (known, cells) => valuesAt(routineFor(known), cells),
    (known, cells) => follow(known, routineFor(known), cells),
  ];
  if (mayComplete(whole, period)) {
    const eachRow = (matrix: Series, change: (sensor: number, value: number) => number): Series =>
      bySensor(matrix, (sensor) => sensorRow(matrix, sensor).map((value) => change(sensor, value)));
    fillers.push(async (known, cells) => {
      const guess = eachRow({ ...known, values: routineFor(known) }, undo).values;
      const values = await complete(eachRow(known, undo), guess, period, { threads, signal });
      return valuesAt(eachRow({ ...known, values }, even).values, cells);
    });
  }
  fillers.push((known, cells) =>
    valuesAt(bySensor(known, (sensor) => straightLine(sensorRow(known, sensor))).values, cells),
  );
  const guesses: Float64Array[] = [];
  await pacer.repeat(fillers.length, async (index) => guesses.push(await fillers[index](training, hidden)));

  const shares = sharesOf(
    guesses.map((guess) =>
      guess.map(
        (value, index) => (data.values[hidden[index]] - value) / sizes[Math.floor(hidden[index] / steps)],
      ),
    ),
    parameters,
  );
  const gaps = cellsWhere(whole.values.length, (cell) => Number.isNaN(whole.values[cell]));
  const blend = new Float64Array(gaps.length);
  await pacer.repeat(fillers.length, async (index) => {
    if (shares[index] === 0) return;
    const [filled, share] = [await fillers[index](whole, gaps), shares[index]];
    for (let gap = 0; gap < filled.length; gap++) blend[gap] += share * filled[gap];
  });
  gaps.forEach((cell, gap) => fill(Math.floor(cell / whole.steps), cell % whole.steps, blend[gap]));
  const errorsOf = (guess: Float64Array): Float64Array =>
    guess.map((value, index) => {
      const sensor = Math.floor(hidden[index] / steps);
      return Math.abs(undo(sensor, value) - undo(sensor, data.values[hidden[index]]));
    });
  return [errorsOf(mix(guesses, shares)), errorsOf(guesses[guesses.length - 1])];
}

function groupOf(sensors: number[], { series, survey }: Problem, lowRank: Series, baseline?: Series): Group {
  const { scale, plan, parameters, threads } = survey;
  const scales = sensors.map((sensor) => evenScale(sensorRow(series, sensor)));
  const evenRows = (
    rowOf: (index: number) => Float64Array,
    undo = (value: number): number => value,
  ): Series =>
    bySensor({ sensors: sensors.length, steps: series.steps }, (index) =>
      rowOf(index).map((value) => scales[index].of(undo(value))),
    );
  const rowsOf = (matrix: Series) => (index: number) => sensorRow(matrix, sensors[index]);
  const inUnits = (value: number): number => scale.undo(value);
  const whole = evenRows(rowsOf(series));
  // A mean of few days repeats much of each reading, and would seem better on hidden cells than it is in gaps.
  // With very few, only a low-rank fit gives a routine, and that would take too long to make again.
  const readings = plan ? readingsAtSlot(scale, plan.calendar) : Infinity;
  const canLearn = readings >= parameters["fit.ownReadings"] || baseline === survey.baseline();
  const repeatsReadings = readings < parameters["fit.readings"] && canLearn;
  const routineOf = (known: Series): Series => {
    const rowOf = (index: number): Float64Array =>
      scale.row(sensors[index]).map((value, step) => value + 0 * known.values[index * known.steps + step]);
    const terms = plan!.terms && sensors.map((sensor) => plan!.terms![sensor]);
    const learnt = baselineOf(scale.at(sensors), { ...plan!, terms }, parameters, threads, rowOf);
    return evenRows((index) => sensorRow(learnt, index), inUnits);
  };
  return {
    whole,
    routine: baseline ? evenRows(rowsOf(baseline), inUnits) : evenRows(rowsOf(lowRank)),
    routineOf: repeatsReadings ? routineOf : undefined,
    sizes: sensors.map((_, index) => sizeOf(sensorRow(whole, index)) || 1),
    even: (index, value) => scales[index].of(value),
    undo: (index, value) => scales[index].undo(value),
    fill(index, step, value) {
      sensorRow(lowRank, sensors[index])[step] = Math.max(
        scale.floors[sensors[index]],
        scales[index].undo(value),
      );
    },
  };
}

/** Writes the blend into L at the data's gaps, and says what error to expect. Without a baseline, L stands in for it. */
export async function fillGaps(problem: Problem, lowRank: Series, baseline?: Series): Promise<void> {
  const { series, period = DAY_WITHOUT_PERIOD, note } = problem;
  // In an order of their own, so that nothing depends on that of the columns.
  const order = sampleSensors(series);
  const size = Math.ceil(series.sensors / Math.ceil(series.sensors / GROUP_SENSORS));
  const errors: Float64Array[][] = [];
  for (let first = 0; first < series.sensors; first += size) {
    const found = await fillGroup(
      groupOf(order.slice(first, first + size), problem, lowRank, baseline),
      period,
      problem,
    );
    if (found) errors.push(found);
  }
  const allOf = (filler: number): Float64Array =>
    new Float64Array(errors.flatMap((group) => Array.from(group[filler])));
  if (errors.length > 0) note(describeErrors(allOf(0), allOf(1)));
}
