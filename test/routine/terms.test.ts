import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { backtest, decompose, detect, effectsFigure, forecast, readCovariates } from "../../src";
import { Random } from "../../src/tensor/random";
import { assertNear, assertRefused } from "../support/assertions";
import { byDay, DAY, HOUR, rainyWeeks } from "../support/causes";
import { csv, saved } from "../support/data-files";
import { firstSteps } from "../support/online";
import { range, weeksOfCounts } from "../support/weeks";

const SEEDS = [1, 2, 3];
const termsOf = ({ effects = {} }) => Object.keys(effects);
const rootMeanSquare = (matrix) => matrix.norm() / Math.sqrt(matrix.size);
const stamp = (time) => new Date(time).toISOString().slice(0, 16);

describe("the calendar's terms", () => {
  const season = (day) => 1000 + 400 * Math.sin((2 * Math.PI * day) / 365.25);

  for (const [term, days, from, levelOf] of [
    ["trend", 200, 120, (day) => 100 + 3 * day],
    ["season", 960, 800, season],
  ] as const) {
    it(`carry a ${term} on, with intervals that hold up to 28 days ahead`, () => {
      const coverages = SEEDS.map((seed) => {
        const { first, means, data } = byDay(days, levelOf, { seed });
        const made = forecast(first(days - 28), { horizon: 28 });
        assert.deepEqual(termsOf(made), [term]);
        assertNear(made.forecast.get(0, 27), means.at(-1)!, 15);
        return backtest(data, { from, horizon: 28 }).errors.filter(({ method }) => method === "forecast");
      });
      for (const ahead of [1, 14, 28]) {
        const coverage = coverages.reduce(
          (sum, errors) => sum + errors[ahead - 1].coverage! / SEEDS.length,
          0,
        );
        assert.ok(coverage > 0.8 && coverage < 0.97, `${coverage} at ${ahead}`);
      }
    });
  }

  const tomorrow = (date, days = 1) => new Date(+date + days * DAY).getUTCDate();
  const specials = {
    "last day": (date) => tomorrow(date) === 1,
    "first two days": (date) => date.getUTCDate() <= 2,
    "last working day": (date) =>
      date.getUTCDay() % 6 > 0 && tomorrow(date, date.getUTCDay() === 5 ? 3 : 1) < date.getUTCDate(),
  };
  for (const [name, isSpecial] of Object.entries(specials)) {
    it(`expect a rush on a month's ${name}, and find the one that fails to come`, async () => {
      const { data, first, means } = byDay(400, (_, date) => (isSpecial(date) ? 900 : 500), {
        weekend: name === "last day" ? 1 : 0.7,
      });
      const made = forecast(first(365), { horizon: 35 }).forecast.getRow(0);
      made.forEach((value, ahead) => assertNear(value, means[365 + ahead], 40));
      const day = means.indexOf(900, 200);
      data.matrix.set(0, day, 500);
      const { events } = await detect(data);
      assert.deepEqual(
        events.map(({ peakStep }) => peakStep),
        [day],
      );
    });
  }

  it("are not found in level data, nor in a level that jumps once", () => {
    for (const seed of range(10, 1))
      for (const levelOf of [() => 500, (day) => (day < 120 ? 500 : 700)])
        assert.deepEqual(termsOf(forecast(byDay(200, levelOf, { seed }).data)), []);
  });

  it("follow an hourly flow that grows, in proportion at night as at the peak", () => {
    const { data, usual } = weeksOfCounts({ days: 70, growth: 1 });
    const made = forecast(firstSteps(data, 24 * 56), { horizon: 24 * 14 });
    const truth = usual.subMatrix(0, 2, 24 * 56, 24 * 70 - 1);
    assert.ok(rootMeanSquare(Matrix.sub(made.forecast, truth).div(Matrix.sqrt(truth))) < 0.6);
  });

  it("use nothing of the future in a backtest", () => {
    const [one, other] = [0, 1].map(() => byDay(160, (day) => 100 + 3 * day).data);
    for (const day of range(20, 140)) other.matrix.set(0, day, -1e4);
    const [first, second] = [one, other].map((data) => backtest(data, { from: 90, horizon: 3 }).ahead[2]);
    for (const part of ["forecast", "lower", "upper"])
      assert.deepEqual(first[part].getRow(0).slice(0, 53), second[part].getRow(0).slice(0, 53));
  });
});

