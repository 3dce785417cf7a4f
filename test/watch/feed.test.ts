import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import seedrandom from "seedrandom";
import { createMonitor, restoreMonitor } from "../../src";
import { csv, read, transposed } from "../support/data-files";
import { sendFeed, watchesOf } from "../support/feeds";
import { CLOSURE, closureAndSurge, firstSteps, FOURTH_WEEK } from "../support/online";
import { range } from "../support/weeks";

const HOUR = 3_600_000;
const NAMES = ["A", "Côte", "road", ..."DEFGH"];
const data = { ...closureAndSurge().data, sensorNames: NAMES };
const STEPS = range(data.times.length - FOURTH_WEEK, FOURTH_WEEK);
const label = (step) => new Date(data.times[0] + step * HOUR).toISOString().slice(0, 16).replace("T", " ");
const rowAt = (step, shift = 0) => [label(step + shift), ...data.matrix.getColumn(step)];
const HEADER = ["time", ...NAMES];
const wide = (steps, shift = 0) => csv([HEADER, ...steps.map((step) => rowAt(step, shift))]);

describe("a live feed", () => {
  let fresh, learnt;
  before(() => {
    fresh = watchesOf(firstSteps(data, FOURTH_WEEK));
    learnt = createMonitor(firstSteps(data, FOURTH_WEEK)).save();
  });
  /** What the library makes of these steps alone. */
  function eventsOf(steps) {
    const monitor = restoreMonitor(learnt);
    return steps.flatMap((step) => monitor.push(data.matrix.getColumn(step), data.times[step]).events);
  }

  it("that is damaged at random raises the alarms of the steps that survive, and names each loss", async () => {
    for (const seed of range(25 * Number(process.env.HTRPCA_FUZZ ?? 1))) {
      const random = seedrandom(`feed ${seed}`);
      const below = (end) => Math.floor(end * random());
      let [order, delimiter, isLong] = [range(8), ",", false];
      const header = () =>
        csv([isLong ? ["time", "stop", "n"] : ["time", ...order.map((at) => NAMES[at] ?? "new")]], delimiter);
      const rows = (step, shift = 0) => {
        const [time, ...values] = rowAt(step, shift);
        const cells = order.map((at) => values[at] ?? 5);
        return csv(
          isLong ? order.map((at, place) => [time, NAMES[at] ?? "new", cells[place]]) : [[time, ...cells]],
          delimiter,
        );
      };
      const rotate = () => {
        order = range(8 + below(2))
          .map((at) => [random(), at])
          .sort(([a], [b]) => a - b)
          .map(([, at]) => at);
        [delimiter, isLong] = [",;\t"[below(3)], random() < 0.3];
        return header();
      };
      // By step: the text that a warning must quote.
      const lost = new Map<number, string>();
      let text = header();
      for (let step = STEPS[0]; step <= STEPS.at(-1)!; step++) {
        const fault = step < STEPS.at(-6)! && step > STEPS[2] ? below(30) : -1;
        if (fault === 0) text += rotate();
        if (fault === 1) text += header();
        if (fault === 2) text += rows(step - 1 - below(30));
        if (fault === 3) text += ["oops, retrying\n", "\n", '"open\n', "\0\0\0\n"][below(4)];
        if (fault === 4) {
          const shift = [12, 72, 24 * 365, -24 * 365][below(4)];
          for (const end = step + 1 + below(2); step < end; step++) {
            text += rows(step, shift);
            lost.set(step, label(step + shift));
          }
        }
        if ((fault === 5 || fault === 6) && !isLong) {
          const row = rows(step);
          // Without its line end, a row may be cut anywhere: the header that follows gives it away.
          text += fault === 5 ? `${row.slice(0, 17 + below(10))}\n` : row.slice(0, -1 - below(20)) + rotate();
          lost.set(step, label(step++));
        }
        text += rows(step);
      }
      const { events, warnings } = await sendFeed(fresh(), text, { size: 1 + below(900) });
      assert.deepEqual(
        events,
        eventsOf(STEPS.filter((step) => !lost.has(step))),
        `seed ${seed}\n${warnings.join("\n")}`,
      );
      assert.ok(events.length > 0);
      for (const time of lost.values())
        assert.ok(
          warnings.some((warning) => warning.includes(time)),
          `seed ${seed}: ${time}`,
        );
    }
  });

  it("undoes a long slip, even after a crash, and closes the alarms that it raised", async () => {
    const [before, slipped, after] = [STEPS.slice(0, 5), STEPS.slice(5, 15), STEPS.slice(15)];
    for (const isKilled of [false, true]) {
      const folder = fresh();
      // Monday's rush, five days on, is unlike a Saturday.
      const first = await sendFeed(folder, wide(before) + wide(slipped, 120), { isKilled });
      const { events, warnings, state } = await sendFeed(folder, wide(after));
      assert.match(warnings.join(), /the jump after 2024-03-25 04:00 was a slip.*10 steps/);
      const open = first.state.alarms.open.map(({ id }) => [id, "slip"]);
      assert.ok(open.length > 0);
      assert.deepEqual(
        events.splice(0, open.length).map(({ event, reason }) => [event, reason]),
        open,
      );
      const { opened } = first.state.alarms;
      assert.deepEqual(
        events,
        eventsOf([...before, ...after]).map((change) => ({ ...change, event: change.event + opened })),
      );
      // The whole file again, slip and all, changes nothing.
      const again = await sendFeed(folder, wide(before) + wide(slipped, 24 * 365) + wide(after));
      assert.deepEqual([again.events, again.state.step], [[], state.step]);
    }
  });

  it("believes an outage, and undoes nothing for one late row from it", async () => {
    const kept = [...STEPS.slice(0, 3), ...STEPS.filter((step) => step >= CLOSURE)];
    const { events, warnings } = await sendFeed(
      fresh(),
      wide([...kept.slice(0, 9), STEPS[9], ...kept.slice(9)]),
    );
    assert.deepEqual(events, eventsOf(kept));
    assert.match(warnings.join(), /jump from 2024-03-25 02:00.*"2024-03-25 09:00" is late/);
  });

  it("tells of a journal that is lost, emptied or damaged, and repeats no alarm", async () => {
    for (const spoil of [
      fs.rmSync,
      fs.truncateSync,
      (file) => fs.writeFileSync(file, fs.readFileSync(file).fill(7, 900, 904)),
    ]) {
      const folder = fresh();
      const first = await sendFeed(folder, wide(STEPS.slice(0, 50)), { isKilled: true });
      spoil(path.join(folder, "journal-1.bin"));
      const { events, warnings } = await sendFeed(folder, wide(STEPS));
      assert.match(warnings[0], /journal-1.bin is (missing|damaged)/);
      assert.deepEqual([...first.events, ...events], eventsOf(STEPS));
    }
  });

  describe("is read as a file of the same bytes is", () => {
    const ROWS = STEPS.slice(0, 50).map((step) => [
      label(step),
      ...data.matrix.getColumn(step).map((value) => 7.25 * value),
    ]);
    const CLEAN = csv([HEADER, ...ROWS]);
    const timed = (headings, cells) =>
      csv([
        [...headings, ...NAMES],
        ...ROWS.map(([time, ...values]) => [...cells(time, ...String(time).split(/\D/)), ...values]),
      ]);
    const spelled = (locale, delimiter) =>
      csv([HEADER, ...ROWS.map((row) => row.map((cell) => `"${cell.toLocaleString(locale)}"`))], delimiter);
    const long = (cells) =>
      ROWS.flatMap(([time, ...values]) => values.map((value, at) => cells(time, NAMES[at], value)));
    const FORMS = {
      "a byte-order mark": `\ufeff${CLEAN}`,
      ...Object.fromEntries(
        ["\r", "\r\n", "\r\r\n"].map((end) => [JSON.stringify(end), CLEAN.replaceAll("\n", end)]),
      ),
      "Excel's separator line": `sep=|\n${CLEAN.replaceAll(",", "|")}`,
      spaces: CLEAN.replaceAll(" ", "T").replaceAll(",", "  "),
      "stray spaces": CLEAN.replaceAll(",", " , "),
      "German numbers": spelled("de-DE", ";"),
      "French numbers": spelled("fr-FR", "\t"),
      "American numbers": spelled("en-US", ","),
      "a separator at each line's end": CLEAN.replaceAll("\n", ",\n"),
      "a title and a footnote": `Flows, March 2024\nExported,2024-04-01\n\n${CLEAN}Source: the operator\n`,
      "groups and units": csv([
        ["", ...NAMES.map(() => "in")],
        HEADER,
        ["", ...NAMES.map(() => "veh/h")],
        ...ROWS,
      ]),
      "gaps in the first row": csv([HEADER, [ROWS[0][0], ...NAMES.map(() => "NA")], ...ROWS.slice(1)]),
      "remarks of two lines": csv([[...HEADER, "remark"], ...ROWS.map((row) => [...row, '"two\nlines"'])]),
      "pandas' index": csv([["", ...HEADER], ...ROWS.map((row, at) => [at, ...row])]),
      "the time last": csv([HEADER, ...ROWS].map((row) => row.toReversed())),
      "day-first dates": timed(["when"], (_, y, m, d, h) => [`${d}/${m}/${y} ${h}:00`]),
      "the year first, in two digits": timed(["time"], (time) => [time.slice(2)]),
      "Unix times": timed(["at"], (time) => [Date.parse(`${time}Z`) / 1000]),
      "a date and a clock": timed(["Time", "Date"], (time) => time.split(" ").reverse()),
      "a date and an hour": timed(["Date", "Hour"], (time, y, m, d, h) => [time.slice(0, 10), +h]),
      "bare digits": timed(["date", "time"], (_, y, m, d, h) => [y.slice(2) + m + d, `${h}00`]),
      "a column for each part": timed(["year", "month", "day", "hour"], (_, ...parts) =>
        parts.slice(0, 4).map(Number),
      ),
      "a time and its date": timed(["date", "timestamp"], (time) => [time.slice(0, 10), time]),
      "long rows": csv([["n", "where", "when"], ...long((...cells) => cells.reverse())]),
      "accents typed apart in some rows": csv([
        ["time", "station", "flow"],
        ...long((...cells) => cells).map((row, at) =>
          at > 100 ? row.with(1, row[1].normalize("NFD")) : row,
        ),
      ]),
      "long rows with no header": csv(long((...cells) => cells)),
    };
    for (const [form, content] of Object.entries(FORMS)) {
      it(`with ${form}`, async () => {
        const { matrix, times, sensorNames } = await read(content);
        const columns = transposed(NAMES.map((name) => matrix.getRow(sensorNames!.indexOf(name))));
        const expected = columns.map((values, step) => [
          times![step] / HOUR,
          values.map((value) => (Number.isNaN(value) ? null : value)),
        ]);
        assert.equal(expected.length, 50);
        assert.deepEqual([...(await sendFeed(fresh(), content, { size: 7 })).steps], expected);
      });
    }
  });

  it("says so where it is not UTF-8", async () => {
    const { warnings } = await sendFeed(fresh(), Buffer.from(csv([["time", ...NAMES]]), "latin1"));
    assert.match(warnings[0], /line 1 is not utf-8 text.*`encoding`/);
  });

  it("takes 1.000 as a file does, and asks for `decimal` where a file would", async () => {
    const text = (cell) => csv([HEADER, rowAt(STEPS[0]), rowAt(STEPS[1]).with(1, cell)], ";");
    const sure = await sendFeed(fresh(), text("1.000"));
    assert.deepEqual([[...sure.steps.values()][1][0], sure.warnings.length], [1000, 1]);
    assert.match((await sendFeed(fresh(), text("1.234"))).warnings.join(), /give `decimal`/);
  });

  it("goes by place where the history has no names, and by order where it has no times", async () => {
    const bare = watchesOf({ matrix: firstSteps(data, FOURTH_WEEK).matrix });
    const rows = STEPS.slice(0, 4).map((step) => data.matrix.getColumn(step));
    for (const text of [
      csv(rows),
      csv([range(8), ...rows]),
      csv([NAMES.with(2, "C"), ...rows]),
      wide(STEPS.slice(0, 4)).replace("road", "C"),
    ])
      assert.deepEqual(
        [...(await sendFeed(bare(), text)).steps],
        rows.map((row, at) => [STEPS[at], row]),
        text,
      );
  });

  it("gives no value to a sensor under a header of strangers", async () => {
    const strangers = csv([["time", ..."stuvwxyz"], ...STEPS.slice(3, 6).map((step) => rowAt(step))]);
    const { steps } = await sendFeed(fresh(), wide(STEPS.slice(0, 3)) + strangers + wide(STEPS.slice(6, 9)));
    assert.deepEqual(
      [...steps.keys()],
      [0, 1, 2, 6, 7, 8].map((at) => data.times[STEPS[at]] / HOUR),
    );
  });
});
