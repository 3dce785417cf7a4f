import assert from "node:assert/strict";
import { assertUnread, assertValues, read } from "../support/data-files";
import { FLOWS, said, wide } from "../support/published-tables";

describe("marks for gaps", () => {
  const marked = (...marks: unknown[]) =>
    FLOWS.map((row) => row.map((value, step) => marks[step % 20] ?? value));

  it("may be words and numbers, several at once", async () => {
    const text = wide(marked("Closed", -200, "#DIV/0!", "undefined"));
    await assertUnread(text, /"Closed" is not a number.*`missing`/);
    for (const missing of ["closed,-200,#DIV/0!", ["closed", -200, "#DIV/0!"]])
      assertValues(await read(text, { missing }), marked(NaN, NaN, NaN, NaN) as number[][]);
  });

  it("are pointed out beside true negatives, which are not", async () => {
    const celsius = FLOWS[0].map((flow) => Math.round(flow / 10) - 10);
    assert.deepEqual((await read(wide([...FLOWS, celsius]))).warnings, []);
    for (const mark of [-200, -999.9, 9999, 65_535])
      assert.match(said(await read(wide([...marked(mark), celsius]))), new RegExp(`\`missing\` ${mark}$`));
  });
});
