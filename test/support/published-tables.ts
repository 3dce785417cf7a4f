// Three days of synthetic hourly flows, in the layouts that operators publish.
import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import type { LabelledMatrix } from "../../src/io";
import { assertValues, csv, transposed } from "./data-files";

export const HOUR = 3_600_000;
export const range = (length: number, first = 0) => Array.from({ length }, (_, at) => first + at);
export const pad = (number: number) => String(number).padStart(2, "0");
export const DATES = ["2024-01-30", "2024-01-31", "2024-02-01"];
export const random = seedrandom("operators");
export const FLOWS = range(2).map(() => range(72).map(() => 50 + Math.floor(100 * random())));
export const said = ({ notes, warnings }: LabelledMatrix) => [...notes, ...warnings].join("\n");

export function assertHourly(data: LabelledMatrix, firstHour: number, flows = FLOWS) {
  assertValues(data, flows);
  assert.deepEqual(
    [...data.times!],
    range(72, firstHour).map((hour) => Date.parse(DATES[0]) + hour * HOUR),
  );
}

export const daily = (headings: unknown[], names = ["A", "B"]) =>
  csv([
    ["station", "date", ...headings],
    ...names.flatMap((name, sensor) =>
      DATES.map((date, day) => [name, date, ...FLOWS[sensor].slice(24 * day, 24 * day + 24)]),
    ),
  ]);
export const longRows = (clock: (hour: number) => unknown, date = (iso: string) => iso) =>
  range(72).flatMap((step) =>
    ["A", "B"].map((name, sensor) => [
      date(DATES[Math.floor(step / 24)]),
      clock(step % 24),
      name,
      FLOWS[sensor][step],
    ]),
  );
export const long = (rows: unknown[][]) => csv([["Date", "Time", "station", "flow"], ...rows]);
export const wide = (flows: unknown[][]) =>
  csv([
    ["time", ...flows.map((_, sensor) => `S${sensor}`)],
    ...transposed(flows).map((row, step) => [
      new Date(Date.parse(DATES[0]) + step * HOUR).toISOString(),
      ...row,
    ]),
  ]);
