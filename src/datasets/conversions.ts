// From each set's source files, in the catalogue's order, to its tables. The files are pinned, so their layout is known.
import { basename } from "node:path";
import { parse } from "csv-parse/sync";
import type { NumericArray } from "../io/read/formats/axes";
import { readMat, readMatCells } from "../io/read/formats/mat";
import { readNpz } from "../io/read/formats/npy";
import { zipEntries } from "../io/read/formats/zip";
import type { ReadContext } from "../io/read/options";
import { HOUR, MINUTE } from "../series/duration";
import { csvTable, type Field } from "../io/write/table";
import { mean } from "../series/averages";
import { CATALOGUE, type ConvertedName, sourcesOf } from "./catalogue";
import type { Tables } from "./recipe";

type Label = [start: number, end: number, sensor: string, description: string];

const LABEL_HEADINGS = ["start", "end", "sensor", "description"];

const context = (axes?: string): ReadContext => ({
  name: "a pinned file",
  options: { axes },
  notes: [],
  warnings: [],
});
const rowsOf = (file: Buffer): string[][] => parse(file, { relaxColumnCount: true, relaxQuotes: true });
const recordsOf = (file: Buffer, delimiter = ","): Record<string, string>[] =>
  parse(file, { columns: true, delimiter });
const indices = (count: number): number[] => [...Array(count).keys()];

/** On the data's own clock. */
const timeOf = (text: string): number => Date.parse(`${text} UTC`);
const stamp = (time: number): string => new Date(time).toISOString().slice(0, 16);
const floored = (time: number, step: number): number => time - (time % step);

const timeTable = (names: string[], rows: [number, ...Field[]][]): string =>
  csvTable(
    ["time", ...names],
    rows.map(([time, ...values]) => [stamp(time), ...values]),
  );

const labelTable = (labels: Label[]): string =>
  csvTable(
    LABEL_HEADINGS,
    labels
      .toSorted((a, b) => a[0] - b[0])
      .map(([start, end, ...rest]) => [stamp(start), stamp(end), ...rest]),
  );

const listedLabels = (name: ConvertedName): string =>
  csvTable(
    LABEL_HEADINGS,
    CATALOGUE.converted[name].windows!.map(({ start, end, sensor, description }) => [
      start,
      end,
      sensor,
      description,
    ]),
  );

function dodgers([counts, games]: Buffer[]): Tables {
  const sensor = "glendale_ramp";
  const labels = rowsOf(games).map(([date, , clock], game): Label => {
    const end = timeOf(`${date} ${clock}`);
    return [floored(end - 30 * MINUTE, 5 * MINUTE), end + 90 * MINUTE, sensor, `end of game ${game + 1}`];
  });
  return {
    "data.csv": timeTable(
      [sensor],
      rowsOf(counts).map(([time, cars]) => [timeOf(time), cars === "-1" ? null : cars]),
    ),
    "labels.csv": labelTable(labels),
  };
}

/** A set's sensors, where each has a file. */
const fileNames = (name: ConvertedName): string[] =>
  sourcesOf(name).map(({ path }) => basename(path, ".csv"));

/** A label for each run of marked steps. `marks` is by sensor and step. */
function labelledRuns(marks: boolean[][], times: number[], names: string[]): string {
  const runs = marks.flatMap((row, sensor) =>
    Array.from(row.map(Number).join("").matchAll(/1+/g), ({ index, 0: run }) => [
      index,
      index + run.length - 1,
      sensor,
    ]),
  );
  return labelTable(
    runs
      .sort((a, b) => a[0] - b[0] || a[1] - b[1])
      .map(([first, last, sensor], at) => [times[first], times[last], names[sensor], `run ${at + 1}`]),
  );
}

function seattle(files: Buffer[]): Tables {
  const names = fileNames("seattle");
  const detectors = files.map((file) => recordsOf(file));
  const times = detectors[0].map((row) => timeOf(`${row.Date.split("/").reverse().join("/")} ${row.Time}`));
  const marks = detectors.map((rows) => rows.map((row) => Number(row["Anomaly Probability"]) >= 0.5));
  return {
    "data.csv": timeTable(
      names,
      times.map((time, step) => [time, ...detectors.map((rows) => rows[step].Volume)]),
    ),
    "labels.csv": labelledRuns(marks, times, names),
  };
}

