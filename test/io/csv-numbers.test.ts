// The kernel that writes a matrix as CSV, against JavaScript's own spelling of numbers.
import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { csvChunks } from "../../src/io/write/csv";
import { csvLine } from "../../src/io/write/table";
import { range } from "../support/weeks";

const textOf = (...args) =>
  Buffer.concat(Array.from(csvChunks(...args), (piece) => Buffer.from(piece))).toString();

function assertSpelt(values) {
  const fields = textOf({ sensors: 1, steps: values.length, values }, "columns", undefined, 2)
    .trim()
    .split(",");
  assert.equal(fields.length, values.length);
  values.forEach((value, at) => assert.equal(fields[at], Number.isFinite(value) ? String(value) : ""));
}

describe("a matrix as CSV", () => {
  const random = seedrandom("digits");

  it("spells numbers of any bits, and short decimals, as JavaScript does", () => {
    assertSpelt(new Float64Array(new Int32Array(400_000).map(() => random.int32()).buffer));
    const decimal = () => Number(`${Math.floor(10 ** (17 * random()))}e${Math.floor(60 * random()) - 40}`);
    assertSpelt(new Float64Array(100_000).map(decimal));
  });

  it("spells every power of two and of ten, and the numbers beside them", () => {
    const powers = [
      ...range(2098, -1074).map((k) => 2 ** k),
      ...range(632, -323).map((k) => Number(`1e${k}`)),
    ];
    const bits = new BigUint64Array(Float64Array.from(powers).buffer);
    for (const step of [-1n, 0n, 1n]) assertSpelt(new Float64Array(bits.map((word) => word + step).buffer));
    assertSpelt(
      Float64Array.from([-0, Number.MAX_VALUE, NaN, -Infinity, ...range(3000).map((k) => k * 5e-324)]),
    );
  });

  it("starts each line with its label, in either orientation and across pieces", () => {
    for (const [sensors, steps] of [
      [3, 50_001],
      [1, 5],
      [2049, 3],
    ]) {
      const values = new Float64Array(sensors * steps).map((_, cell) => (cell % 7 === 3 ? NaN : -cell / 8));
      for (const [axis, lines] of [
        [
          "columns",
          range(sensors).map((sensor) => range(steps).map((step) => values[sensor * steps + step])),
        ],
        ["rows", range(steps).map((step) => range(sensors).map((sensor) => values[sensor * steps + step]))],
      ]) {
        const labels = lines.map((_, line) => ['a,"b"', "", "=1+x", "站\n", `t${line}`][line % 5]);
        const expected = lines.map((line, at) => csvLine([labels[at], ...line])).join("");
        assert.ok(
          textOf({ sensors, steps, values }, axis, labels, 2) === expected,
          `${sensors} x ${steps} by ${axis}`,
        );
      }
    }
  });

  it("writes NaN where a gap would leave a line empty", () => {
    assert.equal(textOf({ sensors: 1, steps: 3, values: Float64Array.of(1, NaN, 2) }, "rows"), "1\nNaN\n2\n");
  });
});
