import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import * as xlsx from "@e965/xlsx";
import { decompose, readData } from "../../src";
import { readSeries } from "../../src/io/read/data-frame";
import { assertUnread, assertValues, read, saved, scratchFolder } from "../support/data-files";

const ROWS = [
  [1, 2, 3],
  [4, 5, 6],
];
const TIMES = ["2024-03-13 06:00:00", "2024-03-13 07:00:00", "2024-03-13 08:00:00"];

function workbook(sheets: Record<string, unknown[][]>, date1904 = false): Buffer {
  const book = xlsx.utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    xlsx.utils.book_append_sheet(book, xlsx.utils.aoa_to_sheet(rows), name);
  book.Workbook = { WBProps: { date1904 } };
  return xlsx.write(book, { type: "buffer", bookType: "xlsx" });
}

describe("workbooks", () => {
  it("give dates in either system, wherever the table stands", async () => {
    for (const [day, date1904] of [
      [45364, false],
      [43902, true],
    ] as const) {
      const rows = [0, 1, 2].map((step) => [
        null,
        { t: "n", v: day + (6 + step) / 24, z: "d/m/yy h:mm" },
        step + 1,
        step + 4,
      ]);
      const data = await read(
        workbook(
          { Notes: [["Read me"]], Flows: [[], [null, "Title"], [null, "time", "A", "B"], ...rows] },
          date1904,
        ),
      );
      assertValues(data, ROWS);
      assert.deepEqual(
        data.timeLabels,
        TIMES.map((time) => time.slice(0, 16)),
      );
    }
  });

  it("need `sheet` among several with numbers", async () => {
    const book = workbook({ In: [[9, 7, 8]], Out: ROWS });
    await assertUnread(book, /sheets "In" and "Out".*`sheet`/);
    for (const sheet of ["Out", "2"]) assertValues(await read(book, { sheet }), ROWS);
    await assertUnread(book.subarray(0, 2000), /damaged/);
  });
});

