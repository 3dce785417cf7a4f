import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import seedrandom from "seedrandom";
import {
  assertUnread,
  assertValues,
  bytesOf,
  csv,
  matDoubles,
  matFile,
  matIntegers,
  matText,
  matVariable,
  npy,
  read,
} from "../support/data-files";

const ROWS = [
  [1, 2, 3],
  [4, 5, 6],
];
const [BY_ROWS, BY_COLUMNS] = [ROWS.flat(), [1, 4, 2, 5, 3, 6]];
const doubles = (values: readonly number[]) => bytesOf(Float64Array.from(values));
const counting = (shape: number[]) =>
  npy("<f8", shape, doubles([...Array(shape.reduce((a, b) => a * b)).keys()]));
const MATRIX = npy("<f8", [2, 3], doubles(BY_ROWS));
const FLOW = matVariable("flow", 6, [2, 3], matDoubles(BY_COLUMNS));
const SPARSE = matVariable(
  "s",
  5,
  [2, 3],
  matIntegers([1, 0]),
  matIntegers([0, 1, 1, 2]),
  matDoubles([7, 9]),
);

describe("NumPy files", () => {
  it("hold any number type, in either order", async () => {
    const types = {
      "|u1": Uint8Array.from(BY_ROWS),
      "<i2": Int16Array.from(BY_ROWS),
      ">i4": bytesOf(Int32Array.from(BY_ROWS)).swap32(),
      "<u8": BigUint64Array.from(BY_ROWS, BigInt),
      "<f2": Uint16Array.of(0x3c00, 0x4000, 0x4200, 0x4400, 0x4500, 0x4600),
      "<f4": Float32Array.from(BY_ROWS),
      ">f8": doubles(BY_ROWS).swap64(),
    };
    for (const [type, data] of Object.entries(types))
      assertValues(await read(npy(type, [2, 3], bytesOf(data))), ROWS);
    assertValues(await read(npy("<f8", [2, 3], doubles(BY_COLUMNS), true)), ROWS);
    assertValues(await read(npy("|i1", [2], Buffer.of(255, 1))), [[-1, 1]]);
  });

  it("are refused if pickled, complex or infinite", async () => {
    await assertUnread(npy("|O", [2], Buffer.from("\x80\x04")), /pickled/);
    await assertUnread(Buffer.from("\x80\x04\x95", "latin1"), /pickle/);
    await assertUnread(npy("<c16", [1], Buffer.alloc(16)), /complex/);
    await assertUnread(npy("<f8", [1, 2], doubles([1, Infinity])), /Infinity at sensor 0, step 1/);
  });

  it("need `variable` only among several matrices", async () => {
    assertValues(await read(zipSync({ "ids.npy": counting([2]), "flow.npy": MATRIX })), ROWS);
    const two = zipSync({ "speed.npy": counting([4, 5]), "flow.npy": MATRIX }, { level: 0 });
    await assertUnread(two, /"speed" \(4 x 5\) and "flow" \(2 x 3\).*`variable`/);
    assertValues(await read(two, { variable: "flow" }), ROWS);
  });
});

describe("an array's axes", () => {
  it("are sensors x time, though time be the shorter", async () => {
    assertValues(await read(counting([3, 2])), [
      [0, 1],
      [2, 3],
      [4, 5],
    ]);
    assertValues(await read(counting([3, 2]), { timeAxis: "rows" }), [
      [0, 2, 4],
      [1, 3, 5],
    ]);
  });

  it("are sensors x days x slots, or pairs x time", async () => {
    const days = await read(counting([1, 2, 3]), { start: "2024-03-13 06:00", interval: "1h" });
    assertValues(days, [[0, 1, 2, 3, 4, 5]]);
    assert.deepEqual([days.period, days.timeLabels?.[3]], [3, "2024-03-14 06:00"]);
    const pairs = await read(counting([2, 2, 2]));
    assertValues(pairs, [
      [0, 1],
      [2, 3],
      [4, 5],
      [6, 7],
    ]);
    assert.deepEqual(pairs.sensorNames, ["0->0", "0->1", "1->0", "1->1"]);
    assert.match(pairs.notes.join(), /2 origins x 2 destinations x 2 steps/);
  });

  it("can be named", async () => {
    assertValues(await read(counting([2, 2, 2]), { axes: "slot,day,sensor" }), [
      [0, 4, 2, 6],
      [1, 5, 3, 7],
    ]);
    assertValues(await read(counting([2, 2, 2]), { axes: "time,sensors,1" }), [
      [1, 5],
      [3, 7],
    ]);
    await assertUnread(counting([2, 2, 2]), /has 3 axes/, { axes: "sensor,time" });
    await assertUnread(counting([2, 2]), /"colour" is no axis/, { axes: "sensor,colour" });
  });
});

