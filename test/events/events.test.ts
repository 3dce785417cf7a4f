import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { decompose, findEvents, generateMetro } from "../../src";
import { assertNear, assertRefused } from "../support/assertions";
import { assertRate } from "../support/seeds";

const SENSORS = 30;
const line = Array.from({ length: SENSORS - 1 }, (_, from) => ({ from, to: from + 1 }));

/** Each run is [sensor, first step, ...scores]. A cell lies 10 times its score from L. */
function resultOf(runs, steps = 60) {
  const score = Matrix.zeros(SENSORS, steps);
  for (const [sensor, start, ...scores] of runs)
    scores.forEach((value, step) => score.set(sensor, start + step, value));
  return { score, lowRank: Matrix.ones(SENSORS, steps).mul(500), filled: Matrix.mul(score, 10).add(500) };
}
const groups = (runs, options?) =>
  findEvents(resultOf(runs), options).map(({ sensors }) => sensors.sort((first, second) => first - second));

describe("events", () => {
  it("give their extent, onsets, peak and totals", () => {
    const runs = [
      [4, 10, -5, -20, 0, 8],
      [5, 12, -30, 2],
    ];
    const found = findEvents(resultOf(runs), { links: line });
    assert.deepEqual(
      found.map((event) =>
        Object.fromEntries(
          Object.entries(event).filter(([name]) => !/^(net.*|recovered|gained|parts)$/.test(name)),
        ),
      ),
      [
        {
          start: 10,
          end: 13,
          sensors: [5, 4],
          onsets: [12, 10],
          ends: [12, 13],
          peakSensor: 5,
          peakStep: 12,
          peakScore: -30,
          deficit: 550,
          surplus: 80,
          strength: 30 + Math.sqrt(489),
          kind: "short",
        },
      ],
    );
  });

  it("come strongest first, a long one before a higher blip", () => {
    assert.deepEqual(
      groups([
        [1, 5, 7],
        [2, 15, 12],
        [3, 30, -9, -9, -9],
      ]),
      [[3], [2], [1]],
    );
  });

  it("need a cell at the threshold", () => {
    const runs = [
      [1, 5, 5, 5, 5],
      [2, 20, 9],
    ];
    assert.deepEqual(
      [3, undefined, 10].map((threshold) => groups(runs, { threshold }).length),
      [2, 1, 0],
    );
  });

  it("join what is close on the network, and follow it as it spreads", () => {
    const spreading = [0, 1, 2, 3, 4, 5].map((sensor) => [sensor, 10 + 2 * sensor, 9, 9]);
    assert.deepEqual(groups([...spreading, [20, 10, 9, 9], [1, 40, 9]], { links: line }), [
      [0, 1, 2, 3, 4, 5],
      [20],
      [1],
    ]);
  });

  it("skip more calm stations the larger they are", () => {
    const at = (sensors) => sensors.map((sensor) => [sensor, 10, sensor < 8 ? 20 : 9]);
    assert.deepEqual(groups(at([7, 11]), { links: line }), [[7], [11]]);
    assert.deepEqual(groups(at([4, 5, 6, 7, 11]), { links: line }), [[4, 5, 6, 7, 11]]);
  });

  it("leave out a far sensor that was off long before", () => {
    const runs = [...[4, 5, 6, 7].map((sensor) => [sensor, 10, 20]), [11, 5, 7, 7, 7, 7, 7, 7]];
    assert.deepEqual(groups(runs, { links: line }), [[4, 5, 6, 7], [11]]);
  });

  it("join what coincides in time where there is no network", () => {
    const long = [9, 0, ...Array(40).fill(7)];
    assert.deepEqual(groups([[0, 10, 30, 30], [29, 11, 9, 9], long, [3, 50, 8]]), [[0, 29], [9], [3]]);
  });

  it("do not run across a night that the data leaves out", () => {
    const result = resultOf([[1, 28, 9, 9, 9, 9]]);
    const times = Array.from({ length: 60 }, (_, step) => 1000 * (step < 30 ? step : step + 20));
    assert.deepEqual(
      [result, { ...result, times }].map((scored) => findEvents(scored).length),
      [1, 2],
    );
  });

  it("last across quiet hours that lose the same share, but not across a recovery or as far as a blip", () => {
    const closed = Array(12).fill(-50);
    const result = resultOf(
      [
        [0, 5, ...closed],
        [0, 22, ...closed],
        [0, 39, -7],
      ],
      300,
    );
    const spans = () => findEvents(result).map(({ start, end, kind }) => `${kind} ${start}-${end}`);
    assert.deepEqual(spans(), ["lasting 5-16", "lasting 22-33", "short 39-39"]);
    for (let step = 17; step < 22; step++) {
      result.lowRank.set(0, step, 1);
      result.filled.set(0, step, 0);
    }
    assert.deepEqual(spans(), ["lasting 5-33", "short 39-39"]);
  });

  it("refuse options that make no sense", () => {
    const result = resultOf([]);
    assertRefused(() => findEvents(result, { threshold: 0 }), /`threshold` is 0/);
    assertRefused(() => findEvents(result, { links: [{ from: 0, to: 30 }] }), /links\[0\].to` is 30/);
    assertRefused(() => findEvents(result, { edges: [] }), /does not take `edges`/);
    assertRefused(() => findEvents(Promise.resolve(result)), /await decompose/);
  });

  it("leave apart what the links leave far apart, however many coincide", () => {
    const runs = [0, 9, 18, 27].map((sensor) => [sensor, 10, 20 - sensor / 9]);
    assert.deepEqual(groups(runs, { links: line }), [[0], [9], [18], [27]]);
  });

  it("join two stretches of one named line that peak together, and no others", () => {
    const stretches = (step) => [
      ...[2, 3, 4].map((sensor) => [sensor, 10, -20]),
      ...[12, 13, 14].map((sensor) => [sensor, step, -9]),
    ];
    const named = line.map((link) => ({ ...link, line: "A" }));
    const twoLines = line.map((link) => ({ ...link, line: link.from < 8 ? "A" : "B" }));
    assert.deepEqual(
      [
        groups(stretches(10), { links: named }),
        groups(stretches(14), { links: named }),
        groups(stretches(10), { links: twoLines }),
      ].map(({ length }) => length),
      [1, 2, 2],
    );
  });

  it("make fewer rows of halts that show only at a line's busiest stations, where the links name their lines", () =>
    assertRate(3, 3, async (seed) => {
      const { matrix, network } = generateMetro({ seed });
      const lines = [...new Set(network.links.map((link) => link.line))];
      for (let day = 1; day < 20; day++) {
        const [step, name] = [72 * day + (day % 2 ? 9 : 49), lines[day % lines.length]];
        const stations = new Set(
          network.links.flatMap((link) => (link.line === name ? [link.from, link.to] : [])),
        );
        const busiest = [...stations].sort((one, other) => matrix.get(other, step) - matrix.get(one, step));
        for (const station of busiest.slice(0, 0.4 * busiest.length))
          for (let at = step; at < step + 4; at++)
            matrix.set(station, at, Math.round(0.4 * matrix.get(station, at)));
      }
      const result = await decompose(matrix, { links: network.links });
      const unnamed = network.links.map(({ from, to }) => ({ from, to }));
      const [withNames, without] = [network.links, unnamed].map(
        (links) => findEvents(result, { links }).length,
      );
      assert.ok(withNames < without, `${withNames} against ${without}`);
    }));

  it("hold the synthetic metro's incident as one event of its own sensors, the first", () =>
    assertRate(5, 5, async (seed) => {
      const metro = generateMetro({ sensors: 60, seed });
      const [incident] = metro.events;
      const [found] = findEvents(await decompose(metro), { links: metro.network.links });
      assertNear(found.start, incident.start, 1);
      assert.deepEqual(
        found.sensors.filter((sensor) => !incident.sensors.includes(sensor)),
        [],
      );
      assert.ok(found.sensors.length > incident.sensors.length / 2);
    }));
});
