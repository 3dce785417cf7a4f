// `detect`'s scores with windows that trail. All is measured on the steps before a plan, and then holds for each new one.
import type { Scored } from "../events/event";
import { findDepartures, furtherDepartures, type Measured } from "../scores/departures";
import { windowsFor } from "../scores/scan";
import { evenOut, medianSensor, scan, type Scoring, settleIdle, standardize, test } from "../scores/score";
import { sensorRow, type Series, sliceSteps, stepOf } from "../series/series";
import { addedNoiseOf, type Plan } from "./plan";
import { commonOf, recentOf, rootOf, type Stage } from "./sharpen";
import type { Past } from "./state";
import { orZero } from "../series/quantile";

const onesFor = (sensors: number, steps: number): Series => ({
  sensors,
  steps,
  values: new Float64Array(sensors * steps).fill(1),
});

/** Rows that are scanned and tested: the sensors, or the network's one. */
class Rows {
  readonly tested: Series;
  /** For the planned steps: 1 over the test's factor. */
  private readonly tests: Series;
  private readonly measured = new Map<string, unknown>();
  /** The last steps, which are all that the next one's windows read. They lie close together in memory, as the window's do not. */
  private latest: Series;

  /** The steps from `fitted` on are still to come. `residual` holds the departures at first, and is changed in place. */
  constructor(
    readonly residual: Series,
    private readonly fitted: number,
    baseline: Series,
    private readonly scoring: Scoring,
  ) {
    const reach = Math.max(
      ...Object.values(windowsFor(scoring.calendar.period, Infinity, scoring.parameters)).flat(),
    );
    // One step more than the longest window, since a value is clipped by the one before it.
    const latest = sliceSteps(residual, Math.max(0, fitted - reach - 1), fitted);
    // With room to move along by one cell at each step, which drops every row's oldest without a copy.
    const room = new Float64Array(latest.values.length + residual.steps - fitted);
    room.set(latest.values);
    this.latest = { ...latest, values: room.subarray(0, latest.values.length) };
    this.tested = sliceSteps(residual, 0, residual.steps);
    this.tests = onesFor(residual.sensors, residual.steps - fitted);
    scan(
      this.tested,
      residual,
      { ...scoring, trailing: { measured: this.measured, first: 0 } },
      scoring.links,
    );
    test(this.tested, [this.tested, residual, this.tests], baseline, scoring);
  }

  /** Takes each row's departure at a step, and returns its tested score. */
  take(step: number, sharp: Float64Array): Float64Array {
    const { tests, scoring, measured } = this;
    const { buffer, byteOffset, length } = this.latest.values;
    const latest = (this.latest = {
      ...this.latest,
      values: new Float64Array(buffer, byteOffset + 8, length),
    });
    const { sensors, steps } = this.residual;
    const last = latest.steps - 1;
    for (let row = 0; row < sensors; row++) latest.values[row * latest.steps + last] = sharp[row];
    // The scan overwrites only the last step, which is put back.
    scan(latest, latest, { ...scoring, trailing: { measured, first: last } }, scoring.links);
    const scores = stepOf(tests, step - this.fitted).values;
    for (let row = 0; row < sensors; row++) {
      this.residual.values[row * steps + step] = scores[row] * sharp[row];
      this.tested.values[row * steps + step] = scores[row] *= latest.values[row * latest.steps + last];
      latest.values[row * latest.steps + last] = sharp[row];
    }
    return scores;
  }
}

export class Scorer {
  /** Over the window, with gaps at the steps still to come. A watch's score is the tested one. */
  readonly scored: Scored;
  private readonly measured: Measured;
  /** For the planned steps: what puts a departure in the noise levels of its time. */
  private readonly gains: Series;
  private readonly root: ReturnType<typeof rootOf>;
  private readonly stages: Stage[];
  private readonly sensors: Rows;
  private readonly network?: { rows: Rows; unit: number };

  constructor(
    private readonly plan: Plan,
    private readonly past: Past,
    period: number,
  ) {
    const { scale, routine, parameters, leastUnits, direction } = plan;
    const { data, fitted } = past;
    const departures = (this.measured = findDepartures(scale, routine, parameters, leastUnits));
    this.root = rootOf(plan);
    this.root(departures, data, fitted);
    const [units, gains] = [standardize(departures, departures), onesFor(data.sensors, data.steps - fitted)];
    evenOut(departures, [gains], routine, units, plan);
    const isAnyUnfamiliar = plan.isUnfamiliar.includes(1, fitted);
    units.forEach((unit, sensor) => {
      const row = sensorRow(gains, sensor);
      const addedNoise = isAnyUnfamiliar && addedNoiseOf(plan, sensorRow(routine, sensor));
      for (let at = 0; at < row.length; at++)
        row[at] *= departures.units[sensor] / (addedNoise ? Math.hypot(unit, addedNoise[fitted + at]) : unit);
    });
    this.gains = gains;
    this.stages = [commonOf(departures, fitted, plan), recentOf(plan)];
    for (const stage of this.stages) stage(departures, fitted);
    this.sensors = new Rows(departures, fitted, routine, plan);
    const { tested, residual } = this.sensors;
    settleIdle(scale.data, [tested, residual]);
    if (departures.movement) {
      const { sharp, baseline, unit } = medianSensor(departures.movement);
      this.network = { unit, rows: new Rows(sharp, fitted, baseline, { ...plan, links: [] }) };
    }
    const lowRank = scale.isRooted
      ? { ...routine, values: routine.values.map((root) => scale.undo(root)) }
      : routine;
    this.scored = {
      filled: data,
      lowRank,
      score: tested,
      residual,
      networkScore: this.network?.rows.tested.values,
      networkResidual: this.network?.rows.residual.values,
      routinePeriod: period,
      search: { direction },
      options: parameters,
    };
  }

  /** Scores a step that the data has gained, from its `values`. Steps are taken in order. */
  take(
    step: number,
    values = stepOf(this.past.data, step).values,
  ): Record<"expected" | "scores", Float64Array> {
    const { plan, network, sensors: rows } = this;
    const { sensors, steps } = this.past.data;
    const [data, routine] = [{ sensors, steps: 1, values }, stepOf(plan.routine, step)];
    const departures = furtherDepartures(this.measured, plan.scale, data, routine, plan.parameters);
    this.root(departures, data, 1);
    const gains = stepOf(this.gains, step - this.past.fitted).values;
    for (let sensor = 0; sensor < sensors; sensor++) departures.values[sensor] *= gains[sensor];
    for (const stage of this.stages) stage(departures, 1);
    const [expected, scores] = [routine.values, rows.take(step, departures.values)];
    for (let sensor = 0; sensor < sensors; sensor++) {
      expected[sensor] = plan.scale.undo(expected[sensor]);
      scores[sensor] = orZero(scores[sensor]) + 0;
      if (Number.isNaN(departures.values[sensor]) && values[sensor] === 0)
        rows.tested.values[sensor * steps + step] = rows.residual.values[sensor * steps + step] = 0;
    }
    // Nobody knows how far the whole network falls on an unfamiliar day.
    network?.rows.take(
      step,
      Float64Array.of(plan.isUnfamiliar[step] ? 0 : departures.movement!.departures[0] / network.unit),
    );
    return { expected, scores };
  }
}
