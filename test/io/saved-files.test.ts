import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { assertUnread, assertValues, csv, read } from "../support/data-files";

const HEADER = ["time", "Côte", '"Main St, North"'];
const ROWS = [
  ["2024-03-12 23:00", "", "1200.5"],
  ["2024-03-13 00:00", "3.25", "-4"],
  ["2024-03-13 01:00", "7", "15000"],
];
const CLEAN = csv([HEADER, ...ROWS]);
const withNumbers = (write: (cell: string) => string, delimiter: string) =>
  csv([HEADER, ...ROWS.map(([time, ...cells]) => [time, ...cells.map(write)])], delimiter);
const grouped = (locale: string) => (cell: string) => cell && Number(cell).toLocaleString(locale);

const FORMS: Record<string, string | Uint8Array> = {
  clean: CLEAN,
  "a byte-order mark": `\ufeff${CLEAN}`,
  CRLF: CLEAN.replaceAll("\n", "\r\n"),
  "CR alone": CLEAN.replaceAll("\n", "\r"),
  "no last line end": CLEAN.trimEnd(),
  tabs: withNumbers(String, "\t"),
  "Excel's separator line": `sep=|\n${withNumbers(String, "|")}`,
  "semicolons and decimal commas": withNumbers((cell) => cell.replace(".", ","), ";"),
  "thousands points": withNumbers(grouped("de-DE"), ";"),
  "thousands spaces": withNumbers(grouped("fr-FR"), ";"),
  "thousands commas": withNumbers((cell) => `"${grouped("en-US")(cell)}"`, ","),
  "stray spaces": csv([HEADER, ...ROWS], " , "),
  "a separator at each line's end": CLEAN.replaceAll("\n", ",\n"),
  "a title": `Flows, March 2024\nExported,2024-04-01\n\n${CLEAN}`,
  "a padded title": `Flows,,\n,,\n${CLEAN}`,
  "groups and units": csv([["", "in", "in"], HEADER, ["", "veh/h", "veh/h"], ...ROWS]),
  "blank rows": `${csv([HEADER, [], ROWS[0], ["", "", ""], ROWS[1], [" "], ROWS[2]])},,\n\n`,
  "a total and a footnote": `${CLEAN}Total,10.25,16196.5\nSource: the operator\n`,
  "a repeated header": csv([HEADER, ROWS[0], HEADER, ROWS[1], ROWS[2]]),
  "rows out of order": csv([HEADER, ROWS[2], ROWS[0], ROWS[1]]),
  "day-first dates": CLEAN.replace(/(\d{4})-(\d\d)-(\d\d)/g, "$3/$2/$1"),
  "month-first dates": CLEAN.replace(/20(\d\d)-0(\d)-(\d\d)/g, "$2/$3/$1"),
  "named months": CLEAN.replace(/(\d{4})-03-(\d\d)/g, "$2-Mar-$1"),
  "a typographic minus": CLEAN.replace("-4", "−4"),
  gzip: gzipSync(CLEAN),
  zip: zipSync({ "flows.csv": Buffer.from(CLEAN) }),
  ...Object.fromEntries(
    ["NA", "null", "-", "NaN", "#N/A"].map((gap) => [
      `${gap} for a gap`,
      withNumbers((cell) => cell || gap, ","),
    ]),
  ),
};

describe("a file as people save it", () => {
  for (const [form, content] of Object.entries(FORMS)) {
    it(`reads the same with ${form}`, async () => {
      const data = await read(content);
      assertValues(data, [
        [NaN, 3.25, 7],
        [1200.5, -4, 15000],
      ]);
      assert.deepEqual(data.sensorNames, ["Côte", "Main St, North"]);
      assert.deepEqual(
        data.timeLabels,
        ROWS.map(([time]) => time),
      );
    });
  }

  it("refuses text that is not UTF-8, and reads it once its encoding is named", async () => {
    const clean = await read(CLEAN);
    for (const [encoding, bytes] of [
      ["utf-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
      ["utf-16be", Buffer.from(CLEAN, "utf16le").swap16()],
      ["windows-1252", Buffer.from(CLEAN, "latin1")],
    ] as const) {
      await assertUnread(bytes, /is not utf-8 text; give its `encoding`/);
      assert.deepEqual(await read(bytes, { encoding }), clean);
    }

    const file = (name: string) =>
      Buffer.concat([Buffer.from("a,"), Buffer.from(name, "hex"), Buffer.from("\n1,2\n3,4\n")]);
    assert.deepEqual((await read(file("cef7b5a5"), { encoding: "gbk" })).sensorNames, ["a", "西单"]);
    assert.deepEqual((await read(file("a3f3649f"), { encoding: "windows-1250" })).sensorNames, ["a", "Łódź"]);
    await assertUnread("1,2", /`encoding` is "klingon"/, { encoding: "klingon" });
  });

  it("takes rows that stop short of an empty column", async () => {
    const data = await read("Date;A;B\n13/01/2012;1;\n14/01/2012;2\n15/01/2012;3\n");
    assertValues(data, [
      [1, 2, 3],
      [NaN, NaN, NaN],
    ]);
  });

  it("splits at semicolons where a comma would free numbers too", async () => {
    assertValues(await read("1 200,5;3 400,25;1 000,5\n"), [[1200.5, 3400.25, 1000.5]]);
  });

  it("learns the decimal mark from a later cell, and asks where none tells", async () => {
    assertValues(await read("a;b\n1.234;2\n3;4,5\n"), [
      [1234, 3],
      [2, 4.5],
    ]);
    assertValues(await read("a;b\n1.234;2\n3;4.5\n"), [
      [1.234, 3],
      [2, 4.5],
    ]);
    await assertUnread("a;b\n1.234;2\n3;4\n", /"1.234".*`decimal`/);
    assertValues(await read("a;b\n1.234;2\n3;4\n", { decimal: "comma" }), [
      [1234, 3],
      [2, 4],
    ]);
    await assertUnread("a;b\n1.5;2\n3;4,5\n", /line 3, column 2 \("b"\): "4,5".*decimal mark/);
  });

  it("counts lines rightly across chunks and cells of several lines", async () => {
    const rows = Array.from({ length: 12_000 }, (_, step) => [step, '"two\r\nlines"', step % 97]);
    const text = csv([["step", "remark", "flow"], ...rows])
      .replaceAll("\n", "\r\n")
      .replaceAll("\r\r", "\r");
    assertValues(await read(text), [rows.map(([, , flow]) => flow as number)]);
    await assertUnread(`${text}12000,,oops\r\n`, /line 24002, column 3/);
  });

  it("makes gaps of `missing`, and hints at it only where zeros look like gaps", async () => {
    const speeds = Array.from({ length: 60 }, (_, step) => (step % 17 === 3 ? 0 : 60.5 + (step % 7)));
    assert.match((await read(csv([speeds]))).warnings.join(), /`missing` 0/);
    assertValues(await read(csv([speeds]), { missing: 0 }), [speeds.map((speed) => speed || NaN)]);
    const riders = Array.from({ length: 96 }, (_, hour) =>
      Math.round(300 * Math.max(0, Math.sin((hour * Math.PI) / 12)) ** 3),
    );
    assert.deepEqual((await read(csv([riders]))).warnings, []);
  });

  it("refuses an option that is wrong, or has no use", async () => {
    await assertUnread(CLEAN, /`dates` is "us"; give one of day-first/, { dates: "us" as never });
    await assertUnread(CLEAN, /no reading option `colour`/, { colour: 1 } as never);
    await assertUnread(CLEAN, /`sheet` does not apply/, { sheet: "1" });
  });
});
