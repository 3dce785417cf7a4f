// The kernels of the default method, each against its plain twin on random shapes.
import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { foretell, heightsOf, learnSlopes, widthOf } from "../../src/regression/follow";
import { findPartners } from "../../src/regression/partners";
import { buildCalendar } from "../../src/routine/calendar";
import { fitRoutines } from "../../src/routine/routine";
import { parametersOf } from "../../src/routine/parameters";
import { foldSums } from "../../src/routine/terms/fold-sums";
import { highestLevels, scanRows, windowsFor } from "../../src/scores/scan";
import { usualSizes } from "../../src/scores/usual";
import { sensorRow } from "../../src/series/series";
import { assertNear } from "../support/assertions";
import { sum } from "../support/seeds";
import { range } from "../support/weeks";
import { plainCarried, plainFeatures, plainPartners } from "../twins/follow";
import { plainRoutine } from "../twins/routine";
import { plainLevels, plainScan } from "../twins/scan";
import { plainFactors } from "../twins/usual";

function forSeeds(count, trial) {
  for (const seed of range(count, 1)) {
    const random = seedrandom(String(seed));
    const pick = (...choices) => choices[Math.floor(random() * choices.length)];
    /** A wave with noise, ties, outliers and gaps. */
    const matrix = (sensors, steps, missing = pick(0, 0.1, 0.8)) => {
      const valueAt = (cell) =>
        Math.round(8 * (Math.sin(cell) + random() - 0.5)) / 4 + (random() < 0.03 ? 40 : 0);
      const values = new Float64Array(sensors * steps).map((_, cell) => valueAt(cell) + pick(0, random()));
      return { sensors, steps, values: values.map((value) => (random() < missing ? NaN : value)) };
    };
    trial({ pick, matrix });
  }
}

function assertSame(actual, expected) {
  assert.equal(actual.length, expected.length);
  expected.forEach((value, at) => {
    if (Number.isNaN(value)) assert.ok(Number.isNaN(actual[at]));
    else assertNear(actual[at], value, 1e-8 * (1 + Math.abs(value)));
  });
}

function routinesOf(data, week, leastNoise, parameters, threads, today?) {
  const routines = [];
  const slots = data.steps / week.placeOf.length;
  const write = (sensor, folded) => folded.set(sensorRow(data, sensor));
  fitRoutines(
    { slots, leastNoise, today, write, read: (_, usual) => routines.push(usual.slice()) },
    week,
    parameters,
    threads,
  );
  return routines;
}

const weekOf = (days, length) => ({
  // Day 9 is a holiday.
  placeOf: range(days).map((day) => (day === 9 ? -1 : day % length)),
  kindOf: range(days).map((day) => Number(day % length >= 5)),
});

