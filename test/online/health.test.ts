import assert from "node:assert/strict";
import { createMonitor } from "../../src";
import { withStillSensors } from "../../src/api/still-sensors";
import { toRecording } from "../../src/io/read/data-frame";
import { drawn, FOURTH_WEEK, watched } from "../support/online";
import { range, weeksOfCounts } from "../support/weeks";

const noticesOf = (data) =>
  watched(data, FOURTH_WEEK).results.flatMap(({ step, notices }) =>
    notices.map(({ sensor, kind, status, steps }) => [step, sensor, kind, status, steps]),
  );
const stillOf = (data) => withStillSensors(toRecording(data)).warnings;

describe("sensors' health", () => {
  it("names a silent sensor and a frozen one, once each", () => {
    const { data } = weeksOfCounts({ days: 35 });
    for (const step of range(60, 600)) data.matrix.set(0, step, NaN).set(1, step + 5, 77.5);
    for (const step of range(23, 700)) data.matrix.set(2, step, NaN);
    assert.deepEqual(noticesOf(data), [
      [623, 0, "silent", "found", 24],
      [628, 1, "frozen", "found", 24],
      [660, 0, "silent", "over", 60],
      [665, 1, "frozen", "over", 60],
    ]);
    assert.match(
      stillOf(data).join("\n"),
      /silent.*: "0" for 60 steps from step 600\n.*frozen.*: "1" for 60 steps from step 605$/,
    );
  });

  it("leaves alone a sensor that rests, or is off, every weekend", () => {
    const { data } = weeksOfCounts({ days: 42 });
    for (const step of range(42 * 24).filter((step) => step % 168 >= 120))
      data.matrix.set(0, step, 0).set(1, step, NaN);
    assert.deepEqual([noticesOf(data), stillOf(data)], [[], []]);
  });

  it("names a sensor that fades, but not a season, a closure or a new level", () => {
    for (const seed of [1, 2, 3]) {
      const drifting = (change) => {
        const { data, scale } = weeksOfCounts({ days: 49, seed });
        change(scale);
        return noticesOf(data)
          .filter(([, , kind]) => kind === "drifting")
          .map(([, sensor, , status]) => [sensor, status]);
      };
      const fade = (sensors) => (scale) =>
        range(28).forEach((day) => scale(sensors, FOURTH_WEEK + 24 * day, 24, 1 - 0.02 * day));
      assert.deepEqual(drifting(fade([1])), [[1, "found"]]);
      assert.deepEqual(drifting(fade([0, 1, 2])), []);
      assert.deepEqual(
        drifting((scale) => [scale([0], 28 * 24, 48, 0.1), scale([1], 30 * 24, 19 * 24, 0.5)]),
        [],
      );
    }
  });

  it("does not let frequent spikes in a short history lift the threshold far above them", () => {
    const matrix = drawn(
      1,
      3600,
      1,
      (random, _, step) => 20 + random.normal() + 60 * Number(step % 180 === 50),
    );
    const { threshold, warnings } = createMonitor({
      matrix,
      period: 17_280,
      times: Float64Array.from(range(3600), (step) => 5000 * step),
    });
    assert.ok(threshold > 45 && threshold < 80, String(threshold));
    assert.match(warnings.join(), /the history's highest score/);
  });
});
