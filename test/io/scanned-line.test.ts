import assert from "node:assert/strict";
import { parse } from "csv-parse/sync";
import seedrandom from "seedrandom";
import { ScannedLine } from "../../src/io/read/formats/scanned-line";
import { csv, read } from "../support/data-files";

describe("a scanned line", () => {
  const random = seedrandom("scanned");
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const digits = (most: number) =>
    Array.from({ length: 1 + random() * most }, () => pick("0123456789")).join("");

  it("has the very numbers that Number gives, or none", () => {
    const halfway = ["9007199254740993", "9007199254740995", "4503599627370496.5", "2251799813685248.25"];
    const printed = Array.from({ length: 50_000 }, () =>
      String((random() - 0.5) * 10 ** (12 * random() - 3)),
    );
    const typed = Array.from({ length: 50_000 }, () => `${digits(12)}.${digits(14)}`);
    const texts = [...halfway, ...printed, ...typed, "-0", "007"];
    const line = new ScannedLine(`${texts.join()}\n`, ",");
    line.scan();
    const found = texts.filter((_, at) => !Number.isNaN(line.numbers[at]));
    assert.deepEqual(
      [...line.numbers.subarray(0, line.count)].filter((value) => !Number.isNaN(value)),
      found.map(Number),
    );
    assert.ok(found.length > 0.9 * texts.length);
  });

  it("has the cells that csv-parse finds, unless it declines", () => {
    let accepted = 0;
    for (let trial = 0; trial < 5000; trial++) {
      const text = Array.from({ length: 1 + random() * 8 }, () => pick([...'1.,-;;a"', '"1;b"'])).join("");
      const line = new ScannedLine(`${text}\n`, ";");
      if (!line.scan()) continue;
      assert.deepEqual([line.cells()], parse(text, { delimiter: ";" }), text);
      accepted++;
    }
    assert.ok(accepted > 2000);
  });

  it("gives a long file the values of a short one, whatever lies among its rows", async () => {
    const cells = ["1.250", "12.5", "", "NA", "-3", "0.125", "1e2", " 7 "];
    const rows = Array.from({ length: 600 }, (_, step) => [
      new Date(Date.UTC(2024, 0, 1, step)).toISOString(),
      ...[0, 1].map(() => pick(cells)),
    ]);
    const header = ["time", "a", "b"];
    const { matrix } = await read(
      csv([header, ...rows.slice(0, 400), header, [], ...rows.slice(400), ["Total", 1, 2]]),
    );
    assert.deepEqual(
      matrix.transpose().to2DArray(),
      rows.map((row) => row.slice(1).map(parseFloat)),
    );
  });
});