describe("the kernels of the method", () => {
  it("give the plain routine, with hindsight and for a watch", () =>
    forSeeds(40, ({ pick, matrix }) => {
      const [days, slots] = [pick(3, 8, 23, 37), pick(1, 2, 5, 12)];
      const [data, week] = [matrix(3, days * slots), weekOf(days, pick(1, 7))];
      const leastNoise = Float64Array.of(1e-3, 5, Infinity);
      const parameters = parametersOf({
        "routine.fine": pick(1 / 24, 0.3),
        "routine.coarse": pick(1 / 4, 1),
        "routine.gap": pick(0, 3),
        "routine.rounds": pick(0, 2, 2, 3),
        "watch.firstDays": pick(2, 14),
      });
      const today = pick(undefined, days - 2);
      routinesOf(data, week, leastNoise, parameters, 1, today).forEach((routine, sensor) =>
        assertSame(
          routine,
          plainRoutine(sensorRow(data, sensor), week, leastNoise[sensor], parameters, today),
        ),
      );
    }));

  it("give the same bytes on any number of threads, in batches of short rows and of long", () =>
    forSeeds(1, ({ matrix }) => {
      for (const [sensors, days] of [
        [700, 15],
        [5, 2501],
      ]) {
        const [data, week, least] = [
          matrix(sensors, 15 * days, 0.2),
          weekOf(days, 7),
          new Float64Array(sensors).fill(0.1),
        ];
        const [alone, ...shared] = [1, 2, 3].map((threads) =>
          routinesOf(data, week, least, parametersOf({}), threads),
        );
        for (const routines of shared) assert.deepEqual(routines, alone);
        const last = { ...data, sensors: 1, values: sensorRow(data, sensors - 1) };
        assert.deepEqual(alone.at(-1), routinesOf(last, week, least.subarray(0, 1), parametersOf({}), 1)[0]);
      }
    }));

  it("give the plain scan, and its highest levels, centred and trailing", () =>
    forSeeds(30, ({ pick, matrix }) => {
      const steps = pick(1, 2, 9, 80, 301, 4301);
      const [sharp, slow, shared] = range(3).map(() => matrix(1, steps).values);
      const parameters = parametersOf({ "scan.power": pick(3, 2.5), "scan.longWeight": pick(0, 0.5) });
      const windows = windowsFor(24, pick(1, 30, Infinity), parameters);
      const scan = {
        ...windows,
        sharedWeight: pick(0, 2),
        way: pick(0, 1, -1),
        parameters,
        threads: 1,
        trailing: pick(undefined, { measured: new Map(), first: 0 }),
      };
      const write = (_, arrays) =>
        Object.entries({ sharp, slow, shared }).forEach(([name, row]) => arrays[name].set(row));
      const found = [];
      const rows = { rows: 1, steps, read: (_, result) => found.push(result.slice()) };
      scanRows({ ...rows, write }, scan);
      highestLevels(
        { ...rows, name: "highest", write: (_, { values }) => values.set(slow) },
        windows.long,
        scan,
      );

      assertSame(found[0], plainScan({ sharp, slow, shared }, scan));
      const levels = windows.long.map((width) => plainLevels(slow, width, parameters, scan.trailing));
      const highest = (step) =>
        levels.reduce((best, row) => (Math.abs(row[step]) > Math.abs(best) ? row[step] : best), 0);
      assertSame(
        found[1],
        slow.map((_, step) => highest(step)),
      );
    }));

  it("give the plain usual sizes", () =>
    forSeeds(20, ({ pick, matrix }) => {
      const [steps, period, fine] = [pick(15, 61, 300), pick(1, 7, 24), pick(0, 0.3)];
      const baseline = matrix(1, steps, 0);
      const row = matrix(1, steps);
      row.values.forEach((value, step) => (row.values[step] = value * (1 + Math.abs(baseline.values[step]))));
      const yardstick = { white: pick(1, 1.4), clip: pick(1.75, 2.5), byPart: pick(true, false) };
      const scanning = {
        calendar: buildCalendar(steps, period),
        parameters: parametersOf({ "routine.fine": fine }),
        threads: 1,
      };
      let found;
      usualSizes(row, baseline, yardstick, scanning, (_, factors) => (found = factors.slice()));
      assertSame(
        found,
        plainFactors(row.values, baseline.values, yardstick, period, Math.floor((fine * period) / 2)),
      );
    }));

  it("give the plain partners", () =>
    forSeeds(8, ({ pick, matrix }) => {
      const residuals = matrix(pick(1, 5, 12, 170), pick(20, 33));
      const partners = findPartners(residuals, 1);
      for (const sensor of [0, residuals.sensors >> 1, residuals.sensors - 1])
        for (const key of ["other", "likeness"])
          assertSame(
            ...[partners[sensor], plainPartners(residuals, sensor)].map((list) =>
              list.map((each) => each[key]),
            ),
          );
    }));

  it("give the plain features of a gap and of a forecast", () =>
    forSeeds(24, ({ pick, matrix }) => {
      const [sensors, steps, tau, ahead] = [pick(1, 4, 11), pick(7, 30, 49), pick(1, 2, 6), pick(0, 0, 1, 3)];
      const loud = matrix(sensors, steps);
      const residuals = { ...loud, values: loud.values.map((value) => (value > 30 ? 2 : value)) };
      const [wanted, last] = [matrix(1, steps, pick(0, 0.5, 1)).values, sensors - 1];
      const [noise, levels] = [0, 1].map(() =>
        matrix(1, steps, 0).values.map((value) => 1 + Math.abs(value)),
      );
      const rows = {
        heights: heightsOf(levels),
        targets: wanted,
        ...(ahead && { loud: sensorRow(loud, last), noise, levels }),
      };
      const write = (_, arrays) => Object.entries(rows).forEach(([name, row]) => arrays[name].set(row));
      const surroundings = {
        partners: findPartners(residuals, 1),
        period: tau,
        threads: 1,
        parameters: parametersOf(),
      };
      const slopes = matrix(sensors, widthOf(ahead), 0);
      let made;
      foretell({ residuals, ahead, write }, surroundings, [slopes.values], (_, row) => (made = row.slice()));

      const features = plainFeatures(residuals, last, rows.heights, surroundings.partners[last], tau, ahead);
      for (const step of range(steps).filter((step) => step >= ahead && !Number.isNaN(wanted[step]))) {
        const carried = ahead
          ? plainCarried({ ...rows, calm: sensorRow(residuals, last) }, step, ahead, tau)
          : [];
        const all = [...features.map((feature) => feature[step]), ...carried];
        assertSame([made[step]], [sum(all.map((value, index) => value * sensorRow(slopes, last)[index]))]);
      }
    }));

  it("learn slopes that give back targets which are a sum of the features", () =>
    forSeeds(4, ({ matrix }) => {
      const residuals = matrix(1, 400, 0.3);
      const [heights, truth] = [
        heightsOf(matrix(1, 400, 0).values),
        matrix(1, widthOf(0), 0).values.map(Math.abs),
      ];
      const parameters = parametersOf({ "follow.network": 1e-6, "follow.sensor": 1e-6 });
      const surroundings = { partners: [[]], period: 12, threads: 1, parameters };
      const taskOf = (targets) => ({
        residuals,
        ahead: 0,
        write: (_, rows) => (rows.heights.set(heights), rows.targets.set(targets)),
      });
      const madeBy = (slopes) => {
        let made;
        foretell(taskOf(heights), surroundings, [slopes], (_, row) => (made = row.slice()));
        return made;
      };
      const targets = madeBy(truth);
      madeBy(learnSlopes(taskOf(targets), 0, surroundings)).forEach((value, step) =>
        assertNear(value, targets[step], 1e-2),
      );
    }));

  it("learn from a fold what they learn with its cells made gaps and given as the targets", () =>
    forSeeds(4, ({ matrix }) => {
      const residuals = matrix(11, 61, 0.2);
      const foldOf = Uint8Array.from(residuals.values, (_, cell) => (cell * cell + (cell >> 2)) % 3);
      const only = (isWanted) => ({
        ...residuals,
        values: residuals.values.map((value, cell) => (isWanted(foldOf[cell]) ? value : NaN)),
      });
      const heights = heightsOf(matrix(1, 61, 0).values);
      const surroundings = {
        partners: findPartners(residuals, 1),
        period: 6,
        threads: 1,
        parameters: parametersOf({}),
      };
      const learn = (task, targets) => {
        const write = (sensor, rows) => (
          rows.heights.set(heights),
          rows.targets.set(sensorRow(targets, sensor))
        );
        return learnSlopes({ ...task, ahead: 0, write }, 0, surroundings);
      };
      const byHand = learn(
        { residuals: only((fold) => fold > 0) },
        only((fold) => fold === 0),
      );
      assert.ok(byHand.some((slope) => slope > 0.01));
      learn({ residuals, folds: { foldOf, count: 1 } }, residuals).forEach((slope, at) =>
        assertNear(slope, byHand[at], 1e-9),
      );
    }));
});

describe("the sums of products by fold", () => {
  it("are those of their definition, with rows of no weight left out", () => {
    const random = seedrandom("folds");
    for (const [rows, width, folds] of [
      [7, 1, 12],
      [101, 4, 3],
      [3001, 8, 2],
    ]) {
      const weights = Float64Array.from(range(rows), () => (random() < 0.2 ? 0 : random()));
      const columns = range(width).map(() => weights.map((weight) => (weight > 0 ? random() - 0.5 : NaN)));
      const used = range(rows).filter((row) => weights[row] > 0);
      foldSums(columns, weights, used.length, folds).forEach((sums, fold) => {
        const own = used.filter((_, at) => Math.floor((folds * at) / used.length) === fold);
        const wanted = columns.flatMap((first, at) =>
          columns
            .slice(0, at + 1)
            .map((second) => sum(own.map((row) => weights[row] * first[row] * second[row]))),
        );
        assert.equal(sums.length, wanted.length);
        wanted.forEach((value, at) => assertNear(sums[at], value, 1e-11));
      });
    }
  });
});
