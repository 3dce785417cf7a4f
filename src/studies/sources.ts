// Where a study's data comes from: a generator, a public data set or a file.
import path from "node:path";
import type { Matrix } from "ml-matrix";
import { requireWhole } from "../analysis/checks";
import { InputError } from "../errors";
import { readRecording } from "../io/read";
import { quote } from "../models/options";
import { generatePaper, PAPER_DEFAULTS } from "../synthetic/paper";
import type { Series } from "../tensor/series";
import type { Settings } from "./axes";
import { digest } from "./fingerprint";
import type { StudyOptions } from "./types";

export const SOURCE_KINDS = ["generator", "file"] as const;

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

export const GENERATORS: Record<string, Generator> = {
  paper: {
    settings: Object.keys(PAPER_DEFAULTS).filter((name) => name !== "seed"),
    flows: false,
    generate: generatePaper,
  },
};

/** A generator's settings, or real data by the digest of its numbers. It holds no path, so it can be in a run's key. */
export type Source = { generator: string; options: Settings } | { digest: string; period?: number };

/** The real data of a study, by digest. */
export type Recordings = Map<string, Series>;

export function sourceSettings(kind: (typeof SOURCE_KINDS)[number], name: string): string[] {
  if (kind === "file") return ["period", "timeAxis"];
  const known: readonly string[] = Object.keys(GENERATORS);
  if (!known.includes(name))
    throw new InputError(`${kind} is ${quote(name)}; choose one of ${known.join(", ")}`);
  return GENERATORS[name].settings;
}

/** Reads real data once and puts it among `recordings`. Workers and cluster nodes get it from there. */
export async function openSource(
  { generator, ...settings }: Settings,
  folder: string,
  recordings: Recordings,
  { signal, log = () => {} }: StudyOptions,
): Promise<Source> {
  if (generator !== undefined) return { generator: String(generator), options: settings };
  const { file, period: given, ...options } = settings;
  const found = await readRecording(path.resolve(folder, String(file)), { ...options, signal });
  for (const warning of found.warnings) log(`${file}: ${warning.replaceAll("`", "")}`);
  const { sensors, steps, values } = found.series;
  if (given !== undefined) requireWhole("period", given as number, 1, steps);
  const source = { digest: digest(`${sensors}x${steps}`, values), period: (given as number) ?? found.period };
  recordings.set(source.digest, { sensors, steps, values });
  return source;
}
