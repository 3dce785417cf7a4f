import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { decompose } from "../../src/api/decompose";
import { Engine } from "../../src/kernels/engine";
import { planLayout } from "../../src/kernels/hankel-layout";
import { withEngine } from "../../src/kernels/pool";
import { HEAP_START } from "../../src/kernels/queue";
import { generatePaper } from "../../src/synthetic";

const SIZES = { sensors: 60, steps: 600, period: 48 };
const SHORT = { model: "ht-rpca", tau: 48, maxIterations: 3, threads: 2 };

/** Runs a script on the built package, in a process of its own, and returns what it printed. */
function inProcess(body) {
  const script = `const { decompose, generatePaper } = require(${JSON.stringify(join(__dirname, "../.."))});
    const { data } = generatePaper(${JSON.stringify(SIZES)});
    const run = (options) => decompose(data, { ...${JSON.stringify(SHORT)}, ...options });
    (async () => { ${body} })();`;
  return JSON.parse(execFileSync(process.execPath, ["-e", script], { encoding: "utf8", timeout: 50_000 }));
}

describe("the threads", () => {
  it("are not lent twice at once, when an earlier loan is given back again", async () => {
    const borrow = () => withEngine({ threads: 1, delegated: false }, undefined, (loan) => loan);
    const first = await borrow();
    first.giveBack();
    const second = await borrow();
    first.giveBack();
    const third = await borrow();
    for (const loan of [second, third]) loan.giveBack();
    assert.notEqual(third.engine, second.engine);
  });

  it("are used only where the input is large enough to gain", () => {
    assert.equal(planLayout({ sensors: 10, steps: 200, tau: 20 }, 8).crew.threads, 1);
    assert.equal(planLayout({ ...SIZES, tau: 48 }, 2).crew.threads, 2);
  });

  it("run a job without the caller, on the shared memory", async () => {
    const engine = new Engine({ threads: 2, delegated: true });
    const numbers = new Float64Array(engine.reserve(2 ** 17)).fill(3, HEAP_START / 8);
    const [threes, to, scratch] = [HEAP_START, 2 ** 15, 2 ** 16];
    // 2 x 64 sums of five products, as two tiles.
    const args = [32, 2, 64, 5, threes, 0, 0, threes, 0, 0, to, 512, 0];
    await engine.run({ kernel: "productTile", tasks: 2, scratch, scratchBytes: 2 ** 13, args });
    engine.close();
    assert.deepEqual([...numbers.subarray(to / 8, to / 8 + 129)], [...Array(128).fill(45), 3]);
  });

  it("keep calls made at once apart, also beyond the number of engines", async () => {
    const inputs = [1, 2, 3, 4, 5, 6].map(
      (seed) => generatePaper({ ...SIZES, sensors: 54 + seed, seed }).data,
    );
    const together = await Promise.all(inputs.map((data) => decompose(data, SHORT)));
    for (const [index, data] of inputs.entries())
      assert.deepEqual(together[index].lowRank, (await decompose(data, { ...SHORT, threads: 1 })).lowRank);
  });

  it("serve the next call rightly after one is aborted", async () => {
    const { data } = generatePaper(SIZES);
    const before = await decompose(data, SHORT);
    const endless = { ...SHORT, tol: 1e-300, maxIterations: 1e6 };
    await assert.rejects(decompose(data, { ...endless, signal: AbortSignal.timeout(50) }), {
      name: "TimeoutError",
    });
    assert.deepEqual((await decompose(data, SHORT)).lowRank, before.lowRank);
  });

  it("hold nothing that keeps a process alive", () => {
    const held = inProcess("await run(); console.log(JSON.stringify(process.getActiveResourcesInfo()));");
    assert.deepEqual(
      held.filter((kind) => /Worker|MessagePort|Timeout/.test(kind)),
      [],
    );
  });

  it("and their memory are reused by a hundred calls", () => {
    const made = inProcess(`
      const made = { workers: 0, memories: 0, pages: 0 };
      process.on("worker", () => made.workers++);
      const { Memory } = WebAssembly;
      WebAssembly.Memory = class extends Memory {
        constructor(options) { super(options); made.memories++; }
        grow(pages) { made.pages += pages; return super.grow(pages); }
      };
      const counts = [];
      for (let call = 0; call < 100; call++) {
        await run({ maxIterations: 1, rho: 1e-9 });
        if (call === 1 || call === 99) counts.push({ ...made });
      }
      console.log(JSON.stringify(counts));`);
    assert.deepEqual([made[0].workers, made[0].memories], [1, 1]);
    assert.deepEqual(made[1], made[0]);
  });
});
