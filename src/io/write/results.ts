// The files that `detect` writes. docs/results.md describes them.
import type { AnomalyEvent, ExplainedEvent } from "../../events/event";
import type { LabelComparison } from "../../metrics/label-comparison";
import type { Outcome } from "../../models/types";
import { countMissing, type Series } from "../../series/series";
import type { MatchedNetwork } from "../read/network/read-network";
import type { ReadOptions } from "../read/options";
import { type FileRecording, measureName, placeName, sensorName, timeLabel } from "../../series/recording";
import { VERSION } from "../version";
import { csvChunks, csvLike } from "./csv";
import { effectLines } from "./effects";
import type { Chunks } from "./folder";
import { npyChunks } from "./npy";
import { csvLine, csvTable, type Field } from "./table";

/** Rises when a field of run.json, or the layout of a result file, changes its meaning. */
const FORMAT_VERSION = 1;

export const FORMATS = ["csv", "npy"] as const;

const MATRICES = ["low-rank", "sparse", "score", "filled", "routine"];

export const RESULT_NAMES = [
  ...FORMATS.flatMap((format) => MATRICES.map((name) => `${name}.${format}`)),
  ...[
    "events.csv",
    "event-sensors.csv",
    "network.csv",
    "effects.csv",
    "labelled-events.csv",
    "report.html",
    "run.json",
  ],
];

export interface DetectionRun {
  readonly recording: FileRecording;
  /** The reading options that were given. */
  readonly readOptions: ReadOptions;
  readonly network?: MatchedNetwork;
  readonly holidays?: readonly string[];
  /** The zone, and the name of the covariates' file. */
  readonly causes?: { timeZone?: string; covariates?: string };
  readonly outcome: Outcome<Series>;
  /** Strongest first. */
  readonly events: ExplainedEvent[];
  readonly threshold: number;
  /** Spent solving, without reading and writing. */
  readonly seconds: number;
  readonly labels?: LabelComparison & { notes: string[]; warnings: string[] };
}

/** "|" parts the names in a list, so one within a name gets a backslash, as does a backslash that could be taken for that. */
export const escapeBars = (name: string): string => name.replace(/\\(?=\\*(\||$))|\|/g, "\\$&");

function* networkLines({ recording, outcome }: DetectionRun): Chunks {
  const { networkScore: values } = outcome;
  const times = recording.timeLabels ?? Array.from(values, (_, step) => String(timeLabel(recording, step)));
  yield csvLine(["time", "score"]);
  yield* csvChunks({ sensors: 1, steps: values.length, values }, "rows", times, outcome.options.threads);
}

