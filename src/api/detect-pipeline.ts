// The pipeline of `detect`: check, read, fit, list the events, compare with labels, write.
import { existsSync } from "node:fs";
import path from "node:path";
import { refuse } from "../checks";
import { checkChoice } from "../events/false-discoveries";
import { listEvents, thresholdOf } from "../events/list";
import { readSeries } from "../io/read/data-frame";
import { checkFolder } from "../io/write/check-folder";
import { writeFolder } from "../io/write/folder";
import { type DetectionRun, FORMATS, RESULT_NAMES, resultFiles } from "../io/write/results";
import { checkRequest } from "../models/request";
import { asChosen, solve, withFalseDiscoveries } from "../models/solve";
import type { DecomposeOptions, Outcome } from "../models/types";
import { resolveModel } from "../plugins/load-model";
import { listHolidays } from "../routine/holiday-names";
import { timelineFor } from "../routine/wall-clock";
import { type Series, unstackSeries } from "../series/series";
import { type Host, type InputOptions, type Inputs, readInputs } from "./detect-inputs";
import { type DetectInput, sourcesOf, stackOutcomes } from "./detect-measures";

/** Above this, one sweep over the cells can take too long for the solver to hear an abort in time. */
const SLOW_CELLS = 1e6;

export interface DetectOptions extends Omit<DecomposeOptions, "covariates">, InputOptions {
  /** Folder for the results. Without it nothing is written. */
  out?: string;
  /** The tested score that starts an event; 6 by default. */
  threshold?: number;
  /** Whether to write report.html; true by default. */
  report?: boolean;
  /** Of the matrices; csv by default. */
  format?: (typeof FORMATS)[number];
}

/** The options that no model is asked about. */
const NOT_FOR_MODEL = [
  "out",
  "read",
  "stations",
  "edges",
  "holidays",
  "covariates",
  "labels",
  "threshold",
  "fdr",
  "report",
  "format",
];

const LIBRARY: Host = { blocking: async (work) => work(), respell: String };

/** Whatever can be refused without the data is refused before a long read. */
function checkOutput(input: DetectInput, options: DetectOptions): void {
  const { out, format = "csv", stations, edges, holidays, covariates, labels } = options;
  checkChoice(options);
  if (!FORMATS.includes(format)) refuse("format", format, `one of ${FORMATS.join(", ")}`);
  if (out !== undefined && typeof out !== "string") refuse("out", out, "a folder");
  const given = [
    ...sourcesOf(input).map(([, source]) => source),
    stations,
    edges,
    holidays,
    covariates,
    labels,
  ];
  if (out !== undefined) checkFolder(out, RESULT_NAMES, ...given.filter((each) => typeof each === "string"));
}

/** Each measure is solved by itself, and the results are stacked. */
function fit(
  { measures, recording }: Inputs,
  request: DecomposeOptions,
  fdr: number | undefined,
  host: Host,
): Promise<Outcome<Series>> {
  const { series, times } = recording;
  const { model, links } = request;
  // Runs on noise keep what "auto" chose for the data.
  const settled: DecomposeOptions[] = [];
  const fitEach = async (stacked: Series): Promise<Outcome<Series>> => {
    const outcomes = [];
    for (const [at, each] of unstackSeries(stacked, measures.length).entries()) {
      outcomes.push(await solve(each, settled[at] ?? request, { ...measures[at].recording, readSeries }));
      settled[at] ??= asChosen(request, outcomes[at]);
    }
    return stackOutcomes(
      measures.map(({ name }) => name),
      outcomes,
    );
  };
  const fitAll = (): Promise<Outcome<Series>> =>
    fitEach(series)
      .then((fitted) => withFalseDiscoveries(series, fitted, fitEach, { fdr, links, times }))
      .finally(() => host.onSolved?.());
  // A user's function may never yield, but a program must be stopped and tidied after.
  const mayBlock =
    typeof model === "function" ? !("runsProgram" in model) : series.values.length > SLOW_CELLS;
  return mayBlock ? host.blocking(fitAll) : fitAll();
}

function compare(
  { recording, outcome, events, threshold }: DetectionRun,
  { labels }: Inputs,
  { links }: DecomposeOptions,
): DetectionRun["labels"] {
  if (!labels) return undefined;
  const { compareWithRule } =
    require("../metrics/label-comparison") as typeof import("../metrics/label-comparison");
  const { series, times, period = outcome.routinePeriod ?? outcome.options.tau } = recording;
  const data = { series, labels: labels.events, covers: labels.covers, period, times };
  return {
    ...compareWithRule(data, outcome, events, { threshold, links }),
    notes: labels.notes,
    warnings: labels.warnings,
  };
}

/** Returns the names of the files. */
async function write(
  run: DetectionRun,
  { out, report = true, format = "csv", signal }: DetectOptions,
  { respell }: Host,
): Promise<string[]> {
  if (out === undefined) return [];
  const page = report
    ? (require("../report/detect-report") as typeof import("../report/detect-report")).reportChunks({
        ...run,
        respell,
      })
    : undefined;
  const files = resultFiles(run, respell, page, format);
  // Only beside a run.json is a file of such a name an earlier result, and not the user's own.
  await writeFolder(out, files, signal, existsSync(path.join(out, "run.json")) ? RESULT_NAMES : []);
  return Object.keys(files);
}

export async function runDetection(
  input: DetectInput,
  options: DetectOptions,
  host = LIBRARY,
): Promise<DetectionRun & { files: string[] }> {
  const { read = {}, edges, timeZone, covariates: table } = options;
  const solving: DecomposeOptions = {
    ...Object.fromEntries(Object.entries(options).filter(([name]) => !NOT_FOR_MODEL.includes(name))),
    model: await host.blocking(() => resolveModel(options.model)),
  };
  const [{ matrices }] = checkRequest(solving);
  checkOutput(input, options);

  const inputs = await readInputs(input, options, matrices, host);
  const { recording, holidays, covariates, network } = inputs;
  const links = edges === undefined ? options.links : network?.links;
  const request = { ...solving, links, holidays, covariates };
  const start = performance.now();
  const outcome = await fit(inputs, request, options.fdr, host);
  const seconds = (performance.now() - start) / 1000;

  const threshold = thresholdOf(outcome, { threshold: options.threshold });
  const run: DetectionRun = {
    recording,
    readOptions: read,
    network,
    holidays: listHolidays(
      holidays,
      holidays === undefined ? undefined : timelineFor(recording.series, recording, request)?.wall,
    ),
    causes: { timeZone, covariates: typeof table === "string" ? path.basename(table) : undefined },
    outcome,
    events: await host.blocking(() =>
      listEvents(outcome, { threshold, links, times: recording.times, stations: network?.stations }),
    ),
    threshold,
    seconds,
  };
  const compared = { ...run, labels: await host.blocking(() => compare(run, inputs, request)) };
  return { ...compared, files: await write(compared, options, host) };
}
