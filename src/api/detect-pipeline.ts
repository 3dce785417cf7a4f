// The pipeline of `detect`: check, read, solve, find events, compare with labels, write. Side files' readers load on first use.
import { existsSync } from "node:fs";
import path from "node:path";
import { refuse } from "../checks";
import { checkChoice } from "../events/false-discoveries";
import { listEvents, thresholdOf } from "../events/list";
import { checkFolder } from "../io/write/check-folder";
import { readSeries } from "../io/read/data-frame";
import { stackRecordings } from "../io/read/measures";
import type { LabelSource } from "../io/read/labels/labels";
import { resolveModel } from "../plugins/load-model";
import type { MatchedNetwork, NetworkFiles } from "../io/read/network/read-network";
import { readRecording } from "../io/read/recording";
import type { ReadOptions } from "../io/read/options";
import { FORMATS, RESULT_NAMES, resultFiles, type DetectionRun } from "../io/write/results";
import { writeFolder } from "../io/write/folder";
import { checkRequest } from "../models/request";
import { asChosen, solve, withFalseDiscoveries } from "../models/solve";
import type { DecomposeOptions, Outcome } from "../models/types";
import { type Holidays, listHolidays } from "../routine/holiday-names";
import { timelineFor } from "../routine/wall-clock";
import type { FileRecording } from "../series/recording";
import { type Series, unstackSeries } from "../series/series";
import { requireLeastMemory } from "../tensor/memory";
import {
  type DetectInput,
  labelEachMeasure,
  readMeasures,
  sourcesOf,
  stackOutcomes,
} from "./detect-measures";

/** Above this, one sweep over the cells can take too long for the solver to hear an abort in time. */
const SLOW_CELLS = 1e6;

export interface DetectOptions extends Omit<DecomposeOptions, "covariates">, NetworkFiles {
  /** Folder for the results. Without it nothing is written. */
  out?: string;
  /** How to read the input's file. */
  read?: ReadOptions;
  /** Dates, a file of them, or a place such as "US-MN". */
  holidays?: Holidays;
  /** A file, or what `decompose` takes. */
  covariates?: string | DecomposeOptions["covariates"];
  labels?: LabelSource;
  /** The tested score that starts an event; 6 by default. */
  threshold?: number;
  /** Whether to write report.html; true by default. */
  report?: boolean;
  /** Of the matrices; csv by default. */
  format?: (typeof FORMATS)[number];
}

/** What a command adds: it speaks as the stages end, and has its own way to be interrupted. */
export interface Host {
  onRead?(recording: FileRecording): void;
  onNetwork?(network: MatchedNetwork): void;
  onAccount?(account: { notes?: string[]; warnings: string[] }): void;
  onSolved?(cells: number): void;
  /** Runs work that does not yield, and leaves nothing to tidy. */
  blocking?<Result>(work: () => Result | Promise<Result>): Promise<Result>;
  /** Words a message for the files. */
  respell?(message: string): string;
}