const NINE_DIGITS = new Intl.NumberFormat("en", {
  maximumSignificantDigits: 9,
  roundingMode: "halfEven",
  useGrouping: false,
});

/** From the exact decimal value, with a tie going to the even digit, as in C and Python. */
const toNineDigits = (value: number): number =>
  Number(NINE_DIGITS.format(value.toPrecision(100) as `${number}`));

/** Each file is one hourly series in UTC. A time that repeats takes its mean, and is marked if any of its rows is. */
function cloud(name: ConvertedName): (files: Buffer[]) => Tables {
  return (files) => {
    const series = files.map((file) => {
      const byTime = new Map<number, Record<string, string>[]>();
      for (const row of recordsOf(file)) {
        const time = timeOf(row.TimeStamp.replace(/T(.*)Z/, " $1"));
        byTime.set(time, [...(byTime.get(time) ?? []), row]);
      }
      return byTime;
    });
    const times = [...new Set(series.flatMap((byTime) => [...byTime.keys()]))].sort((a, b) => a - b);
    const valueOf = (rows: Record<string, string>[] = []): Field => {
      const values = rows.flatMap(({ Value }) => (Value === "" ? [] : Number(Value)));
      return values.length > 0 ? toNineDigits(mean(values)) : null;
    };
    const marks = series.map((byTime) =>
      times.map((time) => (byTime.get(time) ?? []).some(({ Label }) => Label === "1")),
    );
    return {
      "data.csv": timeTable(
        fileNames(name),
        times.map((time) => [time, ...series.map((byTime) => valueOf(byTime.get(time)))]),
      ),
      "labels.csv": labelledRuns(marks, times, fileNames(name)),
    };
  };
}

function nycTaxi([arrivals, neighbours, regions]: Buffer[]): Tables {
  // The hour runs fastest, and the last of the 53 weeks is padded.
  const counts = readMat(arrivals, context("slot,day,week,sensor")) as NumericArray;
  const ids = readMat(regions, context()) as NumericArray;
  const zones = indices(ids.shape[0]).map((row) => ids.at(row));
  const hours = indices(365 * 24).map((hour): [number, ...number[]] => [
    Date.UTC(2018, 0, 1, hour),
    ...zones.map((_, row) => counts.at(row * 53 * 7 * 24 + hour)),
  ]);
  const near = readMatCells(neighbours, "neighbors");
  // Some neighbours are listed in one direction only.
  const links = zones.flatMap((from, row) =>
    zones
      .filter((to, other) => other > row && (near[row].includes(to) || near[other].includes(from)))
      .map((to) => [`z${from}`, `z${to}`]),
  );
  return {
    "data.csv": timeTable(
      zones.map((zone) => `z${zone}`),
      hours,
    ),
    "labels.csv": listedLabels("nyc-taxi"),
    "edges.csv": csvTable(["from", "to"], links),
  };
}

function terminal5Taxi([pickups, listings]: Buffer[]): Tables {
  const [first, last] = [Date.UTC(2013, 0, 1), Date.UTC(2016, 5, 30, 23, 30)];
  // The column `minute` counts half hours. One with no row is a gap.
  const counts = new Map(
    rowsOf(pickups).map(([date, ...rest]) => [`${date} ${2 * Number(rest[0]) + Number(rest[1])}`, rest[2]]),
  );
  const rows = indices((last - first) / (HOUR / 2) + 1).map((step): [number, Field] => {
    const time = first + (step * HOUR) / 2;
    return [time, counts.get(`${stamp(time).slice(0, 10)} ${step % 48}`)];
  });
  const labels = recordsOf(listings, "\t")
    .filter(({ start_time: start }) => start.slice(11) >= "16:00")
    .filter(({ date }, at, all) => all.findLastIndex((other) => other.date === date) === at)
    .map(({ start_time: start, title }): Label => [
      timeOf(start) + 3 * HOUR,
      timeOf(start) + 5.5 * HOUR,
      "pickups",
      `${title} (listed ${start.slice(11, 16)})`,
    ])
    .filter(([start, end]) => start >= first && end <= last);
  return { "data.csv": timeTable(["pickups"], rows), "labels.csv": labelTable(labels) };
}

