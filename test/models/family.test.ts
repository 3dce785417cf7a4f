import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Matrix } from "ml-matrix";
import { decompose } from "../../src/api/decompose";
import { choose } from "../../src/models/family/choices";
import { setUp } from "../../src/models/family/setup";
import { generatePaper, hideCells } from "../../src/synthetic";
import { Random } from "../../src/tensor/random";
import { assertNear, assertRefused } from "../support/assertions";
import { assertClose } from "../support/tensors";
import { objectiveOf, plainExact, plainPaper } from "../twins/family";

const EMBEDDINGS = ["hankel-tensor", "hankel-matrix", "days", "matrix"];
const { data } = generatePaper({ sensors: 4, steps: 30, period: 5, rank: 2 });
const gappy = hideCells(data, { share: 0.2 }).data;
const run = (input, options) => decompose(input, { model: "ht-rmc", tau: 5, ...options });
const soft = (value, threshold) => Math.sign(value) * Math.max(Math.abs(value) - threshold, 0);

describe("the paper's model with other parts", () => {
  // With a window of 10 the Hankel matrix is taller than wide.
  for (const options of [
    ...EMBEDDINGS.map((embedding) => ({ embedding })),
    { embedding: "hankel-matrix", tau: 10 },
  ]) {
    it(`gives Algorithm 2's iterates and their objective with ${JSON.stringify(options)}`, async () => {
      const result = await run(gappy, { ...options, objective: "yes" });
      assertClose(result.lowRank, plainPaper(gappy, result.options, result.iterations), 1e-7);
      assertNear(
        result.history.at(-1)!.objective! / objectiveOf(gappy, result.lowRank, result.options),
        1,
        1e-6,
      );
    });
  }

  const sums = ["hankel-tensor", "days"].map((embedding) => ({ embedding, norm: "snn" }));
  for (const options of [...EMBEDDINGS.map((embedding) => ({ embedding })), ...sums]) {
    it(`reaches the minimum with ${JSON.stringify(options)}`, async () => {
      const result = await run(gappy, { ...options, solver: "exact", objective: "yes" });
      const [own, least] = [result.lowRank, plainExact(gappy, result.options, 300)].map((lowRank) =>
        objectiveOf(gappy, lowRank, result.options),
      );
      assertNear(own / least, 1, 1e-3);
      assertNear(result.history.at(-1)!.objective! / own, 1, 1e-6);
    });
  }

  it("reaches it from a first penalty that is far too high", async () => {
    const usual = await run(data, { solver: "exact", gamma: "0.3x" });
    const hasty = await run(data, { solver: "exact", gamma: "0.3x", rho: 10 * usual.options.rho! });
    const [least, own] = [usual, hasty].map(({ lowRank }) => objectiveOf(data, lowRank, usual.options));
    assertNear(own / least, 1, 1e-3);
  });

  it("has the objective unasked only where it costs little", async () => {
    const has = async (options) => "objective" in (await run(data, options)).history[0];
    const choices = [{}, { embedding: "days" }, { embedding: "days", objective: "no" }];
    assert.deepEqual(await Promise.all(choices.map(has)), [false, true, false]);
  });

  it("takes the rest of a day that is cut short for a gap", async () => {
    const cut = data.subMatrix(0, 3, 0, 27);
    const padded = cut.to2DArray().map((row) => [...row, NaN, NaN]);
    const result = await run(cut, { embedding: "days" });
    const whole = await run(padded, { embedding: "days", rho: result.options.rho });
    assertClose(result.lowRank, whole.lowRank.subMatrix(0, 3, 0, 27));
  });

  for (const embedding of EMBEDDINGS) {
    it(`leaves the largest singular values of the ${embedding} whole, even under the threshold`, async () => {
      const shrinkLowRank = (value, threshold, index) => (index < 2 ? value : soft(value, threshold));
      const truncated = await run(data, { embedding, norm: "truncated", keep: 2, maxIterations: 20 });
      const own = await run(data, { embedding, shrinkLowRank, maxIterations: 20 });
      assertClose(truncated.lowRank, own.lowRank, 1e-7);
    });
  }

  it("gives the user's shrinkages the thresholds of each solver, norm and penalty", async () => {
    for (const options of [
      { embedding: "days", norm: "snn" },
      { solver: "exact", penalty: "fused" },
    ]) {
      const own = await run(gappy, { ...options, shrinkLowRank: soft, shrinkSparse: soft });
      assertClose(own.lowRank, (await run(gappy, options)).lowRank, 1e-6);
    }
  });

  it("finds a fused fit that no step towards another, or at random, improves", async () => {
    const links = [0, 1, 2].map((from) => ({ from, to: from + 1 }));
    const given = { penalty: "fused", solver: "exact", links, objective: "yes", tol: 1e-7 };
    const { lowRank, options, history } = await run(data, given);
    const least = objectiveOf(data, lowRank, options, links);
    assertNear(history.at(-1)!.objective! / least, 1, 1e-6);
    const rivals = [{ links: [] }, { penalty: "l1" }, { fusion: 1 }, { fusion: 0.25 }].map(
      async (change) => (await run(data, { ...given, gamma: options.gamma, ...change })).lowRank,
    );
    const random = new Random(1, "steps");
    const nudged = Array.from({ length: 20 }, () =>
      Matrix.rand(4, 30, { random: () => random.uniform(-1, 1) }).add(lowRank),
    );
    for (const other of [...(await Promise.all(rivals)), ...nudged]) {
      assert.ok(objectiveOf(data, other, options, links) > least);
      const near = Matrix.sub(other, lowRank).mul(0.05).add(lowRank);
      assert.ok(objectiveOf(data, near, options, links) > least * (1 - 1e-5));
    }
  });

  it("gives the same bytes on any number of threads", async () => {
    const large = generatePaper({ sensors: 12, steps: 240, period: 24 }).data;
    for (const options of [
      { norm: "snn" },
      { embedding: "hankel-matrix" },
      { solver: "exact", penalty: "fused" },
    ]) {
      const on = (threads) => run(large, { ...options, tau: 24, maxIterations: 25, threads });
      assert.deepEqual((await on(3)).lowRank, (await on(1)).lowRank);
    }
  });

  it("takes gamma as a multiple of its default", async () => {
    const [usual, half] = await Promise.all([undefined, "0.5x"].map((gamma) => run(data, { gamma })));
    assert.equal(half.options.gamma, usual.options.gamma! / 2);
  });

  const refused = [
    [{ norm: "snn", embedding: "matrix" }, /is a matrix; use `norm` tnn/],
    [{ norm: "snn", solver: "paper" }, /use `solver` exact/],
    [{ keep: 2 }, /use `norm` truncated/],
    [{ fusion: 2 }, /use `penalty` fused/],
    [{ norm: "truncated", keep: 4 }, /give `keep` 3 or less/],
    [{ gamma: "0x" }, /a multiple of the default such as 2x/],
  ] as const;
  for (const [options, message] of refused)
    it(`refuses ${JSON.stringify(options)}`, () =>
      assert.rejects(run(data, options), { name: "InputError", message }));

  it("refuses a tensor that cannot fit, with a choice that can", () => {
    const shape = { sensors: 300, steps: 8000, tau: 288 };
    assertRefused(
      () => setUp(choose({ solver: "exact" }), shape, { threads: 1 }),
      /`norm` tnn and `solver` paper/,
    );
  });

  it("takes a new embedding as one file and one line", () => {
    const root = path.join(__dirname, "../..");
    const copy = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-embedding-"));
    try {
      for (const part of ["src", "package.json"])
        fs.cpSync(path.join(root, part), path.join(copy, part), { recursive: true });
      for (const part of ["node_modules", "dist"])
        fs.symlinkSync(path.join(root, part), path.join(copy, part), "junction");
      const page = fs.readFileSync(path.join(root, "docs/ablation.md"), "utf8");
      const [file, line] = Array.from(page.matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code);
      fs.writeFileSync(path.join(copy, "src/models/family/embeddings/by-slot.ts"), file);
      fs.appendFileSync(path.join(copy, "src/models/family/embeddings/index.ts"), line);
      const script = `require("./src/api/decompose.ts")
        .decompose(${JSON.stringify(data.to2DArray())}, { model: "ht-rpca", tau: 5, embedding: "by-slot" })
        .then(({ lowRank }) => console.log(JSON.stringify(lowRank.to1DArray())))`;
      const printed = execFileSync(process.execPath, ["--require", "tsx/cjs", "-e", script], { cwd: copy });
      // Its rows are the days of all sensors, so it is RPCA of the data cut into days.
      return decompose(Matrix.from1DArray(24, 5, data.to1DArray()), { model: "rpca" }).then(({ lowRank }) =>
        assertClose(Matrix.from1DArray(24, 5, JSON.parse(String(printed))), lowRank, 1e-7),
      );
    } finally {
      fs.rmSync(copy, { recursive: true });
    }
  });
});
