import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import {
  byTotal,
  onOtherDays,
  rankAt80,
  rulePatches,
  stationsOf,
  underHalf,
} from "../../notebooks/support/flows";

describe("the notebooks' study of flows", () => {
  // Ten days of two slots. On the last, a quiet station has 4 passengers at night and a busy one closes.
  const days = (usual: number[], last: number[]) => [...Array(9).fill(usual).flat(), ...last];
  const matrix = new Matrix([days([50, 0], [50, 4]), days([900, 300], [0, 300])]);
  const flows = { matrix, period: 2, timeLabels: [] };
  const cells = (covers: (sensor: number, step: number) => unknown) =>
    matrix
      .to2DArray()
      .flatMap((row, sensor) => row.flatMap((_, step) => (covers(sensor, step) ? [[sensor, step]] : [])));

  it("shades a closure grey and a handful of passengers green", () => {
    const [grey, green] = rulePatches(flows);
    assert.deepEqual([cells(grey.covers), cells(green.covers)], [[[1, 18]], [[0, 19]]]);
  });

  it("marks the cells under half of their slot's mean", () => {
    const marks = underHalf(flows, [0, 1], [18, 19]);
    assert.deepEqual(
      cells((sensor, step) => marks.get(sensor, step)),
      [[1, 18]],
    );
  });

  it("tells a line's interchanges from its own stations", () => {
    const links = [
      { from: 0, to: 1, line: "A" },
      { from: 1, to: 2, line: "B" },
    ];
    assert.deepEqual(stationsOf({ stations: [], links }, "A"), { all: [0, 1], own: [0], interchanges: [1] });
  });

  it("finds the same slots on the other days", () => {
    assert.deepEqual(onOtherDays(flows, [3]), [1, 5, 7, 9, 11, 13, 15, 17, 19]);
  });

  it("orders stations by their sums, and counts singular values from 1", () => {
    assert.deepEqual(byTotal(matrix, [0, 1], [18]), [1, 0]);
    assert.equal(rankAt80([60, 80, 100]), 2);
  });
});