/** From a season of Retrosheet's event files. */
function homeGames(season: Buffer, team: string, area: string): Label[] {
  return season
    .toString()
    .split(/^id,/m)
    .slice(1)
    .map((game) => {
      const info = Object.fromEntries(
        Array.from(game.matchAll(/^info,(\w+),(.*)/gm), (match) => match.slice(1)),
      );
      const end =
        timeOf(`${info.date} ${info.starttime.replace(/[AP]M/, " $&")}`) + Number(info.timeofgame) * MINUTE;
      const description = `${team} v ${info.visteam} lets out, attendance ${info.attendance}`;
      return [floored(end - 30 * MINUTE, HOUR), floored(end + HOUR, HOUR), area, description];
    });
}

function chicagoRideshare(files: Buffer[]): Tables {
  const [whiteSox, cubs] = files.slice(12);
  const areas = indices(77);
  const hours = files.slice(0, 12).flatMap((file, month) => {
    const { shape, at } = readNpz(
      zipEntries(file, "a pinned file"),
      context("origin,destination,time"),
    ) as NumericArray;
    const rows = indices(shape[2]).map((hour): [number, ...number[]] => [
      Date.UTC(2019, month, 1, hour),
      ...areas.map(() => 0),
    ]);
    for (let pair = 0; pair < areas.length ** 2; pair++) {
      const column = 1 + Math.floor(pair / areas.length);
      for (let hour = 0; hour < rows.length; hour++) rows[hour][column] += at(pair * rows.length + hour);
    }
    return rows;
  });
  return {
    "data.csv": timeTable(
      areas.map((area) => `a${area + 1}`),
      hours,
    ),
    "labels.csv": labelTable([...homeGames(whiteSox, "White Sox", "a34"), ...homeGames(cubs, "Cubs", "a6")]),
  };
}

function bikes([file]: Buffer[]): Tables {
  const hours = recordsOf(file);
  const table = (names: string[], cells: (row: Record<string, string>) => Field[]): string =>
    timeTable(
      names,
      hours.map((row) => [timeOf(row.dteday) + Number(row.hr) * HOUR, ...cells(row)]),
    );
  // The source divides each measure by its largest value.
  const times = (largest: number, share: string): number => Number((largest * Number(share)).toFixed(1));
  const holidays = new Set(hours.filter(({ holiday }) => holiday === "1").map(({ dteday }) => `${dteday}\n`));
  return {
    "data.csv": table(["casual", "registered"], ({ casual, registered }) => [casual, registered]),
    "weather.csv": table(
      ["temperature", "humidity", "wind", "sky"],
      ({ temp, hum, windspeed, weathersit }) => [
        ...[times(41, temp), times(100, hum), times(67, windspeed)],
        { 1: "clear", 2: "cloudy" }[weathersit] ?? "rain",
      ],
    ),
    "holidays.txt": [...holidays].join(""),
  };
}

export const CONVERSIONS: Record<ConvertedName, (sources: Buffer[]) => Tables> = {
  "nab-taxi": ([table]) => ({ "data.csv": table.toString(), "labels.csv": listedLabels("nab-taxi") }),
  dodgers,
  seattle,
  "nyc-taxi": nycTaxi,
  "terminal5-taxi": terminal5Taxi,
  "chicago-rideshare": chicagoRideshare,
  "cloud-crashes-1": cloud("cloud-crashes-1"),
  "cloud-crashes-2": cloud("cloud-crashes-2"),
  "cloud-purchases": cloud("cloud-purchases"),
  "cloud-latency": cloud("cloud-latency"),
  bikes,
};
