// What was written reads back, and a spoilt file gives a result or an InputError. HTRPCA_FUZZ=100 tries 100 times as many.
import assert from "node:assert/strict";
import fs from "node:fs";
import { zipSync } from "fflate";
import seedrandom from "seedrandom";
import { readData, type ReadOptions } from "../../src/io";
import { nameText, zoneOf } from "../../src/io/read/formats/pandas-objects";
import { unpickle } from "../../src/io/read/formats/pickle";
import { clockText, parseClock, parseStamp } from "../../src/io/time/parse-time";
import {
  assertValues,
  bytesOf,
  csv,
  matDoubles,
  matFile,
  matIntegers,
  matText,
  matVariable,
  npy,
  saved,
  transposed,
} from "../support/data-files";

const ROUNDS = 10 * Number(process.env.HTRPCA_FUZZ ?? 1);
let random: () => number;
const below = (end: number) => Math.floor(end * random());
const pick = <Item>(items: readonly Item[]) => items[below(items.length)];
const several = <Item>(length: number, make: (at: number) => Item) =>
  Array.from({ length }, (_, at) => make(at));

function spoil(bytes: Uint8Array): Buffer {
  const copy = Buffer.from(bytes);
  const at = below(copy.length);
  return pick([
    () => copy.subarray(0, at),
    () => copy.fill(copy[at] ^ (1 << below(8)), at, at + 1),
    () => copy.fill(pick([0, 57, 127, 255]), at, Math.min(copy.length, at + 1 + below(4))),
    () => Buffer.concat([copy.subarray(0, at), copy.subarray(below(copy.length))]),
  ])();
}

function requireInputError(error: unknown, input: Buffer) {
  if ((error as Error).name !== "InputError")
    assert.fail(`${(error as Error).stack}\nfrom ${input.toString("base64")}`);
}

function asNpy(rows: number[][]) {
  const [type, Kind] = pick([
    ["f8", Float64Array],
    ["f4", Float32Array],
    ["i4", Int32Array],
    ["u2", Uint16Array],
  ] as const);
  const byColumn = random() < 0.5;
  const data = bytesOf(new Kind((byColumn ? transposed(rows) : rows).flat()));
  const isSwapped = type === "f8" && random() < 0.5;
  return npy(
    (isSwapped ? ">" : "<") + type,
    [rows.length, rows[0].length],
    isSwapped ? data.swap64() : data,
    byColumn,
  );
}

function asMat(rows: number[][]) {
  const [shape, values] = [[rows.length, rows[0].length], transposed(rows).flat()];
  const places = [
    matIntegers(values.map((_, at) => at % shape[0])),
    matIntegers(several(shape[1] + 1, (column) => column * shape[0])),
  ];
  const dense = (name: string) => matVariable(name, 6, shape, pick([matDoubles, matIntegers])(values));
  const variable = pick([
    dense("x"),
    matVariable("x", 5, shape, ...places, matDoubles(values)),
    matVariable("s", 2, [1, 1], matIntegers([2]), matText("x\0"), dense("")),
  ]);
  return matFile([variable], random() < 0.3);
}

/** A record for each step, which holds its time and then its values. */
function asNetCdf(rows: number[][]) {
  const words = (...numbers: number[]) => bytesOf(Int32Array.from(numbers)).swap32();
  const text = (letters: string) => [
    words(letters.length),
    Buffer.from(letters),
    Buffer.alloc(-letters.length & 3),
  ];
  const header = (start: number) =>
    Buffer.concat([
      ...[Buffer.from("CDF\x01"), words(rows[0].length, 10, 2)],
      ...[...text("t"), words(0), ...text("x"), words(rows.length, 0, 0, 11, 2)],
      ...[
        ...text("t"),
        words(1, 0, 12, 1),
        ...text("units"),
        words(2),
        ...text("days since 2024-1-1"),
        words(4, 4, start),
      ],
      ...[...text("flow"), words(2, 0, 1, 0, 0, 4, 4 * rows.length, start + 4)],
    ]);
  return Buffer.concat([
    header(header(0).length),
    ...transposed(rows).map((values, step) => words(step, ...values)),
  ]);
}

const WRITERS: Record<string, (rows: number[][]) => Uint8Array> = {
  npy: asNpy,
  MAT: asMat,
  "classic NetCDF": asNetCdf,
  zip: (rows) => zipSync({ "x.npy": asNpy(rows) }, { level: pick([0, 6] as const), mtime: "2024-01-01" }),
  tsf: (rows) =>
    Buffer.from(
      `@attribute n string\n@attribute s date\n@frequency hourly\n@data\n${rows.map((row, at) => `T${at}:2024-03-04 00-00-00:${row}\n`).join("")}`,
    ),
  "dated CSV": (rows) =>
    Buffer.from(
      csv([
        ["date", "time", ...rows.map((_, at) => `S${at}`)],
        ...transposed(rows).map((row, at) => ["240125", `${(21 + at) % 24}:00`, ...row]),
      ]),
    ),
};

