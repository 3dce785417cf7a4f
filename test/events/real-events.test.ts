// What is known to be in the public data, found with no option.
import assert from "node:assert/strict";
import path from "node:path";
import { decompose, findEvents, findPeriod, hideCells, readData, readNetwork } from "../../src";
import { needsPublicData, PUBLIC_DATA } from "../support/public-data";

const read = (file) => readData(path.join(PUBLIC_DATA, file));

describe("real data", () => {
  needsPublicData("formats");

  it("has its day as the period, also with half the cells missing", async () => {
    const periods = {
      "beijing/in_15min.csv": 72,
      "hangzhou/entries_15min.csv": 72,
      "hangzhou/tensor.mat": 108,
    };
    for (const [file, period] of Object.entries(periods)) {
      const { matrix } = await read(file);
      assert.deepEqual([matrix, hideCells(matrix, { share: 0.5 }).data].map(findPeriod), [period, period]);
    }
  });

  it("has Beijing's Line 10 disruption as its first event, and both ends of the Line 1 drop as one among the first five", async () => {
    const flows = await read("beijing/in_15min.csv");
    const { links } = await readNetwork(flows, { edges: path.join(PUBLIC_DATA, "beijing/edges.csv") });
    const events = findEvents(await decompose(flows), { links });
    const onLine10 = (sensor) => links.some(({ from, line }) => from === sensor && /10/.test(line));
    assert.deepEqual([events[0].start, events[0].peakSensor], [5 * 72 + 50, 222]);
    assert.ok(events[0].sensors.filter(onLine10).length >= 20);
    assert.ok(
      events
        .slice(0, 5)
        .some(
          ({ peakStep, sensors }) => peakStep === 2 * 72 + 11 && sensors.includes(0) && sensors.includes(22),
        ),
    );
  });

  it("has the snowstorm as one drop, Christmas, New Year and Thanksgiving among the taxi series' first five events", async () => {
    const result = await decompose(await read("formats/nab_nyc_taxi.csv"));
    const events = findEvents(result).slice(0, 5);
    const days = events.map(({ peakStep }) => result.timeLabels[peakStep]).join();
    for (const day of [/2014-12-25/, /2015-01-01/, /2014-11-27/]) assert.match(days, day);
    const storm = events.filter(({ peakStep }) => /^2015-01-2/.test(result.timeLabels[peakStep]));
    assert.deepEqual(
      storm.map(({ start, kind, deficit, surplus }) => [
        result.timeLabels[start].slice(0, 10),
        kind,
        deficit > 20 * surplus,
      ]),
      [["2015-01-26", "lasting", true]],
    );
  });
});
