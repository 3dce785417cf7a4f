import assert from "node:assert/strict";
import { layOutGraph, type Point } from "../../src/figures/graph-layout";
import { span } from "../../src/figures/grid";
import { assertNear } from "../support/assertions";

const chain = (first: number, last: number) => span(first, last - 1).map((from) => ({ from, to: from + 1 }));
const distance = (a?: Point, b?: Point) => Math.hypot(a!.x - b!.x, a!.y - b!.y);

describe("layOutGraph", () => {
  it("keeps a line straight, also one too long to weigh every pair", () => {
    for (const last of [1, 19, 999]) {
      const points = layOutGraph(last + 1, chain(0, last));
      const walked = chain(0, last).reduce(
        (sum, { from, to }) => sum + distance(points[from], points[to]),
        0,
      );
      assertNear(distance(points[0], points[last]) / walked, 1, 0.02);
    }
  });

  it("keeps a loop round", () => {
    const points = layOutGraph(24, [...chain(0, 23), { from: 23, to: 0 }]);
    const diameters = span(0, 11).map((sensor) => distance(points[sensor], points[sensor + 12]));
    assertNear(Math.min(...diameters) / Math.max(...diameters), 1, 0.02);
  });

  it("gives every linked sensor a spot of its own, and the others none", () => {
    const star = span(6, 11).map((to) => ({ from: 5, to }));
    const points = layOutGraph(14, [...chain(0, 4), ...star, { from: 12, to: 12 }]);
    assert.deepEqual(points.slice(12), [undefined, undefined]);
    for (const first of span(0, 10))
      for (const second of span(first + 1, 11)) assert.ok(distance(points[first], points[second]) > 0.5);
  });
});
