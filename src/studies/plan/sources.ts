// Where a study's data comes from: a generator, a public data set or a file.
import path from "node:path";
import type { Matrix } from "ml-matrix";
import { requireWhole } from "../../checks";
import { DATASET_NAMES, type DatasetName } from "../../datasets/catalogue";
import { loadDataset } from "../../datasets/load";
import { InputError } from "../../errors";
import { toRecording } from "../../io/read/data-frame";
import { type LabelSource, loadLabels } from "../../io/read/labels/labels";
import { readRecording } from "../../io/read/recording";
import { READ_OPTIONS, type ReadOptions } from "../../io/read/options";
import { counted } from "../../io/words";
import type { LabelledEvent } from "../../metrics/label-comparison";
import type { TrueEvent } from "../../metrics/event-metrics";
import { quote } from "../../models/options";
import { generateMetro, METRO_DEFAULTS } from "../../synthetic/metro";
import { generatePaper, PAPER_DEFAULTS } from "../../synthetic/paper";
import type { Recording } from "../../series/recording";
import type { Series } from "../../series/series";
import type { Settings } from "./axes";
import { digest } from "./fingerprint";
import type { Study, StudyOptions } from "../types";

export const SOURCE_KINDS = ["generator", "dataset", "file"] as const;

/** Data, and as much of its truth as is known. */
export interface Truth {
  data: Matrix;
  period?: number;
  lowRank?: Matrix;
  sparse?: Matrix;
  labels?: Matrix;
  times?: ArrayLike<number>;
  /** Those that a user labelled, and any planted beside them. */
  labelled?: TrueEvent[];
}

interface Generator {
  settings: string[];
  /** Whether the data stands for flows, with a clock that gives its period. */
  flows: boolean;
  generate(options: { seed: number }): Truth;
}

const withoutSeed = (defaults: object): string[] => Object.keys(defaults).filter((name) => name !== "seed");

export const GENERATORS: Record<string, Generator> = {
  paper: {
    settings: withoutSeed(PAPER_DEFAULTS),
    flows: false,
    generate: generatePaper,
  },
  metro: {
    settings: withoutSeed(METRO_DEFAULTS),
    flows: true,
    generate(options) {
      const { matrix, ...truth } = generateMetro(options);
      return { data: matrix, ...truth };
    },
  },
};

/** A generator's settings, or real data by the digest of its content. It holds no path, so it can be in a run's key. */
export type Source =
  | { generator: string; options: Settings }
  | { digest: string; period?: number; labelled?: true; dated?: true };

/** All but its values go to a cluster as JSON. */
export interface RealData extends Series {
  times?: number[];
  labels?: LabelledEvent[];
}

/** The real data of a study, by digest. */
export type Recordings = Map<string, RealData>;

/** A mistake in the labels, and not in the data. */
export class LabelsError extends InputError {}

export function sourceSettings(kind: (typeof SOURCE_KINDS)[number], name: string): string[] {
  if (kind === "file") return ["period", "labels", ...Object.keys(READ_OPTIONS)];
  const known: readonly string[] = kind === "dataset" ? DATASET_NAMES : Object.keys(GENERATORS);
  if (!known.includes(name))
    throw new InputError(`${kind} is ${quote(name)}; choose one of ${known.join(", ")}`);
  return kind === "dataset" ? ["period", "labels"] : GENERATORS[name].settings;
}

async function readRealData(
  { dataset, file, ...reading }: Settings,
  folder: string,
  { signal, log }: StudyOptions,
): Promise<Recording & { events?: LabelledEvent[] }> {
  if (dataset !== undefined) {
    const loaded = await loadDataset(dataset as DatasetName, { signal });
    return { ...toRecording(loaded), events: loaded.events };
  }
  // YAML makes a number of `sheet: 2`, which the readers take as text.
  const options = Object.entries(reading).map(([name, value]) => [
    name,
    READ_OPTIONS[name as keyof typeof READ_OPTIONS]?.accepts ? value : String(value),
  ]);
  const recording = await readRecording(path.resolve(folder, String(file)), {
    ...Object.fromEntries(options),
    signal,
  });
  const { sensors, steps } = recording.series;
  const told = [`read as ${counted(sensors, "sensor")} x ${counted(steps, "step")}`, ...recording.warnings];
  for (const message of told) log?.(`${file}: ${message.replaceAll("`", "")}`);
  return recording;
}

async function readLabels(
  source: LabelSource,
  folder: string,
  data: Recording,
  dates: ReadOptions["dates"],
  { signal, log }: StudyOptions,
): Promise<LabelledEvent[]> {
  const located = typeof source === "string" ? path.resolve(folder, source) : source;
  const { events, notes, warnings } = await loadLabels(located, data, { dates, signal }).catch(
    (error: unknown) => {
      throw error instanceof InputError ? new LabelsError(error.message) : error;
    },
  );
  for (const message of [...notes, ...warnings]) log?.(message.replaceAll("`", ""));
  // A description changes no number.
  return events.map(({ start, end, sensors }) => ({ start, end, sensors }));
}

/** Reads real data once and puts it among `recordings`. Workers and cluster nodes get it from there. */
export async function openSource(
  { generator, ...settings }: Settings,
  { folder = ".", labels: common }: Study,
  recordings: Recordings,
  options: StudyOptions,
): Promise<Source> {
  if (generator !== undefined) return { generator: String(generator), options: settings };
  const { period: given, labels: own, ...rest } = settings;
  const found = await readRealData(rest, folder, options);
  const { sensors, steps, values } = found.series;
  if (given !== undefined) requireWhole("period", given as number, 1, steps);
  const named = own === undefined ? (common ?? found.events) : String(own);
  const dates = rest.dates as ReadOptions["dates"];
  const labels = named === undefined ? undefined : await readLabels(named, folder, found, dates, options);
  const known = { sensors, steps, times: found.times && Array.from(found.times), labels };
  const key = digest(JSON.stringify(known), values);
  recordings.set(key, { ...known, values });
  return {
    digest: key,
    period: (given as number) ?? found.period,
    labelled: labels && true,
    dated: found.times && true,
  };
}
