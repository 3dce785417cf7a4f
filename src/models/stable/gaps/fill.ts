// No one filler suits all data. Each is tried on cells hidden in the shape of the gaps, and they are blended by their errors.
import { clearRuns, type Departures } from "../../../routine/departures";
import { scaledRow } from "../../../routine/scale";
import { quantile } from "../../../series/quantile";
import { sensorRow, type Series } from "../../../series/series";
import { straightLine } from "../../../series/straight-line";
import type { Problem } from "../../model";
import type { WINDOW } from "../../option-rules";
import { Pacer } from "../../pacer";
import { rounded } from "../finish";
import { type Trial, withoutCells } from "../held-out";
import type { Standardized } from "../standardize";
import { mix, sharesOf } from "./blend";
import { learnFollower } from "./follower";
import { dealFolds } from "./gap-shape";
import { slotMeans } from "./neighbourhood";

const FOLDS = 6;

/** With fewer hidden cells than this, their errors say too little. */
const LEAST_HIDDEN = 10;

/** What the fillers may use, in standardized units. */
interface Knowledge {
  data: Series;
  fit: Float64Array;
  /** The fit, with the runs that were kept out of it put back: a gap in a traffic jam is likely to be slow. */
  lifted: Float64Array;
  routine: Float64Array;
}

type Filler = (known: Knowledge) => Float64Array | Promise<Float64Array>;

function knowledgeOf(
  series: Series,
  lowRank: Float64Array,
  units: Standardized,
  departures?: Departures,
): Knowledge {
  const [data, fit, routine] = [series.values, lowRank, lowRank].map((values) => ({
    ...series,
    values: values.slice(),
  }));
  const lifted = { ...series, values: new Float64Array(lowRank.length) };
  for (let sensor = 0; sensor < series.sensors; sensor++) {
    const [row, fitted, usual, raised] = [data, fit, routine, lifted].map((each) => sensorRow(each, sensor));
    for (const each of [row, fitted, usual]) units.convert(sensor, each, false);
    raised.set(fitted);
    if (!departures) continue;
    const { survey, runs } = departures;
    const own = survey.routineOf(sensor, scaledRow(series, sensor, survey.counts));
    units.convert(sensor, own, survey.counts);
    own.forEach((value, step) => Number.isNaN(value) || (usual[step] = value));
    for (let { start, end } of clearRuns(runs[sensor])) {
      // A run's ends were found with the hidden cells in view, and would give them away.
      while (start <= end && Number.isNaN(row[start])) start++;
      while (start <= end && Number.isNaN(row[end])) end--;
      const lift = straightLine(
        row.subarray(start, end + 1).map((value, index) => value - fitted[start + index]),
      );
      lift.forEach((size, index) => (raised[start + index] += size));
    }
  }
  return { data, fit: fit.values, lifted: lifted.values, routine: routine.values };
}

function linesThrough({ data }: Knowledge): Float64Array {
  const lines = { ...data, values: new Float64Array(data.values.length) };
  for (let sensor = 0; sensor < data.sensors; sensor++)
    sensorRow(lines, sensor).set(straightLine(sensorRow(data, sensor)));
  return lines.values;
}

/** The fit as it is, four baselines that follow the data around, and last a straight line. */
async function learnFillers(
  training: Knowledge,
  { shape }: Trial,
  tau: number,
  pacer: Pacer,
): Promise<Filler[]> {
  const folds = { foldOf: dealFolds(training.data, shape, FOLDS), count: FOLDS };
  const baselines: ((known: Knowledge) => Float64Array)[] = [
    ({ lifted }) => lifted,
    ({ routine }) => routine,
    ({ data }) => slotMeans(data, tau),
    // The sensor's median, so that the follower works on the readings themselves.
    ({ fit }) => new Float64Array(fit.length),
  ];
  const fillers: Filler[] = [({ fit }) => fit];
  for (const baselineOf of baselines) {
    const follow = await learnFollower(training.data, baselineOf(training), folds, tau, pacer);
    fillers.push((known) => follow(known.data, baselineOf(known)));
  }
  return [...fillers, linesThrough];
}

function describeErrors(
  series: Series,
  units: Standardized,
  hidden: Uint32Array,
  guesses: Float64Array[],
): string {
  const [blend, line] = guesses.map((guess) => {
    const filled = new Float64Array(series.values.length);
    hidden.forEach((cell, index) => (filled[cell] = guess[index]));
    units.restore(filled);
    return Float64Array.from(hidden, (cell) => Math.abs(filled[cell] - series.values[cell]));
  });
  const rms = (errors: Float64Array): number =>
    rounded(Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length));
  return (
    `In gaps, expect an error of about ${rms(blend)} (RMSE; half are under ${rounded(quantile(blend, 0.5))}), ` +
    `as measured on ${hidden.length} cells hidden like them. A straight line had ${rms(line)}.`
  );
}

/** Puts the blend in the gaps of `lowRank`, and says what error to expect. `trialFit` is L before it saw the trial's cells. */
export async function fillGaps(
  { series, options, signal, note }: Problem<typeof WINDOW>,
  { lowRank, trialFit }: Record<"lowRank" | "trialFit", Float64Array>,
  trial: Trial,
  units: Standardized,
  departures?: Departures,
): Promise<void> {
  const hidden = trial.cells;
  if (hidden.length < LEAST_HIDDEN) return;
  const training = knowledgeOf(withoutCells(series, hidden), trialFit, units, departures);
  const fillers = await learnFillers(training, trial, options.tau!, new Pacer(signal));
  const guesses: Float64Array[] = [];
  for (const filler of fillers) {
    const filled = await filler(training);
    guesses.push(Float64Array.from(hidden, (cell) => filled[cell]));
  }

  const known = knowledgeOf(series, lowRank, units, departures);
  // Roots of counts share a scale, and the busy sensors matter most. Other sensors may each have their own unit.
  const weightOf = (cell: number): number =>
    units.rooted ? units.sizes[Math.floor(cell / series.steps)] : 1;
  const shares = sharesOf(
    guesses.map((guess) =>
      guess.map((value, index) => (known.data.values[hidden[index]] - value) * weightOf(hidden[index])),
    ),
  );
  const blend = new Float64Array(lowRank.length);
  for (const [index, share] of shares.entries()) {
    if (share === 0) continue;
    const filled = await fillers[index](known);
    for (let cell = 0; cell < blend.length; cell++) blend[cell] += share * filled[cell];
  }
  units.restore(blend);
  for (let cell = 0; cell < blend.length; cell++)
    if (Number.isNaN(series.values[cell])) lowRank[cell] = blend[cell];
  note(describeErrors(series, units, hidden, [mix(guesses, shares), guesses[guesses.length - 1]]));
}
