// Public data sets against what NumPy, SciPy and pandas read from them. They are not part of the repository.
import assert from "node:assert/strict";
import path from "node:path";
import { readData, readNetwork, type ReadOptions } from "../../src";
import { assertNear } from "../support/assertions";
import { needsPublicData, PUBLIC_DATA } from "../support/public-data";

const FILES: [
  file: string,
  sensors: number,
  steps: number,
  gaps: number,
  sum: number,
  options?: ReadOptions,
][] = [
  ["formats/birmingham_tensor.mat", 30, 1386, 6191, 22874842, { missing: 0 }],
  ["formats/seattle_toy_data.npy", 75, 72, 0, 251648.762119],
  ["formats/NGSIM_80missing.npy", 200, 500, 59494, 442210.879846],
  ["formats/los_speed.csv", 207, 2016, 0, 24576105.65635],
  ["formats/los_speed_pandas.h5", 20, 864, 0, 970123.159127],
  ["formats/montreal_bikes_2012.csv", 9, 310, 620, 4805856, { encoding: "latin1" }],
  ["formats/path_monthly_ridership.xlsx", 13, 167, 676, 11433549.333333, { value: "avg holiday" }],
  ["formats/nab_nyc_taxi.csv", 1, 10320, 0, 156219716],
  ["hangzhou/tensor.mat", 80, 2700, 0, 29248681],
  ["hangzhou/Hangzhou_metro_inflow_min.npz", 81, 36000, 0, 29309420],
  ["bengaluru/station-hourly.csv", 83, 432, 3336, 12116611],
];

describe("real files", () => {
  needsPublicData("formats");

  for (const [file, sensors, steps, gaps, sum, options] of FILES) {
    it(`reads ${file}`, async () => {
      const { matrix } = await readData(path.join(PUBLIC_DATA, file), options);
      const observed = matrix.to1DArray().filter((value) => !Number.isNaN(value));
      assert.deepEqual([matrix.rows, matrix.columns, matrix.size - observed.length], [sensors, steps, gaps]);
      assertNear(
        observed.reduce((total, value) => total + value),
        sum,
        1e-4,
      );
    });
  }

  it("places all of Bengaluru's stations on three lines that form a tree", async () => {
    const data = await readData(path.join(PUBLIC_DATA, "bengaluru/station-hourly.csv"));
    const { unplacedSensors, links } = await readNetwork(data, {
      stations: path.join(PUBLIC_DATA, "bengaluru/metro.geojson"),
    });
    assert.deepEqual(
      [data.period, unplacedSensors, links.length, new Set(links.map(({ line }) => line)).size],
      [24, [], 82, 3],
    );
  });
});
