import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import {
  backtest,
  createMonitor,
  detect,
  forecast,
  InputError,
  openMonitor,
  restoreMonitor,
} from "../../src";
import { assertNear, assertRefused } from "../support/assertions";
import { rainyWeeks } from "../support/causes";
import {
  CLOSURE,
  closureAndSurge,
  drawn,
  firstSteps,
  FOURTH_WEEK,
  poisson,
  pushAll,
  SURGE,
  watched,
} from "../support/online";
import { range, weeksOfCounts } from "../support/weeks";

const storyOf = (changes) => changes.map(({ step, status, sensors }) => [step, status, sensors]);
const raisedIn = (results) =>
  results.flatMap(({ events }) => events).flatMap(({ status, step }) => (status === "opened" ? step : []));

describe("a monitor's options", () => {
  it("raise at a `threshold` what detect lists at it", async () => {
    for (const seed of [1, 2, 3]) {
      const { data } = closureAndSurge(seed);
      const { changes, monitor } = watched(data, FOURTH_WEEK, { threshold: 8 });
      const closed = changes.filter(({ status }) => status === "closed");
      const { events } = await detect(data, { threshold: 8 });
      const [online, hindsight] = [closed, events].map((list) =>
        list.map(({ sensors, start }) => [sensors, start]).sort(),
      );
      assert.deepEqual([monitor.threshold, online], [8, hindsight]);
    }
    assertRefused(
      () => createMonitor(weeksOfCounts().data, { threshold: 6, alarmsPerDay: 1 }),
      /give one of them/,
    );
  });

  it("keep to a `direction`, and take the method's parameters", () => {
    const { data } = closureAndSurge();
    const raised = (options) => raisedIn(watched(data, FOURTH_WEEK, options).results);
    assert.deepEqual([raised({ direction: "drop" }), raised({ direction: "rise" })], [[CLOSURE], [SURGE]]);
    assert.deepEqual(raised({ set: { "scan.white": 10 }, threshold: 20 }), []);
    assertRefused(() => createMonitor(data, { set: { "scan.whte": 1 } }), /does not take `scan.whte`/);
  });

  it("explain rain away by `covariates`, also after a restore, and go on when those end", () => {
    for (const seed of [1, 2, 3]) {
      const { data, rain } = rainyWeeks({ seed, days: 70 });
      const [from, options] = [42 * 24, { threshold: 6, covariates: { rain: rain.slice(0, 68 * 24) } }];
      const monitor = createMonitor(firstSteps(data, from), options);
      const early = pushAll(monitor, data, from + 100);
      const copy = restoreMonitor(monitor.save());
      const late = pushAll(monitor, data);
      assert.deepEqual(pushAll(copy, data), late);
      const [informed, blind] = [[...early, ...late], watched(data, from, { threshold: 6 }).results].map(
        (results) => raisedIn(results).filter((step) => step < 68 * 24).length,
      );
      assert.ok(informed <= 1 && blind >= 4, `${informed} against ${blind}`);
    }
  });

  it("change no alarm with the unit, nor for one fraction among rare counts", () => {
    for (const seed of [1, 2, 3]) {
      const { data } = closureAndSurge(seed);
      const rare = drawn(6, 600, seed, (random, _, step) =>
        poisson(random, 0.3 + 0.25 * Math.sin((Math.PI * step) / 12)),
      );
      rare.set(2, 560, 15);
      const halved = rare.clone().setColumn(7, Array(6).fill(0.5));
      for (const [one, other] of [
        [data.matrix, Matrix.mul(data.matrix, 7.3)],
        [rare, Matrix.mul(rare, 0.013)],
        [rare, halved],
      ]) {
        const [first, second] = [one, other].map((matrix) =>
          storyOf(watched({ matrix }, FOURTH_WEEK).changes),
        );
        assert.ok(first.length > 0);
        assert.deepEqual(second, first);
      }
    }
  });

  it("take a `horizon` as a time, in which closed hours have no steps", () => {
    const { data } = weeksOfCounts();
    const steps = range(28 * 24).filter((step) => step % 24 >= 6);
    const open = { matrix: data.matrix.subMatrixColumn(steps), times: steps.map((step) => data.times[step]) };
    assert.deepEqual(forecast(data, { horizon: "1d" }), forecast(data, { horizon: 24 }));
    assert.equal(forecast(open, { horizon: "2d" }).forecast.columns, 36);
    assert.equal(backtest(data, { from: 660, horizon: "3h" }).ahead.length, 3);
    assertRefused(() => forecast(data.matrix, { horizon: "1d" }), /has no times/);
    assertRefused(() => forecast(data, { horizon: "soon" }), /a time such as/);
  });
});

describe("a monitor with a model", () => {
  const { data } = closureAndSurge();
  const history = firstSteps(data, FOURTH_WEEK);
  const run = (monitor, end = SURGE + 9) => Promise.all(pushAll(monitor, data, end));

  it("raises events by the paper's model, gaps or not, and goes on from what it saved", async () => {
    const monitor = await openMonitor(history, { model: "ht-rpca", set: { gamma: "2x" } });
    await monitor.push(Array(8).fill(null));
    const early = await run(monitor, CLOSURE + 2);
    const copy = await openMonitor(monitor.save());
    const late = await run(monitor);
    assert.deepEqual(raisedIn([...early, ...late]), [CLOSURE, SURGE]);
    assert.deepEqual(await run(copy), late);
    assertRefused(() => restoreMonitor(monitor.save()), /openMonitor/);
    assertRefused(() => createMonitor(history, { model: "ht-rpca" }), /openMonitor/);
  });

  it("fits a user's model once a period, on a window that slides, and expects what its L suggests", async () => {
    const windows = [];
    const doubled = (matrix, { factor }, { times }) => (
      windows.push([matrix.columns, times.at(-1)]),
      { lowRank: Matrix.mul(matrix, factor) }
    );
    const results = await run(await openMonitor(history, { model: doubled, set: { factor: 2 } }), 28 * 24);
    assert.deepEqual(
      windows,
      range(7, 21).map((day) => [21 * 24, data.times[24 * day - 1]]),
    );
    assertNear(results[8].expected[0] / data.matrix.get(0, FOURTH_WEEK + 8), 2, 0.3);
  });

  it("misses no step when the model fails, and says so", async () => {
    let calls = 0;
    const flaky = (matrix) => {
      if (++calls === 2) throw new InputError("no luck");
      return { lowRank: matrix };
    };
    const monitor = await openMonitor(history, { model: flaky });
    const results = await run(monitor);
    assert.deepEqual(
      results.flatMap(({ step, warning }) => (/no luck/.test(warning) ? step : [])),
      [FOURTH_WEEK + 24],
    );
    assert.deepEqual(raisedIn(results), [CLOSURE, SURGE]);
    await assert.rejects(openMonitor(monitor.save()), /started with flaky/);
  });
});
