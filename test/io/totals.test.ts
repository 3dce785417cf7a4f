import assert from "node:assert/strict";
import { assertUnread, assertValues, csv, read, transposed } from "../support/data-files";
import { assertHourly, DATES, FLOWS, longRows, pad, range, said, wide } from "../support/published-tables";

describe("rows of totals", () => {
  it("are left out wherever they stand, if they say so or add up", async () => {
    const sums = (first: number, end: number) =>
      FLOWS.map((row) => row.slice(first, end).reduce((a, b) => a + b));
    const table = (label: (date: string) => string[], last: unknown[]) =>
      csv([
        ["Date", "Hour", "A", "B"],
        ...DATES.flatMap((date, day) => [
          ...range(24).map((hour) => [date, hour, ...FLOWS.map((row) => row[24 * day + hour])]),
          [...label(date), ...sums(24 * day, 24 * day + 24)],
        ]),
        last,
      ]);
    for (const label of [
      () => ["", ""],
      (date: string) => [date, ""],
      (date: string) => [date, "Daily total"],
      (date: string) => [`${date} Total`, ""],
      () => ["Yhteensä", ""],
    ]) {
      const data = await read(table(label, ["", "", ...sums(0, 72)]));
      assertHourly(data, 0);
      assert.match(said(data), /4 rows of totals/);
    }
    await assertUnread(
      table(() => ["", ""], ["", "", 5, 6]),
      /line 77: the time is empty/,
    );
  });

  it("are left out of tables with no column of times", async () => {
    const sum = (row: number[]) => row.reduce((a, b) => a + b);
    const times = longRows((hour) => `${pad(hour)}:00`).flatMap(([date, clock, name]) =>
      name === "A" ? `${date} ${clock}` : [],
    );
    const across = [
      ["station", ...times],
      ["A", ...FLOWS[0]],
      ["B", ...FLOWS[1]],
      ["", ...transposed(FLOWS).map(sum)],
    ];
    for (const rows of [across, [["A", "B"], ...transposed(FLOWS), FLOWS.map(sum)]]) {
      const data = await read(csv(rows));
      assertValues(data, FLOWS);
      assert.match(said(data), /totals/);
    }
    const spiked = FLOWS.map((row) => [...row, sum(row) + 1]);
    assertValues(await read(csv(spiked)), spiked);
  });
});

describe("running totals", () => {
  const totals = (restarts: (step: number) => number | undefined) =>
    FLOWS.map((row) => {
      let total = 4e6;
      return row.map((flow, step) => (total = (restarts(step) ?? total) + flow));
    });
  const without = (...steps: number[]) =>
    FLOWS.map((row) => row.map((flow, step) => (steps.includes(step) ? NaN : flow)));

  it("are pointed out, and lose only the step of a reset", async () => {
    const text = wide(totals((step) => ({ 30: 500, 50: 1e9 })[step]));
    assert.match(said(await read(text)), /`runningTotals`/);
    assertValues(await read(text, { runningTotals: true }), without(0, 30, 50));
  });

  it("may be cleared each day", async () => {
    assertValues(
      await read(wide(totals((step) => (step % 24 ? undefined : 0))), { runningTotals: true }),
      without(0),
    );
  });

  it("make no spike of a gap or of one wrong reading", async () => {
    const rows = totals(() => undefined).map((row) =>
      row.map((total, step) => ({ 10: NaN, 20: total - 900, 40: total + 900 })[step] ?? total),
    );
    assertValues(await read(wide(rows), { runningTotals: true }), without(0, 10, 11, 20, 21, 40, 41));
  });
});
