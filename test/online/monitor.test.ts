import assert from "node:assert/strict";
import { createMonitor, restoreMonitor } from "../../src/api/monitor";
import { assertNear, assertRefused } from "../support/assertions";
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

const HOUR = 3_600_000;

describe("a monitor", () => {
  it("raises a closure and a surge at their first step, closes them, and raises little else", () => {
    for (const seed of [1, 2, 3]) {
      const { opened, changes } = watched(closureAndSurge(seed).data, FOURTH_WEEK);
      assert.ok(opened.length <= 4, `${opened.length} events`);
      for (const [sensor, start, length, sign] of [
        [2, CLOSURE, 4, -1],
        [5, SURGE, 3, 1],
      ]) {
        const alarm = opened.find(({ raised }) => raised === start)!;
        assert.deepEqual([alarm.sensors, Math.sign(alarm.scores[0])], [[sensor], sign]);
        const last = changes.findLast(({ event }) => event === alarm.event)!;
        assert.deepEqual([last.status, last.reason], ["closed", "ended"]);
        assertNear(last.end, start + length - 1, 1);
      }
    }
  });

  it("expects the routine during a closure, and a week after it", () => {
    const { data, usual, scale } = weeksOfCounts({ sensors: 4, days: 35 });
    scale([2], CLOSURE, 12, 0);
    const ratios = (robust) => {
      const { results } = watched(data, FOURTH_WEEK, { robust });
      return [10, 24 + 1, 7 * 24 + 1].map(
        (later) => results[CLOSURE + later - FOURTH_WEEK].expected[2] / usual.get(2, CLOSURE + later),
      );
    };
    for (const ratio of ratios(true)) assertNear(ratio, 1, 0.06);
    assert.ok(Math.min(...ratios(false)) < 0.9);
  });

  it("does not expect a surge again a week later, where the history is that one week", () => {
    for (const seed of [1, 2, 3]) {
      const { data, usual, scale } = weeksOfCounts({ sensors: 4, days: 8, seed });
      scale([2], 8, 2, 1.4);
      const { results } = watched(data, 7 * 24);
      for (const hour of [8, 9]) assertNear(results[hour].expected[2] / usual.get(2, hour), 1, 0.1);
    }
  });

  it("adopts a level that lasts three days, says so, and then finds anomalies at it", () => {
    const { data, scale, usual } = weeksOfCounts({ sensors: 4, days: 35 });
    scale([1], FOURTH_WEEK, 14 * 24, 0.5);
    // A glitch is no part of the new level.
    data.matrix.set(1, FOURTH_WEEK + 60, 65535);
    const later = FOURTH_WEEK + 9 * 24 + 8;
    scale([1], later, 2, 2);
    const { results, changes, opened } = watched(data, FOURTH_WEEK);
    assertNear(results[7 * 24 + 60].expected[1] / usual.get(1, FOURTH_WEEK + 60), 0.5, 0.1);
    const adoptions = results.flatMap(({ step, newRoutine }) =>
      newRoutine.length > 0 ? [[step, newRoutine]] : [],
    );
    assert.deepEqual(adoptions, [[FOURTH_WEEK + 3 * 24, [1]]]);
    assert.equal(changes.filter(({ reason }) => reason === "new routine").length, 1);
    assert.deepEqual(
      opened.filter(({ raised }) => raised >= FOURTH_WEEK + 3 * 24).map(({ raised }) => raised),
      [later],
    );
  });

  it("joins linked sensors into one event, and keeps far ones apart", () => {
    const { data, scale } = weeksOfCounts({ sensors: 10 });
    scale([0, 9], CLOSURE, 4, 0.2);
    scale([1], CLOSURE + 2, 2, 0.2);
    const links = range(9).map((from) => ({ from, to: from + 1 }));
    const closed = watched(data, FOURTH_WEEK, { links }).changes.filter(({ status }) => status === "closed");
    assert.deepEqual(closed.map(({ sensors }) => sensors.toSorted()).sort(), [[0, 1], [9]]);
  });

  it("raises a new alarm at a sensor whose part in an open event is over", () => {
    const { data, scale } = weeksOfCounts({ sensors: 10 });
    scale([0], CLOSURE, 10, 0);
    scale([1], CLOSURE, 3, 0);
    scale([1], CLOSURE + 8, 1, 3);
    const { opened } = watched(data, FOURTH_WEEK);
    const alarms = opened.filter(({ raised }) => raised >= CLOSURE && raised < CLOSURE + 10);
    assert.deepEqual(
      alarms.map(({ raised, sensors }) => [raised - CLOSURE, sensors.toSorted()]),
      [
        [0, [0, 1]],
        [8, [1]],
      ],
    );
  });

  it("raises about as many alarms as were asked for, from sensors of unlike size", () => {
    const { data, scale } = weeksOfCounts({ sensors: 12, days: 56 });
    scale(range(6), 0, 56 * 24, 30);
    for (const alarmsPerDay of [0.5, 3]) {
      const { opened } = watched(data, 28 * 24, { alarmsPerDay });
      assertNear(Math.log2(opened.length / 28 / alarmsPerDay), 0, 1);
      if (alarmsPerDay > 1)
        assertNear(opened.filter(({ sensors }) => sensors[0] < 6).length / opened.length, 0.5, 0.25);
    }
  });

  it("is quiet on a holiday that it was told of", () => {
    const { data, scale } = weeksOfCounts({ sensors: 4, days: 24 });
    data.matrix.setSubMatrix(data.matrix.subMatrix(0, 3, 6 * 24, 7 * 24 - 1), 0, 22 * 24);
    scale(range(4), 22 * 24, 24, 0.9);
    assert.ok(watched(data, FOURTH_WEEK).opened.length > 0);
    assert.deepEqual(watched(data, FOURTH_WEEK, { holidays: ["2024-03-26"] }).opened, []);
  });

  it("takes skipped steps as gaps, which score 0 and end no event", () => {
    const { data } = closureAndSurge();
    const [skipping, told] = [0, 1].map(() => createMonitor(firstSteps(data, CLOSURE)));
    for (const monitor of [skipping, told]) monitor.push(data.matrix.getColumn(CLOSURE));
    for (const gap of [null, NaN]) {
      const { scores, events } = told.push(Array(8).fill(gap));
      assert.deepEqual([[...scores], events], [Array(8).fill(0), []]);
    }
    const values = data.matrix.getColumn(CLOSURE + 3);
    assert.deepEqual(skipping.push(values, "2024-03-26 10:00"), told.push(values));
  });

  it("finds a spike in signed readings, in rare counts, and at one sensor with part of a day", () => {
    const wave = (step) => Math.sin((2 * Math.PI * step) / 24);
    for (const [matrix, spike] of [
      [drawn(3, 400, 1, (random, _, step) => 1e-3 * wave(step) + random.normal(1e-4)), -3e-3],
      [drawn(6, 400, 2, (random, _, step) => poisson(random, 0.1 + 0.1 * wave(step))), 12],
      [drawn(1, 400, 3, (random, _, step) => 1e6 + 10 * wave(step) + random.normal()), 1e6 + 40],
    ] as const) {
      matrix.set(0, 380, spike);
      assert.deepEqual(
        watched({ matrix }, 250).opened.map(({ raised, sensors }) => [raised, sensors]),
        [[380, [0]]],
      );
    }
  });

  it("goes on after a restore exactly as it would have, whenever it was saved", () => {
    const { data } = closureAndSurge();
    const whole = createMonitor(firstSteps(data, FOURTH_WEEK - 5), { alarmsPerDay: 4 });
    let broken = restoreMonitor(whole.save());
    for (const end of [FOURTH_WEEK, CLOSURE + 2, SURGE - 30, SURGE + 1, 28 * 24]) {
      assert.deepEqual(pushAll(broken, data, end), pushAll(whole, data, end));
      broken = restoreMonitor(broken.save());
      assert.deepEqual(broken.forecast(3), whole.forecast(3));
    }
  });

  it("keeps a state that stops growing", () => {
    const { data } = weeksOfCounts({ sensors: 2, days: 300 });
    const monitor = createMonitor(firstSteps(data, FOURTH_WEEK));
    const [early, late] = [100, 300].map(
      (days) => (pushAll(monitor, data, 24 * days), monitor.save().length),
    );
    assertNear(late / early, 1, 0.005);
  });

  it("names what is wrong with its input", () => {
    const history = firstSteps(weeksOfCounts().data, 100);
    const monitor = createMonitor(history);
    const saved = monitor.save();
    assertRefused(() => monitor.push([1, 2]), /3 values.*got 2/);
    assertRefused(() => monitor.push([1, Infinity, 2]), /values\[1\]/);
    assertRefused(() => monitor.push([1, 2, 3], history.times[99]), /after the last step/);
    assertRefused(() => monitor.push([1, 2, 3], history.times[99] + 1.5 * HOUR), /time of a step/);
    assertRefused(() => monitor.forecast(0), /horizon/);
    assert.deepEqual(monitor.save(), saved);
    assertRefused(() => createMonitor(history, { alarmsPerDay: 0 }), /alarmsPerDay/);
    assertRefused(() => createMonitor([[1, 2, 3]]), /3 of the 8 steps/);
    assertRefused(() => createMonitor(history.matrix, { holidays: ["2024-03-05"] }), /no times/);
    assertRefused(() => restoreMonitor(saved.subarray(0, -1)), /damaged or cut off/);
    const later = Buffer.from(
      Buffer.from(saved)
        .toString("latin1")
        .replace(/"formatVersion":\d+/, '"formatVersion":7'),
      "latin1",
    );
    assertRefused(() => restoreMonitor(later), /format version 7/);
  });
});
