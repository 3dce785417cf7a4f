// Where a study's data comes from: a generator, a public data set or a file.
import path from "node:path";
import type { Matrix } from "ml-matrix";
import { requireWhole } from "../../checks";
import { DATASET_NAMES, type DatasetName } from "../../datasets/catalogue";
import { loadDataset } from "../../datasets/load";
import { InputError } from "../../errors";
import { toRecording } from "../../io/read/data-frame";
import { type LabelSource, loadLabels } from "../../io/read/labels/labels";
import { loadNetwork } from "../../io/read/network/read-network";
import { readRecording } from "../../io/read/recording";
import { READ_OPTIONS, type ReadOptions } from "../../io/read/options";
import { counted } from "../../words";
import type { LabelledEvent } from "../../metrics/label-comparison";
import type { TrueEvent } from "../../metrics/event-metrics";
import { quote } from "../../models/options";
import { generateMetro, METRO_DEFAULTS } from "../../synthetic/metro";
import { generatePaper, PAPER_DEFAULTS } from "../../synthetic/paper";
import type { Link } from "../../series/network";
import type { ClockOptions } from "../../routine/wall-clock";
import type { Recording } from "../../series/recording";
import type { Series } from "../../series/series";
import { labelsTell } from "../../series/timeline";
import { omit, type Settings } from "./axes";
import { digest } from "./fingerprint";
import type { Study, StudyOptions, StudyValue } from "../types";

export const SOURCE_KINDS = ["generator", "dataset", "file"] as const;

/** What is known of data beyond its numbers, and passed on as it is. */
interface About {
  sensorNames?: readonly string[];
  links?: readonly Link[];
  holidays?: readonly string[];
  /** Only where they have offsets from UTC, which give the wall clock. */
  timeLabels?: readonly string[];
  writtenIn?: string;
  /** The rows that the labels cover. */
  covers?: number[];
}

/** Data, and as much of its truth as is known. */
export interface Truth extends About {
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
      const { matrix, network, ...truth } = generateMetro(options);
      return { data: matrix, links: network.links, ...truth };
    },
  },
};

/** A generator's settings, or real data by the digest of its content. It holds no path, so it can be in a run's key. */
export type Source =
  | { generator: string; options: Settings }
  | { digest: string; period?: number; labelled?: true; dated?: true };

/** All but its values go to a cluster as JSON. */
export interface RealData extends Series, About {
  times?: number[];
  labels?: LabelledEvent[];
}

/** The real data of a study, by digest. */
export type Recordings = Map<string, RealData>;

/** A mistake in the file of this setting, and not in the data. */
export class SideFileError extends InputError {
  constructor(
    message: string,
    readonly setting: string,
  ) {
    super(message);
  }
}

const REAL_SETTINGS = ["period", "labels", "covers", "edges", "stations"];

export function sourceSettings(kind: (typeof SOURCE_KINDS)[number], name: string): string[] {
  if (kind === "file") return [...REAL_SETTINGS, ...Object.keys(READ_OPTIONS)];
  const known: readonly string[] = kind === "dataset" ? DATASET_NAMES : Object.keys(GENERATORS);
  if (!known.includes(name))
    throw new InputError(`${kind} is ${quote(name)}; choose one of ${known.join(", ")}`);
  return kind === "dataset" ? REAL_SETTINGS : GENERATORS[name].settings;
}

async function readRealData(
  { dataset, file, ...reading }: Settings,
  folder: string,
  { signal, log }: StudyOptions,
): Promise<Recording & About & { events?: LabelledEvent[] }> {
  if (dataset !== undefined) {
    const loaded = await loadDataset(dataset as DatasetName, { signal });
    const { events, covers, holidays, network } = loaded;
    return { ...toRecording(loaded), events, covers, holidays, links: network.links };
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

async function readBeside<Read extends { notes: string[]; warnings: string[] }>(
  setting: string,
  reading: Promise<Read>,
  { log }: StudyOptions,
): Promise<Read> {
  const read = await reading.catch((error: unknown) => {
    throw error instanceof InputError ? new SideFileError(error.message, setting) : error;
  });
  for (const message of [...read.notes, ...read.warnings]) log?.(message.replaceAll("`", ""));
  return read;
}

/** The labels as `loadLabels` takes them, with a file's path from the study's folder. */
function located(source: LabelSource, folder: string, covers?: StudyValue): LabelSource {
  const given = ("events" in Object(source) ? source : { events: source }) as { events: string };
  const events = typeof given.events === "string" ? path.resolve(folder, given.events) : given.events;
  return { ...given, events, ...(covers !== undefined && { covers: String(covers) }) };
}

/** Reads real data once and puts it among `recordings`. Workers and cluster nodes get it from there. */
export async function openSource(
  { generator, ...named }: Settings,
  { folder = ".", labels: common }: Study,
  recordings: Recordings,
  options: StudyOptions,
  clock: ClockOptions = {},
): Promise<Source> {
  const settings = omit(named, ["name"]);
  if (generator !== undefined) return { generator: String(generator), options: settings };
  const { period: given, labels: own, covers, edges, stations, ...rest } = settings;
  const found = await readRealData(rest, folder, options);
  const { series, sensorNames, times, holidays, events } = found;
  const { sensors, steps, values } = series;
  if (given !== undefined) requireWhole("period", given as number, 1, steps);

  const source = own === undefined ? (common ?? (events && { events, covers: found.covers })) : String(own);
  if (source === undefined && covers !== undefined)
    throw new InputError("`covers` tells of labels; give labels too");
  const reading = { ...(rest as ReadOptions), ...clock, signal: options.signal };
  const labelled =
    source === undefined
      ? undefined
      : await readBeside("labels", loadLabels(located(source, folder, covers), found, reading), options);
  const [edgeFile, stationFile] = [edges, stations].map((file) =>
    file === undefined ? undefined : path.resolve(folder, String(file)),
  );
  const { links } = edgeFile
    ? await readBeside(
        "edges",
        loadNetwork(found, { edges: edgeFile, stations: stationFile }, reading),
        options,
      )
    : found;

  // A description changes no number.
  const labels = labelled?.events.map(({ start, end, sensors }) => ({ start, end, sensors }));
  const known = {
    sensors,
    steps,
    sensorNames,
    holidays,
    labels,
    covers: labelled?.covers,
    times: times && Array.from(times),
    timeLabels: labelsTell(found) ? found.timeLabels : undefined,
    writtenIn: found.writtenIn,
    links: links?.length ? links : undefined,
  };
  const key = digest(JSON.stringify(known), values);
  recordings.set(key, { ...known, values });
  return {
    digest: key,
    period: (given as number) ?? found.period,
    labelled: labels && true,
    dated: times && true,
  };
}