describe("covariates", () => {
  it("explain rain away, and leave a surge and a drop that is worse than the rain", async () => {
    for (const seed of SEEDS) {
      const { data, rain, scale } = rainyWeeks({ seed, days: 56 });
      const isAt = (step) => step > 200 && [8, 16, 17].includes(step % 24) && step % 168 < 120;
      const [dry, wet] = [0, 1].map((isWet) =>
        rain.findIndex((amount, step) => isAt(step) && Math.sign(amount) === isWet),
      );
      scale([0], dry, 3, 2);
      scale([1], wet, 2, 0.1);
      const { events } = await detect(data, { covariates: { rain } });
      assert.deepEqual(
        events
          .slice(0, 2)
          .map(({ peakSensor, start }) => [peakSensor, start])
          .sort(),
        [
          [0, dry],
          [1, wet],
        ],
      );
      assert.ok(events.length <= 4 && (await detect(data)).events.length > 6, `${events.length}`);
    }
  });

  it("do not take a drop in the heaviest shower for the rain's effect", async () => {
    for (const seed of [1, 2, 3, 4, 5]) {
      const { data, rain, scale } = rainyWeeks({ seed });
      const isBusy = (step) =>
        [7, 8, 16, 17].includes(step % 24) && step % 168 < 120 && rain[step + 1] === rain[step];
      const heaviest = Math.max(...rain.filter((_, step) => isBusy(step)));
      const wet = rain.findIndex((amount, step) => amount === heaviest && isBusy(step));
      scale([1], wet, 2, 0.1);
      const { events } = await detect(data, { covariates: { rain } });
      assert.deepEqual(
        events.map(({ peakSensor, start, net }) => [peakSensor, start, net < 0]),
        [[1, wet, true]],
      );
    }
  });

  it("have effects that are the planted ones, and a figure of them", async () => {
    const { data, usual, rain, factors } = rainyWeeks();
    const result = await decompose(data, { covariates: { rain } });
    const planted = usual.clone().mulRowVector(factors.map((factor) => factor - 1));
    assert.ok(Matrix.sub(result.effects!.rain, planted).norm() < 0.1 * planted.norm());
    const [trace] = effectsFigure(result, 1).data as { y: number[] }[];
    assertNear(Math.min(...trace.y), Math.min(...result.effects!.rain.getRow(1)), 0.1);
  });

  it("may bend, be words, and shift a reading that can be negative", () => {
    const random = new Random(1, "weather");
    const heat = range(330).map(() => 35 * random.uniform());
    const sky = range(330).map(() => ["sun", "sun", "fog", "hail"][Math.floor(4 * random.uniform())]);
    const levelOf = (day) => 10 * Math.abs(heat[day] - 18) - (sky[day] === "hail" ? 150 : 20);
    const { first, means } = byDay(330, levelOf, { noise: 3, weekend: 1 });
    const made = forecast(first(300), { horizon: 30, covariates: { heat, sky } });
    assert.ok(rootMeanSquare(made.forecast.subRowVector(means.slice(300))) < 4);
  });

  it("of pure noise change nothing, and are named as unused", async () => {
    for (const seed of SEEDS) {
      const [{ data }, random] = [weeksOfCounts({ seed }), new Random(seed, "noise")];
      const covariates = Object.fromEntries(
        [..."abcde"].map((name) => [name, range(700).map(() => random.normal())]),
      );
      const [plain, given] = [await decompose(data), await decompose(data, { covariates })];
      assert.deepEqual(given.score, plain.score);
      assert.match(given.notes.join(), /unused.*: a, b, c, d, e\./);
      assert.deepEqual(
        forecast(data, { horizon: 6, covariates }).forecast,
        forecast(data, { horizon: 6 }).forecast,
      );
    }
  });

  it("are read from a table, and put on the data's steps however that is laid out", async () => {
    const { data: bare, rain } = rainyWeeks();
    const data = { ...bare, sensorNames: ["a", "b", "c"] };
    const routineWith = async (covariates) => (await decompose(data, { covariates })).routine;
    const expected = await routineWith({ rain });
    const lines = (rowsAt) => data.times.flatMap((time, step) => rowsAt(time, rain[step]));
    const tables = {
      finer: [
        ["time", "rain"],
        ...lines((time, amount) => [
          [stamp(time), 0],
          [stamp(time + HOUR / 2), 2 * amount],
        ]).reverse(),
      ],
      apart: [
        ["date", "hour", "rain"],
        ...lines((time, amount) => [[stamp(time).slice(0, 10), (time / HOUR) % 24, amount]]),
      ],
      long: [
        ["time", "gauge", "rain"],
        ...lines((time, amount) => [..."cba"].map((name) => [stamp(time), name, amount])),
      ],
      wide: [["time", "c", "b", "a"], ...lines((time, amount) => [[stamp(time), amount, amount, amount]])],
    };
    for (const [name, rows] of Object.entries(tables))
      assert.ok(
        Matrix.sub(await routineWith(await readCovariates(saved(csv(rows)))), expected).norm() < 1e-6,
        name,
      );
  });

  it("hold for a whole day if they come by the day, and act only at their own sensor", async () => {
    const { data, scale } = weeksOfCounts({ days: 42 });
    const isFair = (day) => day % 5 === 2;
    for (const day of range(42).filter(isFair)) scale([1], 24 * day, 24, 1.5);
    const rows = range(42).flatMap((day) =>
      range(3).map((sensor) => [
        stamp(data.times[24 * day]).slice(0, 10),
        sensor,
        isFair(day) && sensor === 1 ? "fair" : "none",
      ]),
    );
    const result = await detect(data, { covariates: saved(csv([["date", "sensor", "event"], ...rows])) });
    assert.deepEqual(result.events, []);
    assert.match(result.notes.join(), /event \(at 1 of 3 sensors\)/);
  });

  it("are matched by the instant where both files have offsets", async () => {
    const { data, rain } = rainyWeeks();
    const timeLabels = data.times.map((time) => `${stamp(time)}+08:00`);
    const rows = data.times.map((time, step) => [`${stamp(time - 8 * HOUR)}Z`, rain[step]]);
    const { effects } = await detect(
      { ...data, timeLabels },
      { covariates: saved(csv([["time", "rain"], ...rows])) },
    );
    assert.deepEqual(effects, (await decompose(data, { covariates: { rain } })).effects);
  });

  it("tell of gaps and wild values, which spoil nothing, and must cover a forecast", async () => {
    const { data, rain } = rainyWeeks();
    const dry = rain.findIndex(
      (_, step) => step > 100 && rain.slice(step, step + 12).every((amount) => amount === 0),
    );
    const faulty = rain.with(dry + 1, 9999).fill(null, dry + 3, dry + 11);
    const { events, warnings } = await detect(data, { covariates: { rain: faulty } });
    assert.deepEqual(events, []);
    assert.match(warnings.join(), /has a gap at 8 of the steps.*far outside its range.* 9999 at 2024-03/);

    const ahead = (...later) => forecast(data, { horizon: 3, covariates: { rain: [...rain, ...later] } });
    const [flood, storm] = [ahead(0, 0, 500), ahead(0, 0, 8)];
    assertNear(flood.forecast.get(0, 2) / storm.forecast.get(0, 2), 1, 0.1);
    assert.match(flood.warnings.join(), /far outside/);
    assertRefused(() => ahead(0), /lack "rain" at 2024-04-08 01:00/);
  });

  it("name what is wrong with them", async () => {
    const { data } = weeksOfCounts({ days: 7 });
    const refused = (covariates, pattern) => assert.rejects(detect(data, { covariates }), pattern);
    await refused({ rain: 3 }, /columns by step/);
    await refused({ rain: [1, 2], wind: [1] }, /"wind" has 1 values/);
    await refused(saved("time,rain\n2001-01-01,1\n2001-01-02,2\n"), /no value from 2024-03-04/);
    await refused(saved("time,rain\n2024-03-04,1\n2024-03-05,1\nsoon,2\n"), /line 4: "soon" is not a time/);
    await refused(
      saved("time,station,rain\n2024-03-04,x,1\n2024-03-04,y,2\n"),
      /names none of the data's sensors/,
    );
    await refused(saved("2024-03-04,1\n2024-03-05,1\n"), /needs a row of headings/);
  });
});