/** A table from the value of each column. Its lines come one at a time, as there can be millions. */
function* linesOf<Row>(
  rows: Iterable<Row>,
  columns: [name: string, value: (row: Row) => Field][],
): Generator<string> {
  let chunk = csvLine(columns.map(([name]) => name));
  for (const row of rows) {
    chunk += csvLine(columns.map(([, value]) => value(row)));
    if (chunk.length < 1 << 16) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/** Each place once. */
const placeList = (recording: FileRecording, sensors: readonly number[]): string =>
  [...new Set(sensors.map((sensor) => escapeBars(placeName(recording, sensor))))].join("|");

function eventLines({ recording, events, outcome }: DetectionRun): Generator<string> {
  const { measures } = recording;
  const name = (sensor?: number): Field => (sensor === undefined ? sensor : placeName(recording, sensor));
  const time = (step?: number): Field => (step === undefined ? step : timeLabel(recording, step));
  const ranked = events.map((event, rank) => ({ ...event, rank }));
  type Column = [string, (event: (typeof ranked)[number]) => Field];
  const byMeasure = (measure: string): Column[] => [
    [`net_${measure}`, ({ totals }) => totals![measure].net],
    [`net_${measure}_low`, ({ totals }) => totals![measure].netLow],
    [`net_${measure}_high`, ({ totals }) => totals![measure].netHigh],
  ];
  const columns: Record<string, Column[1]> = {
    event: ({ rank }) => rank + 1,
    start: ({ start }) => time(start),
    end: ({ end }) => time(end),
    sensors: ({ sensors }) => placeList(recording, sensors),
    peak_sensor: ({ peakSensor }) => name(peakSensor),
    peak_time: ({ peakStep }) => time(peakStep),
    peak_score: ({ peakScore }) => peakScore,
    deficit: ({ deficit }) => deficit,
    surplus: ({ surplus }) => surplus,
    kind: ({ kind }) => kind,
    origin: ({ origin }) => name(origin),
    steps_per_link: ({ stepsPerLink }) => stepsPerLink,
    km_per_hour: ({ kmPerHour }) => kmPerHour,
    net: ({ net }) => net,
    net_low: ({ netLow }) => netLow,
    net_high: ({ netHigh }) => netHigh,
    recovered: ({ recovered }) => time(recovered),
    gained: ({ gained }) => gained,
    ...(measures && { measure: ({ measure }) => measure }),
  };
  const last: Record<string, Column[1]> = {
    part_of: ({ partOf }) => (partOf === undefined ? partOf : partOf + 1),
    ...(outcome.falseDiscoveries && { q: ({ q }) => q }),
  };
  return linesOf(ranked, [
    ...Object.entries(columns),
    ...(measures ?? []).flatMap(byMeasure),
    ...Object.entries(last),
  ]);
}

function partLines({ recording, network, events }: DetectionRun): Generator<string> {
  const rows = events.flatMap(({ parts }, rank) => parts.map((part) => ({ rank, ...part })));
  const columns: Record<string, (row: (typeof rows)[number]) => Field> = {
    event: ({ rank }) => rank + 1,
    sensor: ({ sensor }) => placeName(recording, sensor),
    name: ({ sensor }) =>
      network?.stations[sensor % network.stations.length]?.name ?? placeName(recording, sensor),
    onset: ({ onset }) => timeLabel(recording, onset),
    end: ({ end }) => timeLabel(recording, end),
    peak_time: ({ peakStep }) => timeLabel(recording, peakStep),
    peak_score: ({ peakScore }) => peakScore,
    net: ({ net }) => net,
    links_from_origin: ({ links }) => links,
    role: ({ role }) => role,
    ...(recording.measures && { measure: ({ sensor }) => measureName(recording, sensor) }),
  };
  return linesOf(rows, Object.entries(columns));
}

/** `events` are the rows of events.csv that meet a label that was found. */
function labelLines({ recording }: DetectionRun, { labelled, matches }: LabelComparison): string {
  const ranks = labelled.map((): number[] => []);
  matches.forEach((places, rank) => places.forEach((place) => ranks[place].push(rank + 1)));
  const rows = labelled.map(({ start, end, sensors, description, delay }, place) => [
    timeLabel(recording, start),
    timeLabel(recording, end),
    placeList(recording, sensors),
    description,
    delay === null ? "no" : "yes",
    delay,
    delay === null ? "" : ranks[place].join("|"),
  ]);
  return csvTable(["start", "end", "sensors", "description", "found", "delay", "events"], rows);
}

function labelRecord(labels: LabelComparison): object {
  const { labelled, averagePrecision, eventRecall, eventDelay, falseAlarms, falseAlarmsPerDay, bestRule } =
    labels;
  return {
    events: labelled.length,
    averagePrecision,
    eventRecall,
    eventDelay,
    falseAlarms,
    falseAlarmsPerDay,
    bestRule,
  };
}

function runRecord(run: DetectionRun, respell: (message: string) => string): object {
  const { recording, network, labels, outcome } = run;
  const { series, source, layout, timeLabels, interval } = recording;
  const accounts = [recording, network, labels, outcome].flatMap((account) => account ?? []);
  return {
    formatVersion: FORMAT_VERSION,
    version: VERSION,
    input: { ...source, timeAxis: layout.timeAxis, options: run.readOptions },
    model: outcome.options.model,
    options: outcome.options,
    sensors: series.sensors,
    steps: series.steps,
    missing: countMissing(series),
    start: timeLabels?.[0],
    end: timeLabels?.at(-1),
    intervalSeconds: interval && interval / 1000,
    iterations: outcome.iterations,
    status: outcome.status,
    seconds: Number(run.seconds.toFixed(6)),
    threshold: run.threshold,
    events: run.events.length,
    network: network && {
      placed: network.stations.filter(Boolean).length,
      links: network.links.length,
      unplacedSensors: network.unplacedSensors,
      unmatchedStations: network.unmatchedStations,
    },
    notes: accounts.flatMap(({ notes }) => notes.map(respell)),
    warnings: accounts.flatMap(({ warnings }) => warnings.map(respell)),
    holidays: run.holidays,
    labels: labels && labelRecord(labels),
    ...run.causes,
    measures: recording.measures,
    falseDiscoveries: outcome.falseDiscoveries,
    tuning: outcome.tuning,
  };
}

/** What --json prints: the run's record and its events. */
export function jsonResult(
  run: DetectionRun & { files: string[] },
  respell: (message: string) => string,
): object {
  const { recording, events, labels, files } = run;
  const inWords = ({ start, end, sensors }: Pick<AnomalyEvent, "start" | "end" | "sensors">): object => ({
    startTime: timeLabel(recording, start),
    endTime: timeLabel(recording, end),
    sensorNames: sensors.map((sensor) => sensorName(recording, sensor)),
  });
  return {
    ...runRecord(run, respell),
    files,
    rankedEvents: events.map((event) => ({
      ...event,
      ...inWords(event),
      peakTime: timeLabel(recording, event.peakStep),
    })),
    labelledEvents: labels?.labelled.map((label) => ({ ...label, ...inWords(label) })),
  };
}

/** The content of each file, run.json last. `respell` words messages for the command line. */
export function resultFiles(
  run: DetectionRun,
  respell: (message: string) => string,
  report?: Chunks,
  format: (typeof FORMATS)[number] = "csv",
): Record<string, Chunks> {
  const { recording, outcome, labels } = run;
  const asCsv = csvLike(recording, outcome.options.threads);
  const matrix = (name: string, series: Series): Record<string, Chunks> => ({
    [`${name}.${format}`]: format === "npy" ? npyChunks(series, recording.layout.timeAxis) : asCsv(series),
  });
  return {
    ...matrix("low-rank", outcome.lowRank),
    ...matrix("sparse", outcome.sparse),
    ...matrix("score", outcome.score),
    ...(recording.series.values.includes(NaN) && matrix("filled", outcome.filled)),
    "events.csv": eventLines(run),
    ...matrix("routine", outcome.routine),
    "network.csv": networkLines(run),
    ...(outcome.effects && { "effects.csv": effectLines(recording, outcome.effects) }),
    "event-sensors.csv": partLines(run),
    ...(labels && { "labelled-events.csv": [labelLines(run, labels)] }),
    ...(report && { "report.html": report }),
    "run.json": [`${JSON.stringify(runRecord(run, respell), null, 2)}\n`],
  };
}
