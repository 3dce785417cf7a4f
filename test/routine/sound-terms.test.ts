import assert from "node:assert/strict";
import { detect, forecast } from "../../src";
import { Random } from "../../src/tensor/random";
import { assertNear } from "../support/assertions";
import { byDay, rainyWeeks } from "../support/causes";

describe("the terms", () => {
  it("are the same with a covariate in a second unit", async () => {
    const { data, rain } = rainyWeeks();
    const inches = rain.map((amount) => Number((amount / 25.4).toFixed(2)));
    const [alone, twice] = [
      await detect(data, { covariates: { rain } }),
      await detect(data, { covariates: { inches, rain } }),
    ];
    assert.deepEqual(twice.routine, alone.routine);
    assert.match(twice.notes.join(), /"inches" repeats "rain"/);
  });

  it("leave no event where a covariate tells the same in another way", async () => {
    for (const seed of [1, 2]) {
      const [{ data, rain }, random] = [rainyWeeks({ seed, days: 56 }), new Random(seed, "gauge")];
      for (const tell of [
        (amount) => amount * Math.exp(random.normal(0.2)),
        (amount) => (amount > 3 ? "heavy" : amount > 0 ? "light" : "dry"),
      ])
        assert.deepEqual((await detect(data, { covariates: { other: rain.map(tell), rain } })).events, []);
    }
  });

  it("find a trend though the weekends are closed, and keep those closed", () => {
    for (const [seed, slope] of [
      [1, 1.5],
      [2, -1],
      [3, 0.5],
    ]) {
      const { first, means } = byDay(390, (day) => 500 + slope * day, { seed, weekend: 0 });
      const history = first(301);
      history.matrix.apply((_, day) => day % 7 >= 5 && history.matrix.set(0, day, 0));
      const made = forecast(history, { horizon: 84 }).forecast.getRow(0).slice(-7);
      made.forEach((value, at) => assertNear(value, means[378 + at], at < 5 ? 20 : 3));
    }
  });
});
