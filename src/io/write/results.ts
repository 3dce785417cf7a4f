// The files that `detect` writes. docs/data-formats.md describes them.
import type { AnomalyEvent } from "../../events/event";
import type { LabelComparison } from "../../metrics/label-comparison";
import type { Outcome } from "../../models/types";
import { countMissing, type Series } from "../../series/series";
import type { MatchedNetwork } from "../read/network/read-network";
import type { ReadOptions } from "../read/options";
import { type FileRecording, sensorName, timeLabel } from "../../series/recording";
import { VERSION } from "../version";
import { csvLike } from "./csv";
import { effectLines } from "./effects";
import type { Chunks } from "./folder";
import { npyChunks } from "./npy";
import { csvLine, csvTable } from "./table";

/** Rises when a field of run.json, or the layout of a result file, changes its meaning. */
const FORMAT_VERSION = 1;

export const FORMATS = ["csv", "npy"] as const;

const MATRICES = ["low-rank", "sparse", "score", "filled", "routine"];

export const RESULT_NAMES = [
  ...FORMATS.flatMap((format) => MATRICES.map((name) => `${name}.${format}`)),
  ...["events.csv", "network.csv", "effects.csv", "labelled-events.csv", "report.html", "run.json"],
];

const EVENT_COLUMNS = "event,start,end,sensors,peak_sensor,peak_time,peak_score,deficit,surplus,kind".split(
  ",",
);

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
  readonly events: AnomalyEvent[];
  readonly threshold: number;
  /** Spent solving, without reading and writing. */
  readonly seconds: number;
  readonly labels?: LabelComparison & { notes: string[]; warnings: string[] };
}

/** "|" parts the names in a list, so one within a name gets a backslash, as does a backslash that could be taken for that. */
export const escapeBars = (name: string): string => name.replace(/\\(?=\\*(\||$))|\|/g, "\\$&");

function* networkLines({ recording, outcome }: DetectionRun): Generator<string> {
  const lines = Array.from(outcome.networkScore, (score, step) =>
    csvLine([timeLabel(recording, step), Number.isNaN(score) ? "" : score]),
  );
  yield csvLine(["time", "score"]) + lines.join("");
}

function* eventLines({ recording, events }: DetectionRun): Generator<string> {
  const [name, time] = [
    (sensor: number) => sensorName(recording, sensor),
    (step: number) => timeLabel(recording, step),
  ];
  const lines = events.map(
    ({ start, end, sensors, peakSensor, peakStep, peakScore, deficit, surplus, kind }, rank) =>
      csvLine([
        rank + 1,
        time(start),
        time(end),
        sensors.map((sensor) => escapeBars(name(sensor))).join("|"),
        name(peakSensor),
        time(peakStep),
        peakScore,
        deficit,
        surplus,
        kind,
      ]),
  );
  yield csvLine(EVENT_COLUMNS) + lines.join("");
}

/** `events` are the rows of events.csv that meet the label. */
function labelLines({ recording }: DetectionRun, { labelled, matches }: LabelComparison): string {
  const ranks = labelled.map((): number[] => []);
  matches.forEach((places, rank) => places.forEach((place) => ranks[place].push(rank + 1)));
  const rows = labelled.map(({ start, end, sensors, description, delay }, place) => [
    timeLabel(recording, start),
    timeLabel(recording, end),
    sensors.map((sensor) => escapeBars(sensorName(recording, sensor))).join("|"),
    description,
    delay === null ? "no" : "yes",
    delay,
    ranks[place].join("|"),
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
  const matrix = (name: string, series: Series): Record<string, Chunks> => ({
    [`${name}.${format}`]:
      format === "npy" ? npyChunks(series, recording.layout.timeAxis) : csvLike(recording, series),
  });
  return {
    ...matrix("low-rank", outcome.lowRank),
    ...matrix("sparse", outcome.sparse),
    ...matrix("score", outcome.score),
    ...(countMissing(recording.series) > 0 && matrix("filled", outcome.filled)),
    "events.csv": eventLines(run),
    ...matrix("routine", outcome.routine),
    "network.csv": networkLines(run),
    ...(outcome.effects && { "effects.csv": effectLines(recording, outcome.effects) }),
    ...(labels && { "labelled-events.csv": [labelLines(run, labels)] }),
    ...(report && { "report.html": report }),
    "run.json": [`${JSON.stringify(runRecord(run, respell), null, 2)}\n`],
  };
}
