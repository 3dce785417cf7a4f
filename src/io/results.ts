// The files that `detect` writes. docs/data-formats.md describes them.
import type { AnomalyEvent } from "../events/events";
import type { Outcome } from "../models/types";
import { countMissing, type Series } from "../series/series";
import type { MatchedNetwork } from "./network/read-network";
import type { ReadOptions } from "./read-options";
import { type FileRecording, sensorName, timeLabel } from "../series/recording";
import { VERSION } from "./version";
import { csvLike } from "./write-csv";
import type { Chunks } from "./write-folder";
import { csvLine } from "./write-table";

/** Rises when a field of run.json, or the layout of a result file, changes its meaning. */
const FORMAT_VERSION = 1;

export const RESULT_NAMES = [
  "low-rank.csv",
  "sparse.csv",
  "score.csv",
  "filled.csv",
  "events.csv",
  "routine.csv",
  "network.csv",
  "report.html",
  "run.json",
] as const;

const EVENT_COLUMNS = "event,start,end,sensors,peak_sensor,peak_time,peak_score,deficit,surplus,kind".split(
  ",",
);

export interface Run {
  readonly recording: FileRecording;
  /** The reading options that were given. */
  readonly readOptions: ReadOptions;
  readonly network?: MatchedNetwork;
  readonly holidays?: readonly string[];
  readonly outcome: Outcome<Series>;
  /** Strongest first. */
  readonly events: AnomalyEvent[];
  readonly threshold: number;
  /** Spent solving, without reading and writing. */
  readonly seconds: number;
}

/** "|" parts the names in a list, so one within a name gets a backslash, as does a backslash that could be taken for that. */
const escapeBars = (name: string): string => name.replace(/\\(?=\\*(\||$))|\|/g, "\\$&");

function* networkLines({ recording, outcome }: Run): Generator<string> {
  const lines = Array.from(outcome.networkScore, (score, step) =>
    csvLine([timeLabel(recording, step), Number.isNaN(score) ? "" : score]),
  );
  yield csvLine(["time", "score"]) + lines.join("");
}

function* eventLines({ recording, events }: Run): Generator<string> {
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

function runRecord(run: Run, respell: (message: string) => string): object {
  const { recording, network, outcome } = run;
  const { series, source, layout, timeLabels, interval } = recording;
  const accounts = [recording, ...(network ? [network] : []), outcome];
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
  };
}

/** The content of each file, run.json last. `respell` words messages for the command line. */
export function resultFiles(
  run: Run,
  respell: (message: string) => string,
  report?: Chunks,
): Record<string, Chunks> {
  const { recording, outcome } = run;
  return {
    "low-rank.csv": csvLike(recording, outcome.lowRank),
    "sparse.csv": csvLike(recording, outcome.sparse),
    "score.csv": csvLike(recording, outcome.score),
    ...(countMissing(recording.series) > 0 && { "filled.csv": csvLike(recording, outcome.filled) }),
    "events.csv": eventLines(run),
    "routine.csv": csvLike(recording, outcome.routine),
    "network.csv": networkLines(run),
    ...(report && { "report.html": report }),
    "run.json": [`${JSON.stringify(runRecord(run, respell), null, 2)}\n`],
  };
}
