import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { rmse } from "../../src/metrics";
import { assertNear } from "../support/assertions";

const SCRIPT = `
const { decompose, generatePaper } = require(${JSON.stringify(path.join(__dirname, "..", ".."))});
const { data } = generatePaper({ sensors: 19, steps: 120, period: 12 });
decompose(data, { model: "ht-rpca", tau: 12 }).then(({ lowRank }) => console.log(JSON.stringify(lowRank)));`;

describe("the two builds of the kernels", () => {
  it("give the same L but for rounding", () => {
    const [fused, plain] = ["1", "0"].map((HTRPCA_FMA) =>
      JSON.parse(
        execFileSync(process.execPath, ["-e", SCRIPT], {
          env: { ...process.env, HTRPCA_FMA },
          encoding: "utf8",
        }),
      ),
    );
    assertNear(rmse(fused, plain), 0, 1e-9);
    // Every ARM processor of 64 bits fuses, and so does every x86 since 2013.
    assert.notDeepEqual(fused, plain, "the fused build was not used");
  });
});