describe("far forecasts", () => {
  it("have intervals that widen as a level wanders", () => {
    const inside = range(40, 1).map((seed) => {
      let level = 500;
      const { data, first } = byDay(428, (_, __, random) => (level += random.normal(5)), {
        seed,
        noise: 1,
        weekend: 1,
      });
      const { lower, upper } = forecast(first(400), { horizon: 28 });
      assert.ok(upper.get(0, 27) - lower.get(0, 27) > 2 * (upper.get(0, 0) - lower.get(0, 0)));
      return lower.get(0, 27) < data.matrix.get(0, 427) && data.matrix.get(0, 427) < upper.get(0, 27);
    });
    assert.ok(inside.filter(Boolean).length >= 30, `${inside.filter(Boolean).length}`);
  });

  it("keep within a ceiling that the data sits at, with terms or without", () => {
    const { data, rain } = rainyWeeks();
    const cappedAt = (most) => ({
      ...data,
      matrix: new Matrix(
        data.matrix.to2DArray().map((row) => row.map((count) => Math.min(most, count / 2.5))),
      ),
    });
    for (const covariates of [undefined, { rain: [...rain, ...Array(24).fill(0)] }])
      assert.equal(forecast(cappedAt(100), { horizon: 24, covariates }).upper.max(), 100);
  });
});
