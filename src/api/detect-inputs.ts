// What `detect` reads: the data's measures, and the files beside them. Their readers are loaded on first use.
import type { LabelSource, ReadLabels } from "../io/read/labels/labels";
import { type Measure, stackRecordings } from "../io/read/measures";
import type { MatchedNetwork, NetworkFiles } from "../io/read/network/read-network";
import type { ReadOptions } from "../io/read/options";
import { readRecording } from "../io/read/recording";
import type { Holidays } from "../routine/holiday-names";
import type { Covariates } from "../routine/terms/covariates";
import type { FileRecording } from "../series/recording";
import { requireLeastMemory } from "../tensor/memory";
import { type DetectInput, labelEachMeasure, readMeasures, sourcesOf } from "./detect-measures";

export interface InputOptions extends NetworkFiles {
  /** How to read the input's file. */
  read?: ReadOptions;
  /** Dates, a file of them, or a place such as "US-MN". */
  holidays?: Holidays;
  timeZone?: string;
  /** A file, or what `decompose` takes. */
  covariates?: string | Covariates;
  labels?: LabelSource;
  signal?: AbortSignal;
}

/** What a command adds: it speaks as the stages end, and has its own way to be interrupted. */
export interface Host {
  onRead?(recording: FileRecording): void;
  onNetwork?(network: MatchedNetwork): void;
  onAccount?(account: { notes?: string[]; warnings: string[] }): void;
  onSolved?(): void;
  /** Runs work that does not yield, and leaves nothing to tidy. */
  blocking<Result>(work: () => Result | Promise<Result>): Promise<Result>;
  /** Words a message for the files. */
  respell(message: string): string;
}

export interface Inputs {
  measures: Measure[];
  /** The rows of each measure in turn. */
  recording: FileRecording;
  holidays?: Holidays;
  covariates?: Covariates;
  network?: MatchedNetwork;
  labels?: ReadLabels;
}

const readers = {
  holidays: (): typeof import("../io/read/holidays") => require("../io/read/holidays"),
  covariates: (): typeof import("../io/read/covariates") => require("../io/read/covariates"),
  network: (): typeof import("../io/read/network/read-network") => require("../io/read/network/read-network"),
  labels: (): typeof import("../io/read/labels/labels") => require("../io/read/labels/labels"),
};

/** `matrices` is how many copies of the data the model holds, so that a file which is too large is refused early. */
export async function readInputs(
  input: DetectInput,
  options: InputOptions,
  matrices: number | undefined,
  host: Host,
): Promise<Inputs> {
  const { read = {}, stations, edges, timeZone, signal } = options;
  const { blocking } = host;
  let { holidays, covariates } = options;
  if (typeof holidays === "string") {
    const calendar = await blocking(() => readers.holidays().loadHolidays(String(holidays), read));
    host.onAccount?.(calendar);
    holidays = calendar.holidays;
  }
  if (typeof covariates === "string")
    covariates = await blocking(() => readers.covariates().readCovariates(String(covariates), read));

  const checkShape = (sensors: number, steps: number): void => requireLeastMemory(sensors, steps, matrices);
  const measures = await readMeasures(sourcesOf(input), read, { holidays, timeZone }, (file, reading) =>
    blocking(() => readRecording(file, { signal, ...reading }, checkShape)),
  );
  const inputs: Inputs = { measures, recording: stackRecordings(measures), holidays, covariates };
  // Said before solving: a wrong guess at the layout explains a slow run or a refused tau.
  host.onRead?.(inputs.recording);

  // Side files name places, as any one measure does.
  const places = measures[0].recording;
  if ((stations ?? edges) !== undefined) {
    inputs.network = await blocking(() => readers.network().loadNetwork(places, { stations, edges }, read));
    host.onNetwork?.(inputs.network);
  }
  if (options.labels !== undefined) {
    const labels = await blocking(() =>
      readers.labels().loadLabels(options.labels!, places, { ...read, holidays, timeZone }),
    );
    inputs.labels = labelEachMeasure(labels, measures);
    host.onAccount?.(inputs.labels);
  }
  return inputs;
}
