import assert from "node:assert/strict";
import Almanac from "date-holidays";
import { Matrix } from "ml-matrix";
import { createMonitor, decompose, detect, forecast, restoreMonitor } from "../../src";
import { listHolidays } from "../../src/routine/holiday-names";
import { Random } from "../../src/tensor/random";
import { assertNear, assertRefused } from "../support/assertions";
import { byDay, DAY } from "../support/causes";
import { firstSteps, pushAll } from "../support/online";
import { range, weeksOfCounts } from "../support/weeks";

/** Of `byDay`. */
const dateOf = (day) => new Date(Date.UTC(2020, 0, 6 + day)).toISOString().slice(0, 10);

/** Synthetic counts in which Wednesday 20 March is a Sunday, at each sensor's own level. */
function withHoliday({ seed = 1, sensors = 6, levelOf = (() => 1) as (random: Random) => number }) {
  const made = weeksOfCounts({ days: 35, seed, sensors });
  const random = new Random(seed, "holiday");
  for (const sensor of range(sensors)) {
    const level = levelOf(random);
    for (const hour of range(24)) {
      const mean = level * made.usual.get(sensor, 6 * 24 + hour);
      made.data.matrix.set(sensor, 16 * 24 + hour, Math.round(mean + random.normal(Math.sqrt(mean))));
    }
  }
  return made;
}

