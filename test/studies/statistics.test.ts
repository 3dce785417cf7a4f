import assert from "node:assert/strict";
import { criticalValue, describeSample } from "../../src/studies/results/statistics";
import { assertNear } from "../support/assertions";

describe("statistics over seeds", () => {
  it("gives the tabled 97.5% points of Student's t", () => {
    const tabled = { 1: 12.7062, 2: 4.3027, 3: 3.1824, 4: 2.7764, 9: 2.2622, 30: 2.0423, 1000: 1.9623 };
    for (const [freedom, point] of Object.entries(tabled))
      assertNear(criticalValue(Number(freedom)), point, 1e-4);
  });

  it("gives the mean, the sample's deviation and the interval", () => {
    const { mean, sd, low, high } = describeSample([1, 3, 5]);
    assert.deepEqual([mean, sd], [3, 2]);
    assertNear(low!, 3 - 4.9683, 1e-4);
    assertNear(high!, 3 + 4.9683, 1e-4);
  });

  it("claims no spread from one value, and no mean from none", () => {
    assert.deepEqual(describeSample([7]), { mean: 7, sd: null, low: null, high: null });
    assert.equal(describeSample([]).mean, null);
  });
});
