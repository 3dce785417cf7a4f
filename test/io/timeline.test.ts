// The same instants, written with other offsets, zones and spellings in each file, give the same events.
import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { createMonitor, detect, readCovariates, readData } from "../../src";
import { HOUR, rainyWeeks } from "../support/causes";
import { csv, read, saved, transposed } from "../support/data-files";
import { range } from "../support/weeks";

const NAMES = ["North", "South", "East"];
const [STEPS, DROP] = [28 * 24, 23 * 24 + 8];

/** Each zone's first Monday, and its offset in hours. No clocks change in these weeks, so times with no offset lose nothing. */
const PLACES = [
  { timeZone: "America/Chicago", holidays: "US-MN", monday: "2024-07-08", hours: -5 },
  { timeZone: "Europe/Berlin", holidays: "DE-BE", monday: "2024-01-08", hours: 1 },
  { timeZone: "Asia/Kolkata", holidays: "IN", monday: "2024-06-03", hours: 5.5 },
];

const iso = (time) => new Date(time).toISOString().slice(0, 19);
const offsetText = (hours) => (hours < 0 ? "-" : "+") + iso(Math.abs(hours) * HOUR).slice(11, 16);
const withOffset = (instant, hours) => iso(instant + hours * HOUR) + offsetText(hours);

const SPELLINGS = {
  own: withOffset,
  utc: (instant) => `${iso(instant)}Z`,
  far: (instant) => withOffset(instant, 9).replace("T", " "),
  compact: (instant) => withOffset(instant, -3).replace(/:(\d\d)$/, "$1"),
  unix: (instant) => instant / 1000,
  local: (instant, hours) => iso(instant + hours * HOUR).replace("T", " "),
  dotted: (instant, hours) => iso(instant + hours * HOUR).replace(/(\d+)-(\d+)-(\d+)T/, "$3.$2.$1 "),
};

function filesOf({ monday, hours }, spell: (file: string) => (instant: number, hours: number) => unknown) {
  const textsFor = (file) => {
    const spelling = spell(file);
    return range(STEPS).map((step) => spelling(Date.parse(monday) + (step - hours) * HOUR, hours));
  };
  const tableOf = (file, headings, columns) =>
    saved(csv([["time", ...headings], ...transposed([textsFor(file), ...columns])]), `${file}.csv`);
  const { data, rain, scale } = rainyWeeks({ days: 28 });
  scale([1], DROP, 4, 0.1);
  const [rows, labelled] = [data.matrix.to2DArray(), textsFor("labels")];
  return {
    entries: tableOf("entries", NAMES, rows),
    exits: tableOf(
      "exits",
      NAMES,
      rows.map((row) => row.map((count) => 2 * count)),
    ),
    covariates: tableOf("rain", ["rain"], [rain]),
    labels: saved(
      csv([
        ["start", "end", "sensor"],
        [labelled[DROP], labelled[DROP + 3], "South"],
      ]),
    ),
    feed: textsFor("feed"),
    rows,
  };
}

async function outcomeOf({ entries, exits, covariates, labels, feed, rows }, options, read = {}) {
  const found = await detect([entries, exits], { covariates, labels, read, ...options });
  const [history, from] = [await readData(entries, read), DROP - 30];
  const monitor = createMonitor(
    {
      ...history,
      matrix: history.matrix.subMatrix(0, 2, 0, from - 1),
      times: history.times!.slice(0, from),
      timeLabels: history.timeLabels!.slice(0, from),
    },
    { covariates: await readCovariates(covariates, read), ...options },
  );
  const alarms = range(40, from).flatMap(
    (step) =>
      monitor.push(
        rows.map((row) => row[step]),
        String(feed[step]),
      ).events,
  );
  return {
    events: found.events.map(({ start, end, sensors, net }) => [start, end, sensors, Math.round(net)]),
    labels: found.labels!.labelled.map(({ start, end }) => [start, end]),
    alarms: alarms.map(({ step, status, sensors }) => [step, status, sensors]),
  };
}

describe("the times of several files", () => {
  for (const [at, place] of PLACES.entries()) {
    it(`give the same events however they are written, in ${place.timeZone}`, async () => {
      const { timeZone, holidays } = place;
      const expected = await outcomeOf(
        filesOf(place, () => SPELLINGS.local),
        {},
      );
      assert.deepEqual(
        [expected.events.map(([start]) => start), expected.labels, expected.alarms[0]],
        [[DROP], [[DROP, DROP + 3]], [DROP, "opened", [1]]],
      );
      const random = seedrandom(String(at));
      for (const round of range(4)) {
        const chosen = {};
        const spell = (file) => {
          const names = Object.keys(SPELLINGS).filter((name) => file !== "feed" || !/unix|dotted/.test(name));
          return SPELLINGS[(chosen[file] = names[Math.floor(random() * names.length)])];
        };
        const files = filesOf(place, spell);
        const found = await outcomeOf(files, round % 2 ? { holidays } : { timeZone }, {
          writtenIn: timeZone,
        });
        assert.deepEqual(found, expected, JSON.stringify(chosen));
      }
    });
  }

  it("need a zone where one has offsets and another none, and take the one that is given or that the holidays have", async () => {
    const [place] = PLACES;
    const expected = (
      await detect(filesOf(place, () => SPELLINGS.own).entries, {
        covariates: filesOf(place, () => SPELLINGS.own).covariates,
      })
    ).events.map(({ start }) => start);
    for (const inUtc of ["entries", "rain"]) {
      const { entries, covariates } = filesOf(place, (file) =>
        file === inUtc ? SPELLINGS.utc : SPELLINGS.local,
      );
      await assert.rejects(
        detect(entries, { covariates }),
        /give the zone of the times with no offset as `writtenIn`/,
      );
      for (const options of [{ timeZone: place.timeZone }, { holidays: place.holidays }])
        assert.deepEqual(
          (await detect(entries, { covariates, ...options })).events.map(({ start }) => start),
          expected,
        );
    }
  });

  it("may be spans, which stand for their start", async () => {
    for (const span of [
      (from, to) =>
        `${from.replace(/(\d+)-(\d+)-(\d+)T/, "$3.$2.$1 ")} - ${to.replace(/(\d+)-(\d+)-(\d+)T/, "$3.$2.$1 ")}`,
      (from, to) => `${from}/${to}`,
      (from, to) => `${from} (CET) – ${to.slice(11)} (CET)`,
    ]) {
      const times = range(30).map((step) => Date.UTC(2024, 0, 1, step));
      const data = await read(
        csv([["MTU", "load"], ...times.map((time, step) => [span(iso(time), iso(time + HOUR)), step])]),
      );
      assert.deepEqual([...data.times!], times);
    }
  });

  it("may be numbered within each day, where the clocks' change makes one day longer or shorter", async () => {
    for (const [first, counts, hour] of [
      ["2023-10-28", [48, 50, 48, 48], "01:00"],
      ["2024-03-30", [24, 23, 24, 24], "05:00"],
    ] as const) {
      const rows = counts.flatMap((count, day) =>
        range(count, 1).map((slot) => [iso(Date.parse(first) + 24 * day * HOUR).slice(0, 10), slot, slot]),
      );
      const { matrix, period, timeLabels } = await read(
        csv([["Settlement date", "Settlement period", "demand"], ...rows]),
      );
      assert.deepEqual([matrix.getRow(0), period], [rows.map((row) => row[1]), counts[0]]);
      assert.deepEqual(
        [timeLabels![counts[0] + 4].slice(11), timeLabels![counts[0] + counts[1]].slice(11)],
        [hour, "00:00"],
      );
    }
  });
});