describe("holidays", () => {
  const year = [Date.UTC(2024, 0, 1), Date.UTC(2024, 11, 31)];

  it("come by the name of a country or a region", () => {
    const germany = ["01-01", "03-29", "04-01", "05-01", "05-09", "05-20", "10-03", "12-25", "12-26"];
    const [whole, bavaria] = ["DE", "de-by"].map((name) =>
      listHolidays(name, year)!.map((date) => date.slice(5)),
    );
    assert.deepEqual(whole, germany);
    assert.ok(["01-06", "05-30", "11-01"].every((date) => bavaria.includes(date)));
    assertRefused(() => listHolidays("US-XX", year), /no known place; give US, US-AL/);
  });

  it("by name are no events, though a closure on one is", async () => {
    const { data, scale } = weeksOfCounts({ days: 35 });
    // Good Friday and Easter Monday take the Sunday's counts.
    for (const day of [25, 28])
      data.matrix.setSubMatrix(
        weeksOfCounts({ seed: day }).data.matrix.subMatrix(0, 2, 24 * 6, 24 * 7 - 1),
        0,
        24 * day,
      );
    assert.deepEqual((await detect(data, { holidays: "DE" })).events, []);
    scale([1], 24 * 28 + 10, 8, 0);
    const { events, effects } = await detect(data, { holidays: "DE" });
    assert.deepEqual(
      events.map(({ sensors, start, end }) => [sensors, start % 24, end % 24]),
      [[[1], 10, 17]],
    );
    assert.ok(effects!.holidays.get(0, 24 * 25 + 8) < -200);
    assert.equal(effects!.holidays.get(0, 24 * 24 + 8), 0);
  });

  it("in daily data are forecast like the other holidays, or like a Sunday where there was none", () => {
    const days = [30, 59, 93, 142];
    const { first, data } = byDay(150, (day) => (days.includes(day) ? 200 : 1000));
    const holidays = days.map((day) => new Date(data.times[day]).toISOString().slice(0, 10));
    const made = forecast(first(140), { horizon: 4, holidays });
    made.forecast.getRow(0).forEach((value, ahead) => assertNear(value, ahead === 2 ? 200 : 1000, 25));
    assertNear(made.effects!.holidays.get(0, 2), -800, 25);
    assertNear(forecast(first(28), { horizon: 3, holidays }).forecast.get(0, 2), 700, 25);
    assertNear(forecast(first(94), { holidays }).forecast.get(0, 0), 1000, 25);
  });

  it("load for every country that the library lists", () => {
    const countries = Object.keys(new Almanac().getCountries());
    assert.ok(countries.length > 190);
    for (const country of countries) assert.ok(listHolidays(country, year)!.length > 0, country);
  });

  it("take in bank holidays, and no day that ends at noon", () => {
    assert.ok(listHolidays("BR", year)!.includes("2024-02-13"));
    const april = listHolidays("TR", year)!.filter((date) => date.startsWith("2024-04-1"));
    assert.deepEqual(april, ["2024-04-10", "2024-04-11", "2024-04-12"]);
  });

  it("say where a place's list is short", async () => {
    const { data } = byDay(250, () => 1000);
    assert.match((await decompose(data, { holidays: "GB" })).notes.join(), /GB-ENG \(2020-08-31\)/);
    assert.match((await decompose(data, { holidays: "CN" })).warnings.join(), /China has three days/);
  });

  it("leave a whole day's drop or rise at one sensor its size", async () => {
    for (const [seed, sensors, factor] of [
      [1, 6, 0.3],
      [2, 6, 1.6],
      [3, 3, 0.5],
      [4, 2, 0.3],
      [5, 12, 2],
    ]) {
      const { data, scale } = withHoliday({ seed, sensors });
      const change = scale([1], 16 * 24, 24, factor);
      const { events } = await detect(data, { holidays: ["2024-03-20"] });
      assert.deepEqual(
        events.map(({ sensors }) => sensors),
        [[1]],
      );
      // An event leaves out the night's hours, as on any day.
      assertNear(events[0].net / change, 0.85, 0.25);
    }
  });

  it("are no events where the whole network is quieter than on a Sunday, or its sensors differ", async () => {
    for (const seed of [1, 2, 3]) {
      for (const levelOf of [() => 0.5, (random) => 0.7 + 0.5 * random.uniform()]) {
        const { data } = withHoliday({ seed, sensors: 12, levelOf });
        assert.deepEqual((await detect(data, { holidays: ["2024-03-20"] })).events, []);
      }
    }
  });

  it("are each like their own earlier dates, with the days before and after, so that an odd one is an event", async () => {
    const [fairs, feasts] = [
      [102, 466, 830, 1194],
      [15, 400, 770, 1180],
    ];
    const isFeast = (day) => feasts.some((feast) => day >= feast - 1 && day <= feast + 2);
    const { first, data } = byDay(1210, (day) => (fairs.includes(day) ? 2000 : isFeast(day) ? 300 : 1000), {
      weekend: 1,
    });
    const holidays = [
      ...fairs.map((day) => ({ date: dateOf(day), name: "fair" })),
      ...feasts.map((day) => ({ date: dateOf(day), name: "Feast", before: 1, after: 2 })),
    ];
    const expected = (day) => (day === 1194 ? 2000 : isFeast(day) ? 300 : 1000);
    const monitor = restoreMonitor(createMonitor(first(1175), { holidays }).save());
    for (const made of [forecast(first(1175), { holidays, horizon: 25 }), monitor.forecast(25)])
      made.forecast.getRow(0).forEach((value, ahead) => assertNear(value, expected(1175 + ahead), 50));
    data.matrix.set(0, 1194, 1000);
    const { events } = await detect(data, { holidays });
    assert.deepEqual(
      events.map(({ start }) => start),
      [1194],
    );
    assertNear(events[0].net, -1000, 100);
  });

  it("are remembered by a monitor after they have left its window", () => {
    const { data } = byDay(120, (day) => ([30, 114].includes(day) ? 2000 : 1000));
    const holidays = [30, 114].map((day) => ({ date: dateOf(day), name: "fair" }));
    const monitor = createMonitor(firstSteps(data, 28), { holidays, set: { "watch.days": 5 } });
    assertNear(pushAll(monitor, data)[114 - 28].expected[0], 2000, 100);
  });

  it("are like the data's own days of rest, and a working weekend like its working days", () => {
    const { first } = byDay(80, (day) => (day % 7 === 4 || day % 7 === 5 ? 300 : 1000), { weekend: 1 });
    const holidays = [dateOf(71), { date: dateOf(74), working: true }];
    const made = forecast(first(70), { holidays, horizon: 7 }).forecast.getRow(0);
    [1000, 300, 1000, 1000, 1000, 300, 1000].forEach((value, ahead) => assertNear(made[ahead], value, 30));
  });

  it("count in the week that holds them, whether its first day or its last labels it", () => {
    const weeks = [13, 67, 118, 169, 223];
    const holidays = weeks.map((week) => dateOf(7 * week + 4));
    const random = new Random(1, "weeks");
    const matrix = new Matrix([
      range(221).map((week) => (weeks.includes(week) ? 4200 : 7000) + random.normal(50)),
    ]);
    for (const weekday of [0, 6]) {
      const times = range(221).map((week) => Date.UTC(2020, 0, 6 + weekday) + 7 * week * DAY);
      const made = forecast({ matrix, times, period: 52 }, { holidays, horizon: 4 }).forecast.getRow(0);
      made.forEach((value, ahead) => assertNear(value, ahead === 2 ? 4200 : 7000, 200));
    }
  });
});
