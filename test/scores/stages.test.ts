import assert from "node:assert/strict";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { planLayout } from "../../src/kernels/hankel-layout";
import { Scale } from "../../src/routine/scale";
import { findDepartures } from "../../src/scores/departures";
import { neighbourhoodLevels } from "../../src/scores/neighbourhoods";
import { parametersOf } from "../../src/routine/parameters";
import { highestLevels, scanRows, windowsFor } from "../../src/scores/scan";
import { noiseEdge, shrinkInPlace } from "../../src/scores/shrink";
import { sensorRow } from "../../src/series/series";
import { GramOperator } from "../../src/tensor/gram-operator";
import { needsSubspace } from "../../src/tensor/operator";
import { assertNear } from "../support/assertions";
import { mean, normalNoise, rms } from "../support/seeds";
import { range } from "../support/weeks";

const [USUAL, ONE_THREAD] = [parametersOf({}), { threads: 1 }];

/** Normal noise, added to a signal. */
const noisy = (sensors, steps, signal: (sensor: number, step: number) => number) => ({
  sensors,
  steps,
  values: normalNoise(sensors * steps).map(
    (noise, cell) => noise + signal(Math.floor(cell / steps), cell % steps),
  ),
});

const SCANNING = { parameters: USUAL, ...ONE_THREAD };

const scaleOf = (data) => new Scale(data, { stepShare: 0 });

/** The result of `work` on one row, whose arrays are `given`. */
function onRow(work, given, ...settings) {
  let result;
  const write = (_, arrays) => Object.keys(given).forEach((name) => arrays[name].set(given[name]));
  const steps = Object.values(given)[0].length;
  work({ rows: 1, steps, write, read: (_, row) => (result = row.slice()) }, ...settings);
  return result;
}

const levelsIn = (values, width) => onRow(highestLevels, { values }, [width], SCANNING);

describe("the scan", () => {
  it("has windows that triple, up to six days or the longest event", () => {
    assert.deepEqual(windowsFor(72, Infinity, USUAL), { short: [1, 3, 9], long: [27, 81, 243] });
    assert.deepEqual(windowsFor(72, 8, USUAL), { short: [1, 3], long: [] });
  });

  it("mixes the mean and the median of a window's clipped thirds", () => {
    const row = new Float64Array(400);
    row.set([1, 2, 3, 4, 5, 6, 0, 100, 100], 100);
    const thirds = [2, 5, 24 / 3];
    assertNear(levelsIn(row, 9)[104], Math.sqrt(9) * ((1 / 3) * 5 + (2 / 3) * mean(thirds)));
  });

  it("gives levels of size 1, in white noise and in noise that drifts", () => {
    for (const memory of [0, 0.8]) {
      let last = 0;
      const row = normalNoise(4000).map(
        (noise) => (last = memory * last + Math.sqrt(1 - memory ** 2) * noise),
      );
      for (const width of [3, 9, 27]) assertNear(rms(levelsIn(row, width)), 1, 0.1);
    }
  });

  it("combines levels by a norm, with the sign of the stronger side or of the side asked for", () => {
    const combine = (power, way) => {
      const scan = { ...SCANNING, parameters: parametersOf({ "scan.power": power }), short: [1], long: [] };
      const given = { sharp: [3, 3, NaN], shared: [8, -8, 0] };
      return [...onRow(scanRows, given, { ...scan, sharedWeight: 0.5, way })];
    };
    assert.deepEqual(
      [0, 1, -1].map((way) => combine(2, way)),
      [
        [5, -5, NaN],
        [5, 3, NaN],
        [0, -4, NaN],
      ],
    );
    assertNear(combine(3, 0)[1], -Math.cbrt(27 + 64));
  });
});

