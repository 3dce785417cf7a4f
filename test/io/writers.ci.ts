// The files that writers.py wrote, against the frames that it wrote them from. .ci/writers.sh runs both.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { readData } from "../../src/io";
import { assertUnread, read } from "../support/data-files";

const at = (name: string) => path.join(process.env.WRITTEN_FILES!, name);
const cases = JSON.parse(fs.readFileSync(at("cases.json"), "utf8"));

/** As Python's isoformat() has it. */
const inFull = (label: string) =>
  label
    .replace(" ", "T")
    .replace(/^.{10}$/, "$&T00:00")
    .replace(/^.{16}$/, "$&:00");

describe("files from other programs", () => {
  for (const { file, values, names, times, refusal } of cases) {
    it(file, async () => {
      if (refusal)
        return assert.rejects(readData(at(file)), { name: "InputError", message: new RegExp(refusal) });
      const { matrix, sensorNames, timeLabels } = await readData(at(file));
      assert.deepEqual(sensorNames ?? null, names);
      assert.deepEqual(timeLabels?.map(inFull) ?? null, times);
      assert.deepEqual(JSON.parse(JSON.stringify(matrix.to2DArray())), values);
    });
  }

  it("Parquet that is gzipped, or cut off", async () => {
    const bytes = fs.readFileSync(at("snappy-1.0.parquet"));
    assert.deepEqual(await read(gzipSync(bytes)), await read(bytes));
    for (const length of [5, 100, bytes.length - 1])
      await assertUnread(bytes.subarray(0, length), /cut-off Parquet/);
  });
});