describe("our own parsers", () => {
  beforeEach(() => void (random = seedrandom("parsers")));

  for (const [format, write] of Object.entries(WRITERS)) {
    it(`read ${format} back, and bear its damage`, async () => {
      const file = saved("");
      const read = (bytes: Uint8Array, options?: ReadOptions) => (
        fs.writeFileSync(file, bytes),
        readData(file, options)
      );
      for (let round = 0; round < ROUNDS; round++) {
        const steps = 2 + below(8);
        const rows = several(2 + below(3), () => several(steps, () => below(60_000)));
        const bytes = write(rows);
        assertValues(await read(bytes), rows);
        for (const spoilt of several(15, () => spoil(bytes))) {
          const data = await read(spoilt).catch((error) => requireInputError(error, spoilt));
          // A checksum guards the values.
          if (data && format === "zip" && spoilt.subarray(0, 4).equals(bytes.subarray(0, 4)))
            assertValues(data, rows);
        }
      }
    });
  }

  it("read a logical sparse matrix, whose bytes MATLAB tags as doubles", async () => {
    const values = matText("\x01\x01");
    values.writeUInt32LE(9);
    const file = matFile([
      matVariable("x", 0x205, [2, 2], matIntegers([1, 0]), matIntegers([0, 1, 2]), values),
    ]);
    assertValues(await readData(saved(file)), [
      [0, 1],
      [1, 0],
    ]);
  });

  it("read pickles back, and bear their damage", () => {
    const make = (depth: number): [unknown, string] => {
      const number = below(2000) - 1000;
      const items = depth > 0 ? several(below(4), () => make(depth - 1)) : [];
      const values = items.map(([value]) => value);
      return pick<[unknown, string]>([
        [null, "N"],
        [number, pick([`I${number}\n`, `L${number}L\n`])],
        [number / 8, `F${number / 8}\n`],
        [`é站\n${number}`, `V\xe9\\u7ad9\\u000a${number}\np1\n`],
        [["a", "a"], "(Va\np2\ng2\nt"],
        [values, `(l${items.map(([, text]) => `${text}a`).join("")}`],
        [new Map(values.entries()), `(d${items.map(([, text], key) => `I${key}\n${text}s`).join("")}`],
      ]);
    };
    const zone = "cdatetime\ntimezone\n(cdatetime\ntimedelta\n(I-1\nI73800\nI0\ntRtR";
    const stamp = `cpandas\n_unpickle_timestamp\n(L1710309600000000L\nN${zone}I9\ntR.`;
    assert.equal(nameText(unpickle(stamp), "file"), "2024-03-13 02:30:00-03:30");
    for (let round = 0; round < 50 * ROUNDS; round++) {
      const [value, text] = make(3);
      assert.deepEqual(unpickle(`${text}.`), value);
      const spoilt = spoil(Buffer.from(pick([`${text}.`, `${zone}.`, stamp]), "latin1"));
      try {
        pick([nameText, zoneOf])(unpickle(spoilt.toString("latin1")), "file");
      } catch (error) {
        requireInputError(error, spoilt);
      }
    }
  });

  it("read times back as Intl writes them, and bear their damage", () => {
    const formats = [
      ["en-US", "month-first"],
      ["en-GB", "day-first"],
      ["de-DE", "day-first"],
      ["ja-JP", "day-first"],
      ["sv-SE", "day-first"],
    ] as const;
    const clock = { hour: "numeric", minute: "numeric", second: "numeric" } as const;
    for (const [locale, order] of formats) {
      const format = new Intl.DateTimeFormat(locale, {
        timeZone: "UTC",
        year: "numeric",
        month: "numeric",
        day: "numeric",
        ...clock,
      });
      for (const time of several(20 * ROUNDS, () => 1000 * below(4e9))) {
        assert.equal(parseStamp(format.format(time))?.wall[order], time, format.format(time));
        assert.equal(parseClock(clockText(time % 172_800_000)), time % 172_800_000);
        const spoilt = spoil(Buffer.from(format.format(time))).toString();
        const stamp = parseStamp(spoilt);
        assert.ok(!stamp || Object.values(stamp.wall).some(Number.isFinite), spoilt);
      }
    }
  });
});
