import assert from "node:assert/strict";
import { openWorkspace } from "../../src/kernels/workspace";
import { startDifferenceAdmm } from "../../src/models/baselines/difference-admm";
import { openRows, plainRows } from "../../src/models/baselines/rows";
import type { Problem, Solver } from "../../src/models/model";
import { startPrmf } from "../../src/models/prmf";
import { Random } from "../../src/tensor/random";

const ITERATIONS = 6;

function problemOf(sensors: number, steps: number, rank: number, missing: number, random: Random) {
  const values = new Float64Array(sensors * steps).map((_, cell) =>
    cell % steps > 0 && random.uniform() < missing ? NaN : 20 * Math.sin(cell) + 5 * random.normal(),
  );
  const quiet = { survey: () => undefined, note() {}, warn() {} };
  return { series: { sensors, steps, values }, options: { rank, lambda1: 0.2 }, threads: 1, ...quiet };
}

async function outcomeOf(starting: Promise<Solver>) {
  const solver = await starting;
  try {
    const records = [];
    for (let iteration = 0; iteration < ITERATIONS; iteration++) records.push(await solver.step!());
    return { records, ...(await solver.finish()) };
  } finally {
    solver.close!();
  }
}

type Start = (problem: Problem, open: typeof openRows, lag: number) => Promise<Solver>;

const BASELINES: [string, Start, number[]][] = [
  ["PRMF", (problem, open) => startPrmf(problem, open), [0, 0.02, 0.5, 0.95]],
  ["RPCA-TV and RPCA-tau", (problem, open, lag) => startDifferenceAdmm(problem, lag, open), [0]],
];

describe("the baselines' kernels", () => {
  for (const [name, start, shares] of BASELINES) {
    it(`give ${name} the numbers of the plain twins, on random shapes`, async () => {
      const random = new Random(1, name);
      const upTo = (most: number) => 1 + Math.floor(most * random.uniform());
      for (let trial = 0; trial < 40; trial++) {
        const [sensors, steps] = [upTo(14), upTo(45)];
        const [rank, lag] = [upTo(Math.min(sensors, steps)), trial % 3 === 0 ? 1 : upTo(steps)];
        const problem = problemOf(sensors, steps, rank, shares[trial % shares.length], random);
        assert.deepEqual(
          await outcomeOf(start(problem, openRows, lag)),
          await outcomeOf(start(problem, plainRows, lag)),
          JSON.stringify({ sensors, steps, rank, lag }),
        );
      }
    });

    it(`give ${name} the same bytes on three threads`, async () => {
      const problem = problemOf(131, 1001, 7, shares.at(-2) ?? 0, new Random(2, name));
      assert.deepEqual(
        await outcomeOf(start({ ...problem, threads: 3 }, openRows, 24)),
        await outcomeOf(start(problem, openRows, 24)),
      );
    });
  }

  it("leave data past 4 GiB to the twins", async () => {
    const plan = { lengths: { data: 2 ** 29 }, scratchLength: 1, flops: 1 };
    assert.equal(await openWorkspace(plan, 1), undefined);
  });
});
