// Where a study's data comes from: a generator, a public data set or a file.
import path from "node:path";
import type { Matrix } from "ml-matrix";
import { requireWhole } from "../../checks";
import { DATASET_NAMES, type DatasetName } from "../../datasets/catalogue";
import { loadDataset } from "../../datasets/load";
import { InputError } from "../../errors";
import { readRecording } from "../../io/read";
import { READ_OPTIONS } from "../../io/read-options";
import { counted } from "../../io/words";
import { quote } from "../../models/options";
import { generateMetro, METRO_DEFAULTS } from "../../synthetic/metro";
import { generatePaper, PAPER_DEFAULTS } from "../../synthetic/paper";
import { toSeries } from "../../series/convert";
import type { Series } from "../../series/series";
import type { Settings } from "./axes";
import { digest } from "./fingerprint";
import type { StudyOptions } from "../types";

export const SOURCE_KINDS = ["generator", "dataset", "file"] as const;

/** Data, and as much of its truth as is known. */
export interface Truth {
  data: Matrix;
  period?: number;
  lowRank?: Matrix;
  sparse?: Matrix;
  labels?: Matrix;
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

/** A generator's settings, or real data by the digest of its numbers. It holds no path, so it can be in a run's key. */
export type Source = { generator: string; options: Settings } | { digest: string; period?: number };

/** The real data of a study, by digest. */
export type Recordings = Map<string, Series>;

export function sourceSettings(kind: (typeof SOURCE_KINDS)[number], name: string): string[] {
  if (kind === "file") return ["period", ...Object.keys(READ_OPTIONS)];
  const known: readonly string[] = kind === "dataset" ? DATASET_NAMES : Object.keys(GENERATORS);
  if (!known.includes(name))
    throw new InputError(`${kind} is ${quote(name)}; choose one of ${known.join(", ")}`);
  return kind === "dataset" ? ["period"] : GENERATORS[name].settings;
}

async function readRealData(
  { dataset, file, ...reading }: Settings,
  folder: string,
  { signal, log }: StudyOptions,
): Promise<{ series: Series; period?: number }> {
  if (dataset !== undefined) {
    const { matrix, period } = await loadDataset(dataset as DatasetName, { signal });
    return { series: toSeries(matrix), period };
  }
  // YAML makes a number of `sheet: 2`, which the readers take as text.
  const options = Object.entries(reading).map(([name, value]) => [
    name,
    name === "missing" ? value : String(value),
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

/** Reads real data once and puts it among `recordings`. Workers and cluster nodes get it from there. */
export async function openSource(
  { generator, ...settings }: Settings,
  folder: string,
  recordings: Recordings,
  options: StudyOptions,
): Promise<Source> {
  if (generator !== undefined) return { generator: String(generator), options: settings };
  const { period: given, ...rest } = settings;
  const found = await readRealData(rest, folder, options);
  const { sensors, steps, values } = found.series;
  if (given !== undefined) requireWhole("period", given as number, 1, steps);
  const source = { digest: digest(`${sensors}x${steps}`, values), period: (given as number) ?? found.period };
  recordings.set(source.digest, { sensors, steps, values });
  return source;
}
