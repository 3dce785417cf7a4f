// Disruptions with a known origin, pace and size, planted in synthetic counts.
import assert from "node:assert/strict";
import { arrivalFigure, decompose, eventStory, findEvents, spaceTimeFigure } from "../../src";
import { marginOf } from "../../src/events/control-days";
import { assertNear } from "../support/assertions";
import { range, weeksOfCounts } from "../support/weeks";

const SENSORS = 24;
const links = range(SENSORS - 1).map((from) => ({ from, to: from + 1 }));
/** Along a meridian, where a hundredth of a degree is 1.112 km. */
const stations = range(SENSORS).map((row) => ({ name: `Stop ${row}`, lon: 5, lat: 50 + row / 100 }));
const at = (day: number, hour: number) => 24 * day + hour;

/** Halves the counts for 5 steps out to 4 links, and gives the change. */
const plantWave = (weeks: ReturnType<typeof weeksOfCounts>, origin: number, start: number, pace: number) =>
  range(9, origin - 4).reduce(
    (net, row) => net + weeks.scale([row], start + pace * Math.abs(row - origin), 5, 0.5),
    0,
  );

describe("an event's anatomy", () => {
  const weeks = weeksOfCounts({ sensors: SENSORS });
  const planted = {
    wave: plantWave(weeks, 8, at(2, 7), 2),
    still: plantWave(weeks, 15, at(8, 9), 0),
    halt: weeks.scale([10, 11, 12], at(16, 8), 3, 0.2) + weeks.scale([10, 11, 12], at(16, 11), 2, 1.6),
    diverted: weeks.scale([13], at(16, 8), 3, 1.5),
  };
  weeks.scale([3], at(27, 19), 5, 4);
  weeks.data.matrix.set(15, at(8, 11), NaN);
  let result, events;
  const on = (day: number, among = events) => among.find(({ start }) => Math.floor(start / 24) === day);
  before(async () => {
    result = await decompose(weeks.data, { links });
    events = findEvents(result, { stations });
  });

  it("has the origin, pace, speed and size of a wave, and its sensors in order", () => {
    const { origin, stepsPerLink, kmPerHour, net, recovered, parts } = on(2);
    assert.deepEqual([origin, stepsPerLink, recovered], [8, 2, at(2, 7 + 8 + 5)]);
    assertNear(kmPerHour, 1.112 / 2, 1e-3);
    assertNear(net / planted.wave, 1, 0.05);
    assertNear(
      parts.reduce((sum, part) => sum + part.net, 0),
      net,
      1e-6,
    );
    assert.deepEqual(
      parts.slice(0, 5).map(({ links }) => links),
      [0, 1, 1, 2, 2],
    );
    assert.match(eventStory(result, on(2)), /spread from Sensor 8 at 2 steps a link, or 0.556 km\/h/);
  });

  it("claims no origin where all began at once, and leaves gaps out of the total", () => {
    const { origin, stepsPerLink, parts, net } = on(8);
    assert.deepEqual([origin, stepsPerLink, parts[0].links], [undefined, undefined, undefined]);
    assertNear(net / (planted.still + weeks.usual.get(15, at(8, 11)) / 2), 1, 0.05);
    assert.match(eventStory(result, on(8)), /no origin or pace/);
  });

  it("counts a rebound in, and a neighbour's gain apart", () => {
    const { net, gained, recovered, parts } = on(16);
    assert.deepEqual(
      parts.filter(({ role }) => role === "gained").map(({ sensor }) => sensor),
      [13],
    );
    assertNear(net / planted.halt, 1, 0.1);
    assertNear(gained / planted.diverted, 1, 0.2);
    assert.equal(recovered, at(16, 13));
  });

  it("leaves empty what cannot be known", () => {
    assert.equal(on(27).recovered, undefined);
    assert.ok(findEvents(result, { links: [] }).every(({ origin }) => origin === undefined));
    assert.equal(on(2, findEvents(result)).kmPerHour, undefined);
    assert.equal(on(2, findEvents({ ...result, times: undefined }, { stations })).kmPerHour, undefined);
    assert.equal(on(2, findEvents({ ...result, routinePeriod: undefined })).netLow, undefined);
  });

  it("is drawn along its line, past spared stations and a branch with a larger loss", () => {
    const event = on(2);
    const sensorsOf = (from: number, to: number) => from >= 4 && to >= 4 && Math.max(from, to) <= 12;
    const line = links.filter(({ from, to }) => sensorsOf(from, to)).map((link) => ({ ...link, line: "A" }));
    const parts = event.parts.filter(({ sensor }) => sensor !== 5 && sensor !== 6);
    parts.push({ ...parts[0], sensor: 0, net: 4 * parts[0].net });
    const network = { links: [...line, { from: 9, to: 0, line: "B" }], stations };
    const { layout } = spaceTimeFigure(result, network, { event: { ...event, parts } });
    const rows = (layout.yaxis as { ticktext: string[] }).ticktext.map((name) => Number(name.slice(5)));
    assert.deepEqual(rows[0] === 4 ? rows : rows.reverse(), range(9, 4));
  });

  it("is drawn with the front through the onsets, and the origin on the map", () => {
    const [event, network] = [on(2), { links, stations }];
    const { data, layout } = spaceTimeFigure(result, network, { event });
    const rows = (layout.yaxis as { ticktext: string[] }).ticktext.map((name) => Number(name.slice(5)));
    assert.deepEqual(
      rows.toSorted((one, other) => one - other),
      range(9, 4),
    );
    const front = rows.map((row) => at(2, 7) + 2 * Math.abs(row - 8) - 0.5);
    assert.deepEqual(data.find(({ name }) => name === "Fitted front")!.x, front);
    assertNear(data[0].z![rows.indexOf(8)][at(2, 8) - Number(data[0].x0)], -50, 10);
    const map = arrivalFigure(result, network, { event });
    const dots = map.data.find(({ name }) => name === "Reached") as {
      customdata: number[];
      marker: { color: number[] };
    };
    assert.equal(dots.marker.color[dots.customdata.indexOf(11)], at(2, 13));
    assert.equal(map.layout.annotations![0].text, "Origin: Stop 8");
    assert.throws(() => arrivalFigure(result, network, {} as never), /needs `event`/);
  });

  it("has an interval that holds the planted total about nine times in ten", async () => {
    const held: boolean[] = [];
    for (const seed of [1, 2, 3, 4, 5]) {
      const { data, scale } = weeksOfCounts({ sensors: SENSORS, seed });
      const nets = range(SENSORS).map((row) => scale([row], at(row, 12), 4, 2.5));
      const found = findEvents(await decompose(data));
      nets.forEach((net, row) => {
        const { netLow, netHigh } = found.find(({ peakSensor }) => peakSensor === row)!;
        held.push(netLow! <= net && net <= netHigh!);
      });
    }
    assertNear(held.filter(Boolean).length / held.length, 0.9, 0.07);
  });

  it("takes Student's t as the tables have it", () => {
    for (const [controls, t] of [
      [3, 2.353],
      [10, 1.812],
      [30, 1.697],
    ])
      assertNear(marginOf({ net: 0, noise: 1, controls }) / t, 1, 0.003);
  });
});
