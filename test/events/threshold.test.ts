import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { decompose, detect, findEvents } from "../../src";
import { Random } from "../../src/tensor/random";
import { assertRate, mean, overSeeds } from "../support/seeds";
import { range, weeksOfCounts } from "../support/weeks";

const [SENSORS, DAYS] = [30, 56];

const student = (random, freedom) =>
  random.normal() / Math.sqrt(mean(range(freedom).map(() => random.normal() ** 2)));

function poisson(random, expected) {
  let count = 0;
  for (let product = random.uniform(); product > Math.exp(-expected); product *= random.uniform()) count++;
  return count;
}

describe("the default threshold", () => {
  const wave = (noiseOf) =>
    range(6).map(() => range(24 * 28).map((step) => 50 + 10 * Math.sin((step * Math.PI) / 12) + noiseOf()));

  it("stays at 6 in heavy tails, whose outliers are listed with a note", () =>
    assertRate(5, 5, async (seed) => {
      const random = new Random(seed, "tails");
      const [heavy, normal] = [
        await detect(wave(() => student(random, 3))),
        await detect(wave(() => random.normal())),
      ];
      assert.ok(heavy.events.length > 0);
      assert.deepEqual(heavy.events, findEvents(heavy, { threshold: 6 }));
      assert.deepEqual(
        [heavy, normal].map(({ notes }) => /heavy tails/.test(notes.join())),
        [true, false],
      );
    }));

  it("hides no drop for being one of several, a year apart", async () => {
    const random = new Random(1, "weekly");
    const drops = [20, 85, 113, 200, 249, 300];
    const row = range(323).map((week) => (drops.includes(week) ? 4200 : 7000) + random.normal(120));
    const times = range(323).map((week) => Date.UTC(2018, 0, 1 + 7 * week));
    const { events } = await detect({ matrix: new Matrix([row]), times, period: 52 });
    assert.deepEqual(
      events.map(({ peakStep }) => peakStep).sort((one, other) => one - other),
      drops,
    );
  });
});

describe("clean noise at 30 sensors over 8 weeks", () => {
  const { data, usual } = weeksOfCounts({ sensors: SENSORS, days: DAYS });
  const gamma = (random, shape) => -mean(range(shape).map(() => Math.log(1 - random.uniform())));
  const noises = {
    Poisson: (random, row) => row.map((flow) => poisson(random, flow / 10)),
    "negative binomial": (random, row) => row.map((flow) => poisson(random, (flow / 10) * gamma(random, 20))),
    "in proportion to the flow": (random, row) => row.map((flow) => flow * (1 + random.normal(0.1))),
    "of timing": (random, row) =>
      row.map(
        (flow, step) =>
          flow +
          random.normal(2) +
          (random.normal(0.1) * ((row[step + 1] ?? flow) - (row[step - 1] ?? flow))) / 2,
      ),
    "AR(1)": (random, row, last = 0) => row.map((flow) => flow + (last = 0.8 * last + random.normal(5))),
  };
  for (const [name, draw] of Object.entries(noises)) {
    it(`has at most 1 event on average, if it is ${name}`, async () => {
      const counts = await overSeeds(5, async (seed) => {
        const random = new Random(seed, name);
        const matrix = new Matrix(usual.to2DArray().map((row) => draw(random, row)));
        return findEvents(await decompose({ ...data, matrix })).length;
      });
      assert.ok(mean(counts) <= 1, counts.join());
    });
  }
});