export async function runDetection(
  input: DetectInput,
  options: DetectOptions,
  host: Host = {},
): Promise<DetectionRun & { files: string[] }> {
  const {
    out,
    read = {},
    stations,
    edges,
    holidays: days,
    covariates: table,
    labels: known,
    ...others
  } = options;
  const { threshold: given, fdr, report = true, format = "csv", ...solving } = others;
  const { blocking = async (work) => work(), respell = String } = host;
  const { signal } = options;

  // Whatever can be refused without the data is refused before a long read.
  const model = await blocking(() => resolveModel(options.model));
  const [{ matrices }] = checkRequest({ ...solving, model });
  checkChoice({ threshold: given, fdr });
  if (!FORMATS.includes(format)) refuse("format", format, `one of ${FORMATS.join(", ")}`);
  if (out !== undefined && typeof out !== "string") refuse("out", out, "a folder");
  const sources = sourcesOf(input);
  const paths = [...sources.map(([, source]) => source), stations, edges, days, table, known].filter(
    (given) => typeof given === "string",
  );
  if (out !== undefined) checkFolder(out, RESULT_NAMES, ...paths);

  const calendar =
    typeof days === "string"
      ? await blocking(() =>
          (require("../io/read/holidays") as typeof import("../io/read/holidays")).loadHolidays(days, read),
        )
      : undefined;
  if (calendar) host.onAccount?.(calendar);
  const covariates =
    typeof table === "string"
      ? await blocking(() =>
          (require("../io/read/covariates") as typeof import("../io/read/covariates")).readCovariates(
            table,
            read,
          ),
        )
      : table;

  const holidays = calendar?.holidays ?? days;
  const clock = { holidays, timeZone: options.timeZone };
  const measures = await readMeasures(sources, read, clock, (file, reading) =>
    blocking(() =>
      readRecording(file, { signal, ...reading }, (sensors, steps) =>
        requireLeastMemory(sensors, steps, matrices),
      ),
    ),
  );
  const recording = stackRecordings(measures);
  // Said before solving: a wrong guess at the layout explains a slow run or a refused tau.
  host.onRead?.(recording);
  const { series, times } = recording;
  // Side files name places, as any one measure does.
  const places = measures[0].recording;

  let network: MatchedNetwork | undefined;
  if ((stations ?? edges) !== undefined) {
    const { loadNetwork } =
      require("../io/read/network/read-network") as typeof import("../io/read/network/read-network");
    network = await blocking(() =>
      loadNetwork(places.series.sensors, places.sensorNames, { stations, edges }),
    );
    host.onNetwork?.(network);
  }
  const links = edges === undefined ? options.links : network?.links;

  const labelled =
    known === undefined
      ? undefined
      : await blocking(() =>
          (require("../io/read/labels/labels") as typeof import("../io/read/labels/labels"))
            .loadLabels(known, places, { ...read, ...clock })
            .then((labels) => labelEachMeasure(labels, measures)),
        );
  if (labelled) host.onAccount?.(labelled);

  const start = performance.now();
  // Runs on noise keep what "auto" chose for the data.
  const settled: DecomposeOptions[] = [];
  const fitEach = async (stacked: Series): Promise<Outcome<Series>> => {
    const outcomes = [];
    const request = { ...solving, model, links, holidays, covariates };
    for (const [at, each] of unstackSeries(stacked, measures.length).entries()) {
      outcomes.push(await solve(each, settled[at] ?? request, { ...measures[at].recording, readSeries }));
      settled[at] ??= asChosen(request, outcomes[at]);
    }
    return stackOutcomes(
      measures.map(({ name }) => name),
      outcomes,
    );
  };
  const fit = (): Promise<Outcome<Series>> =>
    fitEach(series)
      .then((fitted) => withFalseDiscoveries(series, fitted, fitEach, { fdr, links, times }))
      .finally(() => host.onSolved?.(series.values.length));
  // A user's function may never yield, but a program must be stopped and tidied after.
  const mayBlock =
    typeof model === "function" ? !("runsProgram" in model) : series.values.length > SLOW_CELLS;
  const outcome = await (mayBlock ? blocking(fit) : fit());
  const seconds = (performance.now() - start) / 1000;

  const threshold = thresholdOf(outcome, { threshold: given });
  const events = await blocking(() =>
    listEvents(outcome, { threshold, links, times, stations: network?.stations }),
  );
  const labels =
    labelled &&
    (await blocking(() => {
      const { compareWithRule } =
        require("../metrics/label-comparison") as typeof import("../metrics/label-comparison");
      const period = recording.period ?? outcome.routinePeriod ?? outcome.options.tau;
      const data = { series, labels: labelled.events, covers: labelled.covers, period, times };
      const { notes, warnings } = labelled;
      return { ...compareWithRule(data, outcome, events, { threshold, links }), notes, warnings };
    }));

  const run = {
    recording,
    readOptions: read,
    network,
    holidays: listHolidays(
      holidays,
      holidays === undefined ? times : timelineFor(series, recording, clock)?.wall,
    ),
    causes: {
      timeZone: options.timeZone,
      covariates: typeof table === "string" ? path.basename(table) : undefined,
    },
    outcome,
    events,
    threshold,
    seconds,
    labels,
  };
  if (out === undefined) return { ...run, files: [] };
  const page = report
    ? (require("../report/detect-report") as typeof import("../report/detect-report")).reportChunks({
        ...run,
        respell,
      })
    : undefined;
  const files = resultFiles(run, respell, page, format);
  // Only beside a run.json is a file of such a name an earlier result, and not the user's own.
  await writeFolder(out, files, signal, existsSync(path.join(out, "run.json")) ? RESULT_NAMES : []);
  return { ...run, files: Object.keys(files) };
}
