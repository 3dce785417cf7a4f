import assert from "node:assert/strict";
import { utils, write } from "@e965/xlsx";
import { assertUnread, assertValues, bytesOf, npy, read, transposed } from "../support/data-files";
import { FLOWS, range, said } from "../support/published-tables";

describe("other formats", () => {
  it("Monash's series each start at their own date", async () => {
    const head =
      "# A note\n@attribute series_name string\n@attribute start_timestamp date\n@frequency monthly\n@data\n";
    const data = await read(`${head}T1:2024-01-01 00-00-00:1,?,3\nT2:2024-03-01 00-00-00:4,5\n`);
    assertValues(data, [
      [1, NaN, 3, NaN],
      [NaN, NaN, 4, 5],
    ]);
    assert.deepEqual([data.sensorNames, data.timeLabels![3]], [["T1", "T2"], "2024-04-01"]);
    await assertUnread(`${head}T1:1,2\n`, /line 6 has 1 attributes/);
  });

  it("an array of time x sensors x measures gives its first measure", async () => {
    const data = await read(
      npy(
        "<f8",
        [72, 2, 3],
        bytesOf(
          Float64Array.from(
            transposed(FLOWS)
              .flat()
              .flatMap((flow) => [flow, 0.1, 60]),
          ),
        ),
      ),
    );
    assertValues(data, FLOWS);
    assert.match(said(data), /first measure/);
  });

  const workbook = (rows: unknown[][], rest = {}) =>
    write(utils.book_new(Object.assign(utils.aoa_to_sheet(rows), rest)), { type: "buffer" });
  const dated = (days: number, z = "yyyy-mm-dd hh:mm:ss") => ({ t: "n", v: days, z });

  it("a sheet's merged reading is one reading, and its formulas need values", async () => {
    const rows = [["time", "A"], ...[5, 6, null, 8].map((flow, day) => [dated(45_000 + day), flow])];
    assertValues(await read(workbook(rows, { "!merges": [utils.decode_range("B3:B4")] })), [[5, 6, NaN, 8]]);
    await assertUnread(workbook(rows, { B4: { t: "n", f: "B3+1" } }), /cell B4 .* recalculate/);
    assertValues(await read(workbook(rows, { B4: { t: "s", f: '""', v: "" } })), [[5, 6, NaN, 8]]);
  });

  it("a sheet's text with points between thousands is told by the whole numbers beside it", async () => {
    const rows = [
      ["time", "A"],
      ...[987, "1.230", "2.045", 640].map((flow, day) => [dated(45_000 + day), flow]),
    ];
    assertValues(await read(workbook(rows)), [[987, 1230, 2045, 640]]);
  });

  it("a sheet's times keep hour 24 and half seconds", async () => {
    const late = await read(
      workbook([
        ["Date", "Time", "A"],
        ...[23, 24, 25].map((hour) => [dated(45_000), dated(hour / 24, "[h]:mm"), hour]),
      ]),
    );
    assert.equal(late.timeLabels![2], "2023-03-16 01:00");
    const fast = await read(
      workbook([["time", "A"], ...range(4).map((half) => [dated(45_000 + half / 172_800), half])]),
    );
    assert.equal(fast.interval, 500);
  });
});
