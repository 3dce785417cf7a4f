import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { findPeriod, generateMetro, generatePaper, hideCells } from "../../src";
import { lagProfile } from "../../src/series/lag-profile";
import { detectPeriod } from "../../src/series/period";
import { quantile } from "../../src/series/quantile";
import { toSeries } from "../../src/series/convert";
import { Random } from "../../src/tensor/random";
import { assertNear } from "../support/assertions";

function build(seed, sensors, steps, cell) {
  const random = new Random(seed, "period");
  return Array.from({ length: sensors }, () => {
    let walk = 0;
    return Array.from({ length: steps }, (_, step) => cell(step, random.normal(), (walk += random.normal())));
  });
}
const wave = (step, period) => Math.sin((2 * Math.PI * step) / period);

describe("the period", () => {
  it("is that of the paper's data and of the metro, also with half the cells missing", () => {
    const cases = [[generateMetro({ sensors: 20 }).matrix, 72]];
    for (const period of [80, 37, 12])
      cases.push([generatePaper({ sensors: 20, period, seed: period }).data, period]);
    for (const [data, period] of cases)
      assert.deepEqual(
        [findPeriod(data), findPeriod(hideCells(data, { share: 0.5 }).data)],
        [period, period],
      );
  });

  it("is not a harmonic that is stronger than it", () => {
    assert.equal(
      findPeriod(build(1, 5, 600, (step, noise) => 0.4 * wave(step, 60) + wave(step, 30) + 0.1 * noise)),
      60,
    );
  });

  it("is not a harmonic where outliers bury the fundamental of a single series", () => {
    const cell = (step, noise) =>
      0.05 * wave(step, 60) + wave(step, 30) + noise * (Math.abs(noise) > 1.7 ? 1 : 0.002);
    assert.equal(findPeriod(build(1, 1, 600, cell)), 60);
  });

  it("is the day, though the week repeats better", () => {
    const day = (step) => (1.5 + wave(step, 24)) * (Math.floor(step / 24) % 7 < 5 ? 1 : 0.6);
    assert.equal(findPeriod(build(1, 5, 24 * 42, (step, noise) => day(step) + 0.05 * noise)), 24);
  });

  it("shows under a trend", () => {
    assert.equal(findPeriod(build(1, 1, 400, (step, noise) => step / 20 + wave(step, 25) + 0.2 * noise)), 25);
  });

  it("is absent from noise, random walks, lines and constants", () => {
    for (let seed = 1; seed <= 10; seed++) {
      for (const cell of [(_, noise) => noise, (_, __, walk) => walk, (step) => step, () => 3])
        assert.equal(findPeriod(build(seed, seed, 60 * seed, cell)), undefined);
    }
  });

  it("is what the times suggest, unless the values clearly repeat at another lag", () => {
    const [noise, waves] = [(_, noise) => noise, (step) => wave(step, 17)].map((cell) =>
      toSeries(build(1, 3, 300, cell)),
    );
    assert.deepEqual(
      [detectPeriod(noise, 24), detectPeriod(waves, 24), detectPeriod(noise, 200)],
      [24, 17, undefined],
    );
  });

  it("counts the observed pairs at each lag", () => {
    const row = [1, NaN, 4, 2, NaN, NaN, 7, 3, 1];
    const pairsAt = (lag) => row.filter((value, step) => value + row[step + lag] > 0).length;
    assert.deepEqual([...lagProfile(toSeries([row]), 5).pairs], [0, 1, 2, 3, 4, 5].map(pairsAt));
  });
});

describe("a quantile", () => {
  it("is that of the sorted values, with ties and gaps among them", () => {
    const random = seedrandom("quantile");
    for (let length = 1; length < 60; length++) {
      const sorted = Array.from({ length }, () => Math.round(10 * random()));
      const values = Float64Array.from([NaN, ...sorted]);
      sorted.sort((first, second) => first - second);
      for (const share of [0, random(), 0.5, 1]) {
        const place = share * (length - 1);
        const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
        assertNear(quantile(values, share), below + (place % 1) * (above - below));
      }
    }
  });
});

describe("the period that a long series' times suggest", () => {
  it("stands if the values repeat at it, and otherwise gives way", () => {
    for (const period of [24, 17]) {
      const rows = build(1, 3, 4000, (step, noise) => wave(step, period) + 0.2 * noise);
      assert.equal(detectPeriod(toSeries(rows), 24), period);
    }
  });
});
