import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { sigmaRule, spectrum } from "../../src/metrics";
import { generateMetro } from "../../src/synthetic";
import { assertNear, assertRefused } from "../support/assertions";

describe("generateMetro", () => {
  let metro, other;
  before(() => ([metro, other] = [generateMetro(), generateMetro({ seed: 2, dispersion: 0 })]));
  const stepAt = (clock) => metro.timeLabels.indexOf(`2017-07-26T${clock}`);
  const changedAt = (clock) =>
    metro.sensorNames.filter((_, sensor) => metro.labels.get(sensor, stepAt(clock)) === 1);

  it("has the paper's shape and calendar", () => {
    assert.deepEqual([metro.matrix.rows, metro.matrix.columns, metro.period], [159, 1440, 72]);
    assert.deepEqual(
      [0, 71, 360, 1439].map((step) => metro.timeLabels[step]),
      ["2017-07-03T06:00", "2017-07-03T23:45", "2017-07-10T06:00", "2017-07-28T23:45"],
    );
    assert.ok(metro.matrix.to1DArray().every((count) => Number.isInteger(count) && count >= 0));
    assert.match(metro.notes[0], /synthetic/);
  });

  it("has a spectrum about as spread as the paper's 29 values for 80%", () => {
    assertNear(spectrum(metro.matrix).cumulative.findIndex((share) => share >= 80) + 1, 29, 3);
  });

  it("is one network, whose lines cross only at stations", () => {
    const { stations, links } = metro.network;
    const reached = new Set([0]);
    for (const row of reached)
      for (const { from, to } of links) if (from === row || to === row) reached.add(from).add(to);
    assert.equal(reached.size, 159);
    assert.equal(new Set(stations.map(({ lon, lat }) => `${lon},${lat}`)).size, 159);
    // Links are one grid unit long, so two can only cross at their middles.
    const middles = links.map(({ from, to }) =>
      ["lon", "lat"].map((axis) => (stations[from][axis] + stations[to][axis]).toFixed(3)).join(),
    );
    assert.equal(new Set(middles).size, links.length);
  });

  it("peaks in the morning far out, and in the evening downtown", () => {
    const busiest = (sensor) => metro.timeLabels[metro.lowRank.maxRowIndex(sensor)[1]].slice(11, 13);
    assert.match(busiest(0), /07|08/);
    assert.match(busiest(metro.focus[0]), /17|18/);
  });

  it("tells the paper's story on 26 July", () => {
    const signs = (clock) => metro.focus.map((sensor) => Math.sign(metro.sparse.get(sensor, stepAt(clock))));
    const clocks = ["17:15", "17:30", "17:45", "18:00", "18:15", "18:30", "18:45"];
    assert.deepEqual(
      clocks.map(signs),
      [0, -1, -1, 1, 1, 1, 0].map((sign) => [sign, sign]),
    );
    assert.deepEqual(changedAt("17:15"), ["A12", "B09", "B11", "B15"]);
    assert.ok(changedAt("17:45").length > 2 * changedAt("17:30").length);
    assert.ok(changedAt("18:00").includes("C19") && !changedAt("17:45").includes("C19"));
    assert.deepEqual([metro.events[0].start, metro.events[0].end], [stepAt("17:15"), stepAt("18:30")]);
  });

  it("has four passengers at night that only the xi-sigma rule takes for an anomaly", () => {
    for (const { matrix, labels, nightBlip } of [metro, other]) {
      const { sensor, step } = nightBlip;
      assert.deepEqual([step, matrix.get(sensor, step), labels.get(sensor, step)], [stepAt("23:45"), 4, 0]);
      assert.ok(sigmaRule([matrix.getRow(sensor)], { period: 72 }).get(0, step) > 2);
    }
  });

  it("labels each changed cell, inside one of its events", () => {
    const inEvents = Matrix.zeros(159, 1440);
    for (const { start, end, sensors } of metro.events)
      for (const sensor of sensors) for (let step = start; step <= end; step++) inEvents.set(sensor, step, 1);
    assert.equal(inEvents.mul(metro.labels).sum(), metro.labels.sum());
    assert.equal(Matrix.mul(metro.sparse, metro.labels).norm(), metro.sparse.norm());
  });

  it("leaves Poisson noise when L and S are taken away", () => {
    const noise = Matrix.sub(other.matrix, other.sparse).sub(other.lowRank).div(Matrix.sqrt(other.lowRank));
    assertNear(noise.mean(), 0, 0.01);
    assertNear(noise.norm() / Math.sqrt(noise.size), 1, 0.01);
  });

  it("moves the smaller events with the seed, and nothing but the noise with the dispersion", () => {
    const noisier = generateMetro({ seed: 2, dispersion: 0.2 });
    assert.deepEqual(noisier.events, other.events);
    assert.equal(noisier.lowRank.sub(other.lowRank).norm(), 0);
    assert.notDeepEqual(other.events.slice(1), metro.events.slice(1));
  });

  it("cuts down to the stations around the incident, and changes none of them", () => {
    const cut = generateMetro({ sensors: 5 });
    assert.deepEqual(cut.sensorNames, ["A12", "B10", "B11", "B12", "B14"]);
    assert.deepEqual(cut.matrix.getRow(cut.nightBlip.sensor), metro.matrix.getRow(metro.nightBlip.sensor));
    assert.deepEqual(
      [cut.focus, cut.events[0].sensors],
      [
        [1, 4],
        [0, 1, 2, 3, 4],
      ],
    );
    assert.deepEqual(
      cut.network.links.map(({ from, to }) => `${from}-${to}`),
      ["1-2", "2-3", "3-0", "0-4"],
    );
  });

  it("refuses bad options", () => {
    assertRefused(() => generateMetro({ seed: -1 }), /`seed` is -1/);
    assertRefused(() => generateMetro({ sensors: 3 }), /`sensors` is 3; give a whole number from 5 to 159/);
    assertRefused(() => generateMetro({ steps: 3 }), /does not take `steps`/);
  });
});