describe("the shrinkage", () => {
  it("has its edge near the largest singular value of noise", async () => {
    for (const shape of [
      { sensors: 40, steps: 600, tau: 24 },
      { sensors: 100, steps: 200, tau: 40 },
      { sensors: 50, steps: 500, tau: 1 },
    ]) {
      const operator = await GramOperator.open(shape, ONE_THREAD);
      const largest = await operator.largestSingularValue(normalNoise(shape.sensors * shape.steps));
      operator.close();
      assertNear(largest / noiseEdge(shape), 1, 0.15);
    }
  });

  it("is the Wiener gain on the matrix's singular values, with a window of 1", async () => {
    const series = noisy(8, 100, (sensor, step) => sensor * Math.sin(step) + Math.cos(sensor + step / 5));
    const svd = new SingularValueDecomposition(Matrix.from1DArray(8, 100, series.values), {
      autoTranspose: true,
    });
    const edge = Math.sqrt(100) + Math.sqrt(8);
    const gains = svd.diagonal.map((value) => Math.max(0, (value ** 2 - edge ** 2) / (value ** 2 + 2 * 100)));
    const expected = svd.leftSingularVectors
      .mmul(Matrix.diag(svd.diagonal.map((value, index) => value * gains[index])))
      .mmul(svd.rightSingularVectors.transpose());
    const kept = await shrinkInPlace(series, { tau: 1, edge: 1, ridge: 2 }, ONE_THREAD);
    assert.equal(kept, gains.filter(Boolean).length);
    expected.to1DArray().forEach((value, cell) => assertNear(series.values[cell], value, 1e-6));
  });

  it("keeps a wave that travels across the sensors, and drops the noise", async () => {
    const wave = (sensor, step) => 2 * Math.sin((step - sensor) / 3);
    for (const signal of [wave, () => 0]) {
      const series = noisy(20, 480, signal);
      await shrinkInPlace(series, { tau: 24, edge: 1, ridge: 2 }, ONE_THREAD);
      const error = rms(
        series.values.map((value, cell) => value - signal(Math.floor(cell / 480), cell % 480)),
      );
      assert.ok(error < 0.35, `${error} noise levels`);
    }
  });
});

describe("the filter that one matrix gives", () => {
  for (const [route, sensors, steps, tau, edge] of [
    ["projecting", 12, 200, 8, 1],
    ["filtering", 12, 200, 8, 0.1],
    ["subspace iteration", 400, 200, 8, 1],
  ] as const) {
    it(`is linear in another, and on that matrix gives its own result, by ${route}`, async () => {
      const shape = { sensors, steps, tau };
      assert.equal(needsSubspace(shape, "limit"), route === "subspace iteration");
      const calm = noisy(sensors, steps, (sensor, step) => 2 * Math.sin((step - sensor) / 3));
      const loud = calm.values.map((value) => -3 * value);
      const kept = await shrinkInPlace(calm, { tau, edge, ridge: 2 }, ONE_THREAD, loud);
      assert.equal(kept > planLayout(shape, 1).mostProjected, route === "filtering");
      assert.ok(rms(calm.values) > 1);
      loud.forEach((value, cell) => assertNear(value, -3 * calm.values[cell], 1e-8));
    });
  }
});

describe("the network's movement", () => {
  const level = (sensor) => 100 + 10 * sensor;
  function departuresOf(sensors, moving = sensors) {
    const factor = (sensor, step) =>
      step === 50 && sensor < moving ? 0.8 : step === 90 && sensor === 0 ? 0.5 : 1;
    const data = noisy(sensors, 300, (sensor, step) => level(sensor) * factor(sensor, step));
    const routine = { ...data, values: data.values.map((_, cell) => level(Math.floor(cell / 300))) };
    return findDepartures(scaleOf(data), routine, USUAL);
  }

  it("is the share that all sensors lose, and not what one loses", () => {
    const departures = departuresOf(20);
    const { shares, departures: network } = departures.movement!;
    assertNear(shares[50], -0.2, 0.005);
    for (const sensor of range(20)) assertNear(sensorRow(departures, sensor)[50], 0, 4);
    assert.ok(network[50] < -25 && Math.abs(network[90]) < 3 && departures.values[90] < -40);
  });

  it("is not taken off where many sensors do not follow it, and makes no rise at those", () => {
    const departures = departuresOf(20, 13);
    for (const sensor of range(13)) assert.ok(sensorRow(departures, sensor)[50] < -15);
    for (const sensor of range(7, 13)) assertNear(sensorRow(departures, sensor)[50], 0, 4);
  });

  it("is absent with too few sensors", () => {
    assert.equal(departuresOf(4).movement, undefined);
  });
});

describe("neighbourhoods", () => {
  const line = range(29).map((from) => ({ from, to: from + 1 }));
  const levelsOf = (sensors, size) => {
    const signal = (sensor, step) => (sensors.includes(sensor) && Math.abs(step - 200) <= 1 ? size : 0);
    const data = noisy(30, 400, signal);
    const levels = neighbourhoodLevels(data, line, [3], { ...SCANNING, scale: { data } });
    return (sensor) => sensorRow(levels, sensor)[200];
  };

  it("add up a dip that is faint at each sensor, and leave far sensors alone", () => {
    const at = levelsOf(range(12, 5), -1.5);
    // 36 cells of -1.5 make a level of -9, less what the clipping takes.
    assertNear(Math.min(...range(12, 5).map(at)), -8, 2);
    for (const sensor of range(5, 25)) assertNear(at(sensor), 0, 4);
  });

  it("are not carried by one loud sensor", () => {
    for (const level of range(30).map(levelsOf([10], 1000))) assertNear(level, 0, 4);
  });
});
