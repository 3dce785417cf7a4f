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

/** With fewer hidden cells than this, their errors say too little. */
const LEAST_HIDDEN = 10;

type Filler = (data: Series) => Float64Array;

const rounded = (value: number): number => Number(value.toPrecision(2));

function describeErrors(blend: Float64Array, line: Float64Array): string {
  const rms = (errors: Float64Array): number =>
    rounded(Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length));
  return (
    `In gaps, expect an error of about ${rms(blend)} (RMSE; half are under ${rounded(quantile(blend, 0.5))}), ` +
    `as measured on ${blend.length} cells hidden like them. A straight line had ${rms(line)}.`
  );
}

/** `lowRank` with the blend in the data's gaps. It says what error to expect. `routine` is on the sensors' scales. */
export async function fillGaps(
  { series, survey: { scale }, threads, signal, note }: Problem,
  lowRank: Float64Array,
  routine: Series,
  tau: number,
): Promise<Float64Array> {
  // Longer blocks would leave too few to judge a filler by.
  const shape = shapeOfGaps(series, tau)!;
  const whole = bySensor(series, (sensor) => scale.row(sensor));
  const steps = Math.min(series.steps, Math.max(TRIAL_STEPS, TRIAL_PERIODS * tau));
  const first = (series.steps - steps) >> 1;
  const middleOf = (matrix: Series): Series =>
    bySensor({ ...matrix, steps }, (sensor) => sensorRow(matrix, sensor).subarray(first, first + steps));
  const [data, training, usual] = [whole, whole, routine].map(middleOf);
  const hidden: number[] = [];
  dealFolds(data, shape, TRIAL_FOLDS, 1).forEach((fold, cell) => {
    if (fold > 0 || Number.isNaN(data.values[cell])) return;
    hidden.push(cell);
    training.values[cell] = NaN;
  });
  if (hidden.length < LEAST_HIDDEN) return lowRank;

  const folds = { foldOf: dealFolds(data, shape, FOLDS), count: FOLDS };
  const routineFor = (known: Series): Float64Array => (known === whole ? routine : usual).values;
  const pacer = new Pacer(signal);
  const fillers: Filler[] = [routineFor];
  for (const baseline of [routineFor, (known: Series) => slotMeans(known, tau, threads)]) {
    const follow = await learnFollower(training, baseline(training), folds, { tau, threads, pacer });
    fillers.push((known) => follow(known, baseline(known)));
  }
  fillers.push((known) => bySensor(known, (sensor) => straightLine(sensorRow(known, sensor))).values);
  const guesses: Float64Array[] = [];
  await pacer.repeat(fillers.length, (index) => {
    const filled = fillers[index](training);
    guesses.push(Float64Array.from(hidden, (cell) => filled[cell]));
  });

  // Roots of counts share a scale, and the busy sensors matter most. Other sensors may each have their own unit.
  const sizes = scale.counts.every(Boolean)
    ? undefined
    : scale.counts.map((_, sensor) => sizeOf(sensorRow(data, sensor)) || 1);
  const shares = sharesOf(
    guesses.map((guess) =>
      guess.map(
        (value, index) =>
          (data.values[hidden[index]] - value) / (sizes?.[Math.floor(hidden[index] / steps)] ?? 1),
      ),
    ),
  );
  const blend = { ...whole, values: new Float64Array(lowRank.length) };
  await pacer.repeat(fillers.length, (index) => {
    if (shares[index] === 0) return;
    const [filled, share] = [fillers[index](whole), shares[index]];
    for (let cell = 0; cell < filled.length; cell++) blend.values[cell] += share * filled[cell];
  });
  const [ofBlend, ofLine] = [mix(guesses, shares), guesses[guesses.length - 1]].map((guess) =>
    guess.map((value, index) => {
      const sensor = Math.floor(hidden[index] / steps);
      return Math.abs(scale.undo(sensor, value) - scale.undo(sensor, data.values[hidden[index]]));
    }),
  );
  note(describeErrors(ofBlend, ofLine));
  const filled = scale.restore(blend, blend.values);
  // Counts whose zeros were taken for gaps are not expected to fall to zero.
  const least = scale.counts.every(Boolean) ? Math.min(1, quantile(series.values, 0)) : -Infinity;
  for (let cell = 0; cell < filled.length; cell++)
    filled[cell] = Number.isNaN(series.values[cell]) ? Math.max(filled[cell], least) : lowRank[cell];
  return filled;
}
