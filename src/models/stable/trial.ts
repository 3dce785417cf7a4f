// Where the days are few or full of gaps, a routine learnt from a low-rank fit of the data is better than one from the data.
import type { Calendar } from "../../routine/calendar";
import { routineOf, type RoutinePlan } from "../../routine/plan";
import type { Scale } from "../../routine/scale";
import type { Survey } from "../../scores/survey";
import { spread } from "../../series/noise";
import { sampleSensors } from "../../series/sample";
import { countMissing, sensorRow } from "../../series/series";
import { openOperator } from "../../tensor/operator";
import { StableSolver } from "./solver";

/** With fewer, most slots have no other day to learn from. */
const LEAST_READINGS = 2;

/** The fit doubles the time, which on data this large is spent only where it cannot do without. */
const LARGE_CELLS = 2_000_000;

/** The trial takes at most so many cells, sensors and iterations, and stops at this many times the usual tolerance. */
const [MOST_CELLS, MOST_SENSORS, MOST_ITERATIONS, TOL] = [40_000, 24, 150, 0.03];

export function readingsAtSlot({ data }: Scale, { period }: Calendar): number {
  return (data.values.length - countMissing(data)) / data.sensors / period;
}

/** Tries both routines on a sample of the sensors, and compares them on cells that neither has seen. */
export async function fitHelps(survey: Survey, plan: RoutinePlan, tau: number): Promise<boolean> {
  const { scale: whole, parameters, threads, signal } = survey;
  // A low-rank fit would smooth away what the terms explain.
  const readings = readingsAtSlot(whole, plan.calendar);
  if (plan.terms || readings >= parameters["fit.readings"]) return false;
  if (readings < LEAST_READINGS) return true;
  if (whole.data.values.length > LARGE_CELLS) return false;
  const { steps } = whole.data;
  const sample = sampleSensors(whole.data, Math.min(MOST_SENSORS, Math.ceil(MOST_CELLS / steps)));
  const scale = whole.at(sample);
  const operator = await openOperator({ ...scale.data, tau }, { threads: 1, signal }, "limit");
  const solver = new StableSolver(scale, operator, {
    tol: TOL,
    without: "nothing",
    parameters,
    isForRoutine: true,
  });
  try {
    for (let iteration = 0; iteration < MOST_ITERATIONS && !solver.hasNoise; iteration++) await solver.step();
  } finally {
    operator.close();
  }
  const seen = scale.data.values.slice();
  for (const cell of solver.held) seen[cell] = NaN;
  const [plain, smoothed] = [
    (index: number) => scale.row(index, seen),
    (index: number) => solver.fitted(index),
  ].map((rowOf) => routineOf(scale, plan, parameters, threads, { rowOf }));
  const limits = sample.map((_, index) =>
    Math.max(spread(scale.row(index), sensorRow(plain, index)), scale.leastNoise[index]),
  );
  const [before, after] = [plain, smoothed].map(({ values }) =>
    solver.held.reduce((loss, cell) => {
      const miss = (scale.of(scale.data.values[cell]) - values[cell]) / limits[Math.floor(cell / steps)];
      return loss + Math.min(Math.abs(miss), parameters["noise.loud"]);
    }, 0),
  );
  return after <= before;
}
