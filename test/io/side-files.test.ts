// Covariates, labels, holidays, stations and links have one reader, so each is tried in each way that people save a table.
import assert from "node:assert/strict";
import { detect, readCovariates, readLabels, readNetwork } from "../../src";
import { readHolidays } from "../../src/io/read/holidays";
import { rainyWeeks } from "../support/causes";
import { csv, read, saved } from "../support/data-files";
import { weeksOfCounts } from "../support/weeks";

const data = { ...weeksOfCounts().data, sensorNames: ["North", "South", "East"] };

const KINDS = {
  covariates: {
    rows: [
      ["time", "rain", "sky"],
      ["2024-03-04 00:00", 0.5, "rain"],
      ["2024-03-04 01:00", 0, "clear"],
      ["2024-03-04 02:00", 0, "clear"],
    ],
    units: ["", "mm", ""],
    load: async (file) => {
      const { times, columns } = await readCovariates(file);
      return [times, Object.values(columns)];
    },
  },
  labels: {
    rows: [
      ["start", "end", "sensor"],
      ["2024-03-05 08:00", "2024-03-05 10:00", "South"],
      ["2024-03-06 08:00", "2024-03-06 09:00", "East"],
    ],
    units: ["local", "local", ""],
    load: async (file) => (await readLabels(data, file)).events,
  },
  holidays: {
    rows: [
      ["date", "name"],
      ["2024-05-01", "May"],
      ["2024-12-25", "Yule"],
    ],
    units: ["(day)", "-"],
    load: async (file) => (await readHolidays(file)).holidays,
  },
  stations: {
    rows: [
      ["name", "lon", "lat"],
      ["North", 13.4, 52.6],
      ["South", 13.4, 52.4],
      ["East", 13.6, 52.5],
    ],
    units: ["", "deg", "deg"],
    load: async (stations) => (await readNetwork(data, { stations })).stations,
  },
  links: {
    rows: [
      ["from", "to", "km"],
      ["North", "South", 2],
      ["South", "East", 3],
    ],
    units: ["-", "-", "km"],
    load: async (edges) => (await readNetwork(data, { edges })).links,
  },
};

const SAVINGS = {
  "a title": (rows) => [["Report from the city", "", ""], [], ["Exported", "2024-06-01"], ...rows],
  "a row of units": ([header, ...rows], units) => [header, units, ...rows],
  "a row of totals": (rows) => [...rows, ["Total", 5, ""]],
  "a note below": (rows) => [...rows, [], ["Source: the city"]],
  "its header again": ([header, first, ...rows]) => [header, first, header, ...rows],
  "a comment": ([header, ...rows]) => [["# made by hand"], header, ["# checked"], ...rows],
  "capital headings": ([header, ...rows]) => [header.map((heading) => heading.toUpperCase()), ...rows],
};

describe("a side file", () => {
  for (const [kind, { rows, units, load }] of Object.entries(KINDS)) {
    for (const [saving, change] of Object.entries(SAVINGS))
      it(`of ${kind} is read with ${saving}`, async () => {
        const expected = await load(saved(csv(rows)));
        assert.ok(expected.length >= 2);
        assert.deepEqual(await load(saved(csv(change(rows, units)))), expected);
      });
  }

  it("is read in the data's encoding, unless it is UTF-8", async () => {
    const text = "date,name\n2024-07-14,Fête\n";
    for (const bytes of [Buffer.from(text), Buffer.from(text, "latin1")])
      assert.equal((await readHolidays(saved(bytes), { encoding: "windows-1252" })).holidays[0].name, "Fête");
  });

  it("of covariates may have words in any case, and winds that share the sensors' names", async () => {
    const { data: rainy, rain } = rainyWeeks();
    const named = { ...rainy, sensorNames: data.sensorNames };
    const sky = rain.map((amount) => (amount > 3 ? "storm" : amount > 0 ? "rain" : "dry"));
    const routineWith = async (columns) =>
      (await detect(named, { covariates: { times: rainy.times, columns } })).routine.to1DArray();
    const expected = await routineWith({ sky });
    assert.deepEqual(
      await routineWith({ sky: sky.map((word, step) => (step % 3 ? word : word.toUpperCase())) }),
      expected,
    );
    const wind = rain.map((_, step) => ["North", "South", "East", "West"][((step * step) % 7) % 4]);
    assert.deepEqual(await routineWith({ sky, wind }), expected);
  });
});

describe("a column headed as sensors' names are", () => {
  it("holds the values if it rises unevenly, as a meter does", async () => {
    const { sensorNames } = await read(
      "time,meter\n2024-01-01,50\n2024-01-02,53\n2024-01-03,58\n2024-01-04,\n",
    );
    assert.deepEqual(sensorNames, ["meter"]);
  });
});