describe("MAT-files", () => {
  it("are read by columns, packed or not, past text and settings", async () => {
    const others = [
      matVariable("note", 4, [1, 2], matText("hi")),
      matVariable("rate", 6, [1, 1], matDoubles([5])),
    ];
    for (const packed of [false, true]) assertValues(await read(matFile([...others, FLOW], packed)), ROWS);
  });

  it("may keep the matrix in a struct, or sparse", async () => {
    const struct = matVariable(
      "data",
      2,
      [1, 1],
      matIntegers([8]),
      matText("flow\0\0\0\0"),
      matVariable("", 6, [2, 3], matIntegers(BY_COLUMNS)),
    );
    assertValues(await read(matFile([struct], true), { variable: "data.flow" }), ROWS);
    assertValues(await read(matFile([SPARSE])), [
      [0, 0, 9],
      [7, 0, 0],
    ]);
    await assertUnread(
      matFile([matVariable("z", 0x806, [1, 1], matDoubles([1]), matDoubles([1]))]),
      /complex/,
    );
  });
});

describe("limits", () => {
  it("refuse a shape or a size that a file only claims", async () => {
    const huge = npy("<f8", [100_000, 100_000], Buffer.alloc(64));
    const mat = matFile([matVariable("x", 6, [100_000, 100_000], matDoubles([1]))], true);
    for (const file of [huge, gzipSync(huge), zipSync({ "x.npy": huge }), mat])
      await assertUnread(file, /10000000000 cells, and the limit/);
    const book = Buffer.from(zipSync({ "xl/workbook.xml": Buffer.from("<a/>") }));
    book.writeUInt32LE(4e9, book.indexOf("PK\x01\x02") + 24);
    await assertUnread(book, /unpacks to 3815 MiB, and the limit/);
  });

  it("stop text that unpacks without end", async () => {
    const repeated = (text: string, copies: number) =>
      Buffer.concat(Array(copies).fill(gzipSync(text.repeat(2 ** 20 / text.length))));
    await assertUnread(repeated("0,", 1000), /line of more than/);
    await assertUnread(repeated("\n", 1000), /empty lines in a row/);
    await assertUnread(repeated(`${"7,".repeat(127)}7\n`, 4000), /has about \d+ cells, and the limit/);
  });
});

describe("a damaged file", () => {
  const long = csv([
    ["time", "stop", "n"],
    ...[13, 14, 15, 16].flatMap((day) =>
      ['"A, B"', "C"].map((name) => [`2024-03-${day} 06:00`, name, day / 8]),
    ),
  ]);
  const struct = matVariable("d", 2, [1, 1], matIntegers([2]), matText("f\0"), FLOW);
  // Those with a checksum must give the right numbers or none.
  const files: [string, Uint8Array, boolean][] = [
    ["CSV", Buffer.from(long), false],
    ["gzipped CSV", gzipSync(csv(ROWS)), true],
    ["npy", MATRIX, false],
    ["npz", zipSync({ "a.npy": MATRIX }), true],
    ["stored npz", zipSync({ "a.npy": MATRIX }, { level: 0 }), true],
    ["MAT", matFile([struct]), false],
    ["sparse MAT", matFile([SPARSE]), false],
    ["packed MAT", matFile([FLOW], true), true],
  ];
  for (const [format, whole, hasChecksum] of files) {
    it(`gets a message or is read, as ${format}`, async () => {
      const random = seedrandom(format);
      const below = (limit: number) => Math.floor(random() * limit);
      for (let trial = 0; trial < 90; trial++) {
        const isCut = trial % 3 === 0;
        const bytes = Buffer.from(isCut ? whole.subarray(0, below(whole.length)) : whole);
        for (let flips = isCut ? 0 : 1 + below(3); flips > 0; flips--)
          bytes[below(bytes.length)] = below(256);
        const data = await read(bytes).catch((error) => assert.equal(error.name, "InputError", error.stack));
        if (data && (hasChecksum || (isCut && format !== "CSV"))) assertValues(data, ROWS);
      }
    });
  }

  it("is read by its content, whatever its name says", async () => {
    assertValues(await read(MATRIX), ROWS);
    await assertUnread("<!DOCTYPE html><html>", /web page/);
    await assertUnread("version https://git-lfs.github.com/spec/v1\n", /LFS pointer/);
    await assertUnread('{"flow": [1, 2]}', /JSON/);
  });
});
