import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { decompose } from "../../src/api/decompose";
import { generatePaper } from "../../src/synthetic";
import { requireMemory } from "../../src/tensor/memory";
import { openOperator } from "../../src/tensor/operator";
import { assertRefused } from "../support/assertions";
import { randomMatrix } from "../support/tensors";

const { data } = generatePaper({ sensors: 10, steps: 120, period: 12, rank: 2 });
const noise = randomMatrix(seedrandom("driver"), 10, 120);

describe("the driver", () => {
  const refusals = [
    [{ model: "pca" }, /"pca"; choose one of ht-stable, ht-rpca/],
    [{ tau: 900 }, /`tau` 900 is longer than the series \(120 steps\); try `tau` 12/],
    [{ tau: 2.5 }, /`tau` is 2.5; give a whole number/],
    [{ gamma: 0.1 }, /ht-stable does not take `gamma`/],
    [{ model: "rpca", tau: 4 }, /rpca does not take `tau`/],
    [{ model: "ht-rpca", rho: -1 }, /`rho` is -1/],
    [{ threads: 0 }, /`threads` is 0/],
    [{ counts: "yes" }, /`counts` is yes, but the data holds -/],
    [{ without: "luck" }, /`without` is "luck"; give one of nothing/],
  ] as const;
  for (const [options, message] of refusals) {
    it(`refuses ${JSON.stringify(options)}`, () =>
      assert.rejects(decompose(data, options), { name: "InputError", message }));
  }

  it("finds the period for each model that has one, and says so", async () => {
    for (const model of ["ht-stable", "ht-rpca", "ht-rmc", "rpca-tau"]) {
      const { options, notes } = await decompose(data, { model, maxIterations: 1 });
      assert.equal(options.tau, 12);
      assert.match(notes.join(), /period is 12 steps/);
    }
  });

  it("asks the paper's models for tau where there is no period, while ht-stable warns", async () => {
    await assert.rejects(decompose(noise, { model: "ht-rpca" }), /no clear period, so ht-rpca needs `tau`/);
    const { options, warnings, status } = await decompose(noise);
    assert.deepEqual([options.model, options.tau, status], ["ht-stable", 12, "converged"]);
    assert.match(warnings.join(), /no clear period/);
  });

  it("reports each iteration as it goes, and keeps the same as its history", async () => {
    const seen = [];
    const { history, options } = await decompose(data, { onProgress: (progress) => seen.push(progress) });
    const { tol, maxIterations } = options;
    assert.deepEqual(
      seen,
      history.map((record) => ({ ...record, tol, maxIterations })),
    );
    assert.ok(history.at(-1).residual < tol);
  });

  it("does not start once aborted", () =>
    assert.rejects(
      decompose(data, { signal: AbortSignal.abort(new Error("late")), onProgress: assert.fail }),
      /late/,
    ));
});

describe("the memory check", () => {
  it("says what would fit", () => {
    const needOf = ({ sensors, steps, tau }) => ({
      kernelBytes: 0,
      otherBytes: sensors * steps * tau * 2 ** 20,
    });
    assertRefused(
      () => requireMemory({ sensors: 16, steps: 64, tau: 4 }, needOf, 2 ** 31),
      /need 4 GiB of memory, and this machine has 2 GiB; it would fit with 8 sensors, or 32 steps, or `tau` 2/,
    );
  });

  it("counts the vectors that ADMM will keep in every slice of a long window", () =>
    assert.rejects(
      openOperator({ sensors: 200, steps: 500_000, tau: 200_000 }, { threads: 1 }, "iterates"),
      /GiB of memory, and this machine has/,
    ));

  it("refuses a problem that neither operator can hold, before allocating", async () => {
    for (const demand of ["iterates", "limit"] as const) {
      const opening = openOperator({ sensors: 1e5, steps: 1e5, tau: 100 }, { threads: 1 }, demand);
      await assert.rejects(opening, {
        name: "InputError",
        message: /WebAssembly has 4 GiB; it would fit with/,
      });
    }
  });
});
