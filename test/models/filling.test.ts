import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { decompose, hideCells, rmse } from "../../src";
import { Random } from "../../src/tensor/random";
import { assertNear } from "../support/assertions";
import { range, weeksOfCounts } from "../support/weeks";

/** A daily wave under a slow wander of each sensor's own, which no low-rank fit can follow. */
function smoothData() {
  const random = new Random(1, "smooth");
  return new Matrix(
    range(8).map(() => {
      let [level, slope] = [0, 0];
      return range(960).map((step) => {
        slope = 0.8 * slope + 0.3 * random.normal();
        level = 0.95 * level + slope;
        return 60 + 5 * Math.sin((step * Math.PI) / 24) + level;
      });
    }),
  );
}

describe("filling gaps", () => {
  for (const [name, truth, gaps, mostOfLine] of [
    ["smooth data", smoothData(), { share: 0.3 }, 1.02],
    [
      "counts with whole days hidden",
      weeksOfCounts({ sensors: 8 }).data.matrix,
      { share: 0.2, pattern: "periods", period: 24 },
      0.2,
    ],
  ] as const) {
    it(`in ${name}, does not lose to a straight line, and says what error to expect`, async () => {
      const { data, hidden } = hideCells(truth, gaps);
      const [own, line] = [await decompose(data), await decompose(data, { model: "straight-line" })];
      const [error, lineError] = [own, line].map(({ filled }) => rmse(filled, truth, { where: hidden }));
      assert.ok(error < mostOfLine * lineError, `${error} against ${lineError}`);
      assertNear(Number(/expect an error of about ([\d.]+)/.exec(own.notes.join())[1]) / error, 1, 0.35);
    });
  }

  it("in more sensors than one group holds, gives each its own values", async () => {
    const random = new Random(1, "many");
    // Counts, and then sensors that can be negative: a row that took another's scale or place would be far off.
    const levelOf = (sensor) => (sensor < 1500 ? 400 + 300 * (sensor % 7) : -500 - 300 * (sensor % 5));
    const truth = new Matrix(
      range(2003).map((sensor) =>
        range(60).map((step) =>
          Math.round(levelOf(sensor) + 50 * Math.sin((step * Math.PI) / 3) + 3 * random.normal()),
        ),
      ),
    );
    const { data, hidden } = hideCells(truth, { share: 0.05 });
    const { filled, notes } = await decompose(data, { period: 6, without: "smoothing" });
    const error = rmse(filled, truth, { where: hidden });
    assertNear(error, 3.5, 1);
    assertNear(Number(/expect an error of about ([\d.]+)/.exec(notes.join())[1]) / error, 1, 0.35);
  });
});

describe("filling a network that is split into groups", () => {
  it("follows what its sensors share at every one of them", async () => {
    const random = new Random(1, "groups");
    const swings = range(120).map(() => random.normal(5));
    const truth = new Matrix(
      range(1100).map(() =>
        swings.map((swing, step) => 60 + 20 * Math.sin((step * Math.PI) / 6) + swing + random.normal()),
      ),
    );
    const { data, hidden } = hideCells(truth, { share: 0.04 });
    const { lowRank } = await decompose(data, { period: 12 });
    const error = rmse(lowRank, truth, { where: hidden });
    // The routine alone is off by the swings' 5, and the noise is 1.
    assert.ok(error < 1.4, `${error}`);
  });
});
