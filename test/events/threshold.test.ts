import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { decompose, findEvents } from "../../src";
import { chooseThreshold } from "../../src/events/threshold";
import { Random } from "../../src/tensor/random";
import { mean, normalNoise, overSeeds } from "../support/seeds";
import { range, weeksOfCounts } from "../support/weeks";

const [SENSORS, DAYS] = [30, 56];

const choose = (values) => {
  const score = { sensors: SENSORS, steps: 24 * DAYS, values };
  return chooseThreshold({ score, filled: score, lowRank: score, routinePeriod: 24 });
};

const student = (random, freedom) =>
  random.normal() / Math.sqrt(mean(range(freedom).map(() => random.normal() ** 2)));

function poisson(random, expected) {
  let count = 0;
  for (let product = random.uniform(); product > Math.exp(-expected); product *= random.uniform()) count++;
  return count;
}

describe("the default threshold", () => {
  it("is 6 in normal noise, with or without events that last", () => {
    for (const seed of range(3, 1)) {
      const values = normalNoise(SENSORS * 24 * DAYS, seed);
      assert.equal(choose(values).threshold, 6);
      for (let start = 0; start < values.length; start += 200) values.fill(30, start, start + 4);
      assert.equal(choose(values).threshold, 6);
    }
  });

  it("is reached on about 1 day in 100 by Student's t, and says so", () => {
    for (const seed of range(3, 1)) {
      const random = new Random(seed, "tails");
      const values = new Float64Array(SENSORS * 24 * DAYS).map(() => student(random, 3));
      const { threshold, note } = choose(values);
      const rate = values.filter((value) => Math.abs(value) >= threshold).length / (SENSORS * DAYS);
      assert.ok(rate > 0.001 && rate < 0.02, `${threshold} is reached on ${rate} of the days`);
      assert.match(note, new RegExp(`is ${threshold} rather than 6, because the data has heavy tails`));
    }
  });
});

describe("clean noise at 30 sensors over 8 weeks", () => {
  const { data, usual } = weeksOfCounts({ sensors: SENSORS, days: DAYS });
  const gamma = (random, shape) => -mean(range(shape).map(() => Math.log(1 - random.uniform())));
  const noises = {
    Poisson: (random, row) => row.map((flow) => poisson(random, flow / 10)),
    "negative binomial": (random, row) => row.map((flow) => poisson(random, (flow / 10) * gamma(random, 20))),
    "AR(1)": (random, row, last = 0) => row.map((flow) => flow + (last = 0.8 * last + random.normal(5))),
  };
  for (const [name, draw] of Object.entries(noises)) {
    it(`has at most 1 event on average, if it is ${name}`, async () => {
      const counts = await overSeeds(4, async (seed) => {
        const random = new Random(seed, name);
        const matrix = new Matrix(usual.to2DArray().map((row) => draw(random, row)));
        return findEvents(await decompose({ ...data, matrix })).length;
      });
      assert.ok(mean(counts) <= 1, counts.join());
    });
  }
});
