// The public sets that are converted to plain tables once, and then read as a user's files are.
import fs from "node:fs";
import path from "node:path";
import { InputError } from "../errors";
import { readHolidays } from "../io/read/holidays";
import { toLabelledMatrix } from "../io/read/labelled-matrix";
import { loadLabels } from "../io/read/labels/labels";
import { loadNetwork } from "../io/read/network/read-network";
import { readRecording } from "../io/read/recording";
import { counted } from "../words";
import { type FetchOptions, inCache, obtain, placeOf, store } from "./cache";
import { CATALOGUE, type ConvertedName, sourcesOf } from "./catalogue";
import { isIntact } from "./download";
import { type Dataset, TABLES, type Tables } from "./recipe";

const holds = (folder: string, table: keyof Tables): boolean => fs.existsSync(path.join(folder, table));

/** The folder of a set's tables: the user's own, or else ours in the cache, made anew unless they are intact. */
export async function obtainTables(name: ConvertedName, options: FetchOptions): Promise<string> {
  const own = placeOf(name === "bikes" ? name : `labelled/${name}`);
  if (holds(own, "data.csv") && holds(own, name === "bikes" ? "holidays.txt" : "labels.csv")) return own;
  const folder = inCache(`converted/${name}`);
  const stored = TABLES.filter((table) => holds(folder, table)).map((table) =>
    fs.readFileSync(path.join(folder, table)),
  );
  if (isIntact(CATALOGUE.converted[name], Buffer.concat(stored))) return folder;

  const sources: Buffer[] = [];
  for (const file of sourcesOf(name)) sources.push(fs.readFileSync(await obtain(file, options)));
  const { CONVERSIONS } = require("./conversions") as typeof import("./conversions");
  for (const [table, text] of Object.entries(CONVERSIONS[name](sources)))
    store(path.join(folder, table), text);
  return folder;
}

export async function loadConverted(name: ConvertedName, options: FetchOptions): Promise<Dataset> {
  const { credit, sensors } = CATALOGUE.converted[name];
  const folder = await obtainTables(name, options);
  const [table, labels, edges, , days] = TABLES.map((each) =>
    holds(folder, each) ? path.join(folder, each) : undefined,
  );
  const recording = await readRecording(table!, { signal: options.signal });
  const { series, timeLabels, times, interval, period } = recording;
  if (series.sensors !== sensors || !(timeLabels && times && interval && period)) {
    throw new InputError(
      `${table} should have a column of times and ${counted(sensors, "sensor")}; move it away to have ${name} downloaded`,
    );
  }
  const {
    events,
    covers,
    warnings = [],
  } = labels ? await loadLabels({ events: labels, covers: "labelled" }, recording) : {};
  const { links = [] } = edges ? await loadNetwork(recording, { edges }) : {};
  return {
    ...toLabelledMatrix(recording),
    timeLabels: [...timeLabels],
    times: Float64Array.from(times),
    interval,
    period,
    network: { stations: Array(sensors).fill(undefined), links },
    credit,
    events,
    warnings: [...recording.warnings, ...warnings],
    covers,
    holidays: days ? (await readHolidays(days)).holidays.map(({ date }) => date) : undefined,
    folder,
  };
}
