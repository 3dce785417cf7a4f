import path from "node:path";
import type { Outcome } from "../models/types";
import { countMissing, type Series } from "../tensor/series";
import type { FileRecording } from "./recording";
import { VERSION } from "./version";
import { csvChunks } from "./write-csv";

/** Rises when a field of run.json, or the layout of a result file, changes its meaning. */
const FORMAT_VERSION = 1;

export const RESULT_NAMES = ["low-rank.csv", "sparse.csv", "run.json"] as const;

export interface Run {
  readonly input: string;
  readonly recording: FileRecording;
  readonly outcome: Outcome<Series>;
  /** Spent solving, without reading and writing. */
  readonly seconds: number;
}

/** The text of each result file. */
export function resultFiles(run: Run): Record<(typeof RESULT_NAMES)[number], Iterable<string>> {
  const {
    series,
    source: { sha256 },
    layout: { timeAxis },
    warnings,
  } = run.recording;
  const { lowRank, sparse, options, iterations, status } = run.outcome;
  const record = {
    formatVersion: FORMAT_VERSION,
    version: VERSION,
    input: { name: path.basename(run.input), sha256, timeAxis },
    model: options.model,
    options,
    sensors: series.sensors,
    steps: series.steps,
    missing: countMissing(series),
    iterations,
    status,
    seconds: Number(run.seconds.toFixed(6)),
    warnings: [...warnings, ...run.outcome.warnings],
  };
  return {
    "low-rank.csv": csvChunks(lowRank, timeAxis),
    "sparse.csv": csvChunks(sparse, timeAxis),
    "run.json": [`${JSON.stringify(record, null, 2)}\n`],
  };
}
