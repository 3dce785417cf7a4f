// `detect`'s scores with windows that trail. All is measured on the steps before a plan, and then holds for each new one.
import type { Scored } from "../events/event";
import { addDepartures, type Departures, findDepartures } from "../scores/departures";
import { windowsFor } from "../scores/scan";
import { evenOut, medianSensor, scan, type Scoring, settleIdle, standardize, test } from "../scores/score";
import { sensorRow, type Series, sliceSteps } from "../series/series";
import { addedNoiseOf, type Plan } from "./plan";
import { commonOf, recentOf, rootOf } from "./sharpen";
import type { Past } from "./state";

const onesFor = (sensors: number, steps: number): Series => ({
  sensors,
  steps,
  values: new Float64Array(sensors * steps).fill(1),
});

/** Rows that are scanned and tested: the sensors, or the network's one. */
class Rows {
  readonly tested: Series;
  readonly residual: Series;
  /** For the planned steps: 1 over the test's factor. */
  private readonly tests: Series;
  private readonly measured = new Map<string, unknown>();
  private readonly reach: number;

  /** The last `planned` steps of `sharp` are still to come. */
  constructor(
    private readonly sharp: Series,
    planned: number,
    baseline: Series,
    private readonly scoring: Scoring,
  ) {
    [this.tested, this.residual] = [0, 1].map(() => sliceSteps(sharp, 0, sharp.steps));
    this.tests = onesFor(sharp.sensors, planned);
    scan(this.tested, sharp, { ...scoring, trailing: { measured: this.measured, first: 0 } }, scoring.links);
    test(this.tested, [this.tested, this.residual, this.tests], baseline, scoring);
    this.reach = Math.max(
      ...Object.values(windowsFor(scoring.calendar.period, Infinity, scoring.parameters)).flat(),
    );
  }

  /** `sharp` has that step by now. */
  take(step: number): void {
    const { sharp, tests, scoring, measured } = this;
    const { sensors, steps } = sharp;
    const planned = step - steps + tests.steps;
    // One step more than the longest window, since a value is clipped by the one before it.
    const latest = sliceSteps(sharp, Math.max(0, step - this.reach), step + 1);
    scan(latest, latest, { ...scoring, trailing: { measured, first: latest.steps - 1 } }, scoring.links);
    for (let row = 0, cell = step; row < sensors; row++, cell += steps) {
      const gain = tests.values[row * tests.steps + planned];
      this.tested.values[cell] = gain * latest.values[(row + 1) * latest.steps - 1];
      this.residual.values[cell] = gain * sharp.values[cell];
    }
  }
}

export class Scorer {
  /** Over the window, with gaps at the steps still to come. A watch's score is the tested one. */
  readonly scored: Scored;
  private readonly departures: Departures;
  /** For the planned steps: what puts a departure in the noise levels of its time. */
  private readonly gains: Series;
  private readonly root: (from: number, to: number) => void;
  private readonly lessCommon: (from: number, to: number) => void;
  private readonly lessRecent: (from: number, to: number) => void;
  private readonly sensors: Rows;
  private readonly network?: { rows: Rows; sharp: Series; unit: number };

  constructor(
    private readonly plan: Plan,
    private readonly past: Past,
    period: number,
  ) {
    const { scale, routine, parameters, leastUnits, direction } = plan;
    const { data, fitted } = past;
    const departures = (this.departures = findDepartures(scale, routine, parameters, leastUnits));
    this.root = rootOf(departures, plan, data);
    this.root(0, fitted);
    const [units, gains] = [standardize(departures, departures), onesFor(data.sensors, data.steps - fitted)];
    evenOut(departures, [gains], routine, units, plan);
    const isAnyUnfamiliar = plan.isUnfamiliar.includes(1, fitted);
    units.forEach((unit, sensor) => {
      const [row, addedNoise] = [
        sensorRow(gains, sensor),
        isAnyUnfamiliar ? addedNoiseOf(plan, sensorRow(routine, sensor)) : [],
      ];
      for (let at = 0; at < row.length; at++)
        row[at] *= departures.units[sensor] / Math.hypot(unit, addedNoise[fitted + at] ?? 0);
    });
    this.gains = gains;
    this.lessCommon = commonOf(departures, fitted, plan);
    this.lessCommon(0, fitted);
    this.lessRecent = recentOf(departures, plan);
    this.lessRecent(0, fitted);
    this.sensors = new Rows(departures, gains.steps, routine, plan);
    const { tested, residual } = this.sensors;
    settleIdle(scale.data, [tested, residual]);
    if (departures.movement) {
      const { sharp, baseline, unit } = medianSensor(departures.movement);
      this.network = { sharp, unit, rows: new Rows(sharp, gains.steps, baseline, { ...plan, links: [] }) };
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

  /** Scores a step that the data has gained. Steps are taken in order. */
  take(step: number): void {
    const { plan, departures, network, sensors } = this;
    const { data } = this.past;
    addDepartures(departures, plan.scale, data, step, plan.parameters);
    this.root(step, step + 1);
    for (let sensor = 0, planned = step - this.past.fitted; sensor < data.sensors; sensor++)
      departures.values[sensor * data.steps + step] *= this.gains.values[sensor * this.gains.steps + planned];
    this.lessCommon(step, step + 1);
    this.lessRecent(step, step + 1);
    sensors.take(step);
    for (let cell = step; cell < data.values.length; cell += data.steps)
      if (Number.isNaN(departures.values[cell]) && data.values[cell] === 0)
        sensors.tested.values[cell] = sensors.residual.values[cell] = 0;
    if (!network) return;
    // Nobody knows how far the whole network falls on an unfamiliar day.
    network.sharp.values[step] = plan.isUnfamiliar[step]
      ? 0
      : departures.movement!.departures[step] / network.unit;
    network.rows.take(step);
  }
}
