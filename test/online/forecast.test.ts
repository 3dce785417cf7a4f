import assert from "node:assert/strict";
import { Matrix, solve } from "ml-matrix";
import { backtest, forecast } from "../../src/api/forecast";
import { createMonitor } from "../../src/api/monitor";
import { addRow, solveRidge, sumsLength } from "../../src/series/ridge";
import { assertNear, assertRefused } from "../support/assertions";
import {
  CLOSURE,
  closureAndSurge,
  drawn,
  firstSteps,
  FOURTH_WEEK,
  poisson,
  pushAll,
  watched,
} from "../support/online";
import { range, weeksOfCounts } from "../support/weeks";

const rootMeanSquare = (matrix) => matrix.norm() / Math.sqrt(matrix.size);

/** The forecast's RMSE over that of the best simple one, a step ahead. */
function overBestSimple({ errors }) {
  const [own, ...simple] = errors.filter(({ ahead }) => ahead === 1).map(({ rmse }) => rmse);
  return own / Math.min(...simple);
}

describe("forecasts", () => {
  it("come near the true means for a week ahead, weekend included, and say when they are for", () => {
    const { data, usual } = weeksOfCounts();
    const made = forecast(firstSteps(data, FOURTH_WEEK - 7), { horizon: 168 });
    const truth = usual.subMatrix(0, 2, FOURTH_WEEK - 7, FOURTH_WEEK + 160);
    // Half of the counts' own noise.
    assert.ok(rootMeanSquare(Matrix.sub(made.forecast, truth)) < 0.5 * Math.sqrt(truth.mean()));
    assert.deepEqual([...made.times!], data.times.slice(FOURTH_WEEK - 7, FOURTH_WEEK + 161));
  });

  it("have intervals that hold the share asked for, at night as at the peak", () => {
    const { data } = weeksOfCounts({ sensors: 24 });
    for (const level of [0.5, 0.9]) {
      const [{ lower, upper }] = backtest(data, { from: FOURTH_WEEK, level }).ahead;
      for (const hours of [range(5), [7, 8, 9, 16, 17]]) {
        const steps = range(168).filter((step) => hours.includes(step % 24));
        const inside = range(24).flatMap((sensor) =>
          steps.map((step) => {
            const value = data.matrix.get(sensor, FOURTH_WEEK + step);
            return lower.get(sensor, step) <= value && value <= upper.get(sensor, step);
          }),
        );
        assertNear(inside.filter(Boolean).length / inside.length, level, level === 0.9 ? 0.035 : 0.06);
      }
    }
  });

  it("are less sure of a sensor whose last day is missing", () => {
    const { data, scale } = weeksOfCounts({ sensors: 12 });
    const widthOf = () => {
      const { lower, upper } = forecast(firstSteps(data, FOURTH_WEEK + 60), { horizon: 1 });
      return upper.get(2, 0) - lower.get(2, 0);
    };
    const seen = widthOf();
    scale([2], FOURTH_WEEK + 36, 24, NaN);
    assert.ok(widthOf() > 1.1 * seen);
  });

  it("follow a closure, never go below 0, and return to the routine", () => {
    const { data, usual } = closureAndSurge();
    const made = forecast(firstSteps(data, CLOSURE + 2), { horizon: 24 });
    const share = (ahead) => made.forecast.get(2, ahead - 1) / usual.get(2, CLOSURE + 1 + ahead);
    assert.ok(share(1) < 0.2, `${share(1)}`);
    assertNear(share(24), 1, 0.1);
    assert.ok(made.lower.min() >= 0);
    // The closure may end at any step.
    assert.ok(made.upper.get(2, 1) > 0.9 * usual.get(2, CLOSURE + 3));
  });

  it("match the best simple forecast on counts that are mostly 0", () => {
    const rare = drawn(10, 840, 1, (random, _, step) =>
      poisson(random, 0.15 + 0.14 * Math.sin((Math.PI * step) / 12)),
    );
    const rarest = drawn(10, 840, 2, (random) => poisson(random, 0.03));
    for (const data of [rare, rarest]) {
      const made = backtest(data, { from: 600 });
      assert.ok(overBestSimple(made) < 1.02, `${overBestSimple(made)}`);
      assert.ok(made.errors[0].coverage! > 0.87, `${made.errors[0].coverage}`);
    }
  });

  it("change in no bit, nor does a score, when later data changes", () => {
    const [cut, horizon] = [FOURTH_WEEK + 60, 3];
    const [first, second] = [0, 1].map(() => firstSteps(weeksOfCounts({ sensors: 6 }).data, cut + 30));
    second.matrix.setSubMatrix(
      drawn(6, 30, 1, (random, sensor) => (sensor === 0 ? NaN : random.normal(1e4))),
      0,
      cut,
    );
    const [one, other] = [first, second].map((data) => backtest(data, { from: FOURTH_WEEK, horizon }).ahead);
    for (const index of range(horizon)) {
      for (const part of ["forecast", "lower", "upper"]) {
        const [early, late] = [0, 1].map((more) =>
          [one, other].map((made) => made[index][part].subMatrix(0, 5, 0, 60 + index + more).to1DArray()),
        );
        assert.deepEqual(early[0], early[1]);
        assert.notDeepEqual(late[0], late[1]);
      }
    }
    const [scores, others] = [first, second].map((data) => watched(data, FOURTH_WEEK).results.slice(0, 60));
    assert.deepEqual(scores, others);
  });

  it("in a backtest are a monitor's, beside simple ones whose errors add up by hand", () => {
    const { data } = weeksOfCounts();
    const { ahead, errors } = backtest(data, { from: "2024-03-25", horizon: 2 });
    const monitor = createMonitor(firstSteps(data, FOURTH_WEEK - 1));
    pushAll(monitor, data, FOURTH_WEEK + 99);
    assert.deepEqual(ahead[1].forecast.getColumn(100), monitor.forecast(2).forecast.getColumn(1));

    const earlier = (steps) => data.matrix.subMatrix(0, 2, FOURTH_WEEK - steps, FOURTH_WEEK + 167 - steps);
    const byHand = {
      forecast: ahead[1].forecast,
      "last value": earlier(2),
      "a week ago": earlier(168),
      routine: ahead[1].routine,
    };
    for (const [name, made] of Object.entries(byHand)) {
      const { rmse, mae } = errors.find(({ ahead, method }) => ahead === 2 && method === name)!;
      assertNear(rmse, rootMeanSquare(Matrix.sub(made, earlier(0))), 1e-9);
      assertNear(mae, Matrix.sub(made, earlier(0)).abs().mean(), 1e-9);
    }
  });

  it("hold a constant, and are gaps only for a sensor that has had no value", () => {
    const made = forecast([Array(50).fill(2.5), Array(50).fill(0), Array(50).fill(NaN)], { horizon: 2 });
    assert.deepEqual(made.forecast.to2DArray(), [
      [2.5, 2.5],
      [0, 0],
      [NaN, NaN],
    ]);
  });

  it("start with a sensor's first value, and leave the others as they were", () => {
    const readings = drawn(
      4,
      240,
      1,
      (random, _, step) => Math.sin((Math.PI * step) / 12) + random.normal(0.1),
    );
    readings.setRow(
      0,
      readings.getRow(0).map((value, step) => (step < 130 ? NaN : 1e6 * value)),
    );
    const { ahead, errors } = backtest(readings, { from: 120 });
    const [{ forecast, lower, upper }] = ahead;
    assert.ok(errors.every(({ rmse }) => rmse > 0));
    assert.equal(forecast.get(0, 10), NaN);
    assertNear(forecast.get(0, 11) / readings.get(0, 130), 1, 1e-6);
    assert.ok(range(109, 11).every((step) => lower.get(0, step) < upper.get(0, step)));
    assert.ok(
      rootMeanSquare(forecast.subMatrix(1, 3, 0, 119).sub(readings.subMatrix(1, 3, 120, 239))) < 0.13,
    );
  });

  it("skip the nights and weekends that the history has none of", () => {
    const { data } = weeksOfCounts();
    const steps = range(28 * 24).filter((step) => step % 168 < 120 && step % 24 >= 6);
    const open = { matrix: data.matrix.subMatrixColumn(steps), times: steps.map((step) => data.times[step]) };
    assert.equal(forecast(open).times![0], Date.UTC(2024, 3, 1, 6));
  });

  it("name what is wrong with a request", () => {
    const { data } = weeksOfCounts();
    assertRefused(() => forecast(data, { level: 1 }), /level/);
    assertRefused(() => forecast(data, { horizon: 1.5 }), /horizon/);
    assertRefused(() => backtest(data, { from: 672 }), /from 0 to 671/);
    assertRefused(() => backtest(data, { from: 9, horizon: 6 }), /give 13 or later/);
  });
});

describe("the ridge regression", () => {
  it("solves the least squares that has its prior as extra rows", () => {
    const [rows, prior, pull] = [drawn(20, 4, 1, (random) => random.normal()), [1, 0, -2], [4, 9, 1]];
    const sums = new Float64Array(sumsLength(3));
    for (const row of rows.to2DArray()) addRow(sums, Float64Array.from(row), 1);
    const extra = Matrix.diag(pull)
      .addColumn(prior.map((slope, at) => slope * pull[at]))
      .divColumnVector(pull.map(Math.sqrt));
    const all = new Matrix([...rows.to2DArray(), ...extra.to2DArray()]);
    const expected = solve(all.subMatrixColumn([0, 1, 2]), all.getColumnVector(3));
    const slopes = new Float64Array(3);
    solveRidge(sums, prior, pull, slopes);
    slopes.forEach((slope, at) => assertNear(slope, expected.get(at, 0), 1e-7));
  });
});