describe("HDF5 files", () => {
  type Library = typeof import("h5wasm/node");
  async function hdf5(fill: (file: InstanceType<Library["File"]>) => void): Promise<Buffer> {
    const { File, ready } = await import("h5wasm/node");
    await ready;
    const name = path.join(scratchFolder(), "made.h5");
    const file = new File(name, "w");
    fill(file);
    file.close();
    return fs.readFileSync(name);
  }
  const byStep = { data: Float64Array.of(1, 4, 2, 5, 3, 6), shape: [3, 2] };

  it("give a plain data set, also gzipped, and a message when cut", async () => {
    const bytes = await hdf5((file) =>
      file
        .create_group("day")
        .create_dataset({ name: "flow", data: Int16Array.from(ROWS.flat()), shape: [2, 3] }),
    );
    for (const content of [bytes, gzipSync(bytes)])
      assertValues(await read(content, { variable: "/day/flow" }), ROWS);
    for (const length of [20, 900, bytes.length - 4])
      await assertUnread(bytes.subarray(0, length), /damaged or cut-off HDF5/);
  });

  it("are read afresh when a damaged one is saved again", async () => {
    const bytes = await hdf5((file) => file.create_dataset({ name: "flow", ...byStep }));
    const file = saved(bytes);
    for (let at = 96; at < bytes.length - 48; at += 24) {
      fs.writeFileSync(file, Buffer.from(bytes).fill(255, at, at + 4));
      await readData(file).catch((error) => assert.equal(error.name, "InputError"));
    }
    fs.writeFileSync(file, bytes);
    assertValues(await readData(file, { timeAxis: "rows" }), ROWS);
  });

  it("give MATLAB's v7.3 arrays the right way round", async () => {
    const bytes = await hdf5((file) =>
      file.create_dataset({ name: "flow", ...byStep }).create_attribute("MATLAB_class", "double"),
    );
    assertValues(await read(Buffer.concat([Buffer.from("MATLAB 7.3 MAT-file".padEnd(512)), bytes])), ROWS);
  });

  it("may follow a block of the user's own", async () => {
    const bytes = await hdf5((file) => file.create_dataset({ name: "flow", ...byStep }));
    for (const length of [4096, 65_536])
      assertValues(await read(Buffer.concat([Buffer.alloc(length), bytes]), { timeAxis: "rows" }), ROWS);
  });

  it("follow NetCDF's dimensions, times and fill values", async () => {
    const bytes = await hdf5((file) => {
      const time = file.create_dataset({ name: "valid", data: Int32Array.of(0, 90, 180) });
      time.create_attribute("units", "minutes since 2024-3-4 6:00");
      time.make_scale("valid");
      file.create_dataset({ name: "place", data: ["North", "South"] }).make_scale("place");
      const flow = file.create_dataset({
        name: "flow",
        data: Int16Array.of(1, -32_767, 2, -7, -8, 6),
        shape: [3, 2],
      });
      flow.create_attribute("missing_value", Int16Array.of(-7, -8));
      ["/valid", "/place"].forEach((scale, axis) => flow.attach_scale(axis, scale));
    });
    const data = await read(bytes);
    assertValues(data, [
      [1, 2, NaN],
      [NaN, NaN, 6],
    ]);
    assert.deepEqual([data.sensorNames, data.timeLabels![1]], [["North", "South"], "2024-03-04 07:30:00"]);
  });

  it("give a pandas frame its names, and its times on its own clock", async () => {
    const bytes = await hdf5((file) => {
      const frame = file.create_group("df");
      frame.create_attribute("pandas_type", "frame");
      for (const name of ["axis0", "block0_items"])
        frame.create_dataset({ name, data: ["Côte", "西单"], dtype: "S8" });
      const index = frame.create_dataset({
        name: "axis1",
        data: BigInt64Array.from(TIMES, (time) => BigInt(Date.parse(`${time}+08:00`)) * 1_000_000n),
      });
      index.create_attribute("kind", "datetime64");
      index.create_attribute("tz", "Asia/Shanghai");
      frame.create_dataset({ name: "block0_values", ...byStep });
    });
    const data = await read(bytes);
    assertValues(data, ROWS);
    assert.deepEqual(
      [data.sensorNames, data.timeLabels],
      [["Côte", "西单"], TIMES.map((time) => `${time}+08:00`)],
    );
  });
});

describe("a danfo DataFrame", () => {
  let danfo: typeof import("danfojs-node");
  before(() => void (danfo = require("danfojs-node")));

  it("is read like a file, wide or long", async () => {
    const frames = [
      new danfo.DataFrame({ time: TIMES, A: ROWS[0], B: ROWS[1] }),
      new danfo.DataFrame({ A: ROWS[0], B: ROWS[1] }, { index: TIMES }),
      new danfo.DataFrame({ time: [...TIMES, ...TIMES], station: [..."AAABBB"], flow: ROWS.flat() }),
    ];
    for (const frame of frames) {
      const data = await readData(frame);
      assertValues(data, ROWS);
      assert.deepEqual([data.sensorNames, data.timeLabels], [["A", "B"], TIMES]);
      assert.deepEqual([...readSeries(frame).values], ROWS.flat());
    }
    assertValues(await readData(new danfo.Series([5, null, 7])), [[5, NaN, 7]]);
  });

  it("goes into decompose as it is, with all its digits", async () => {
    const rows = [
      [0.1, 0.7, 0.3],
      [4, 5.000000001, 6],
    ];
    const [plain, framed] = await Promise.all(
      [rows, new danfo.DataFrame({ time: TIMES, A: rows[0], B: rows[1] })].map((data) =>
        decompose(data, { model: "rpca" }),
      ),
    );
    assert.deepEqual(framed.lowRank, plain.lowRank);
    assert.deepEqual(framed.sensorNames, ["A", "B"]);
  });
});
