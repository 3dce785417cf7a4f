// The shipped study of the labelled sets, with the user's models added and without what cannot be had here.
import { spawnSync } from "node:child_process";
import path from "node:path";
import type { ConvertedName } from "../datasets/catalogue";
import { obtainTables } from "../datasets/converted";
import { InputError } from "../errors";
import { findModel, modelNames } from "../models/registry";
import { modelInFile, PYTHON } from "../plugins/load-model";
import { distinct } from "./plan/axes";
import { loadStudy } from "./plan/load";
import { plainMessage } from "./plan/mistakes";
import { BENCHMARK_FOLDER } from "./plan/own-code";
import type { Study, StudyData, StudyModel, StudyOptions } from "./types";

/** The Python package that each peer imports, and its first version that will do. */
const PACKAGES: Record<string, [string, string]> = {
  mstl: ["statsmodels", "0.14"],
  "isolation-forest": ["scikit-learn", "0.22"],
};

export const PEERS = Object.keys(PACKAGES);

function entryOf(given: string, all: readonly string[]): StudyModel {
  const file = modelInFile(given);
  if (!file) return { model: findModel(given).name };
  const name = path.basename(given);
  const isTaken =
    modelNames().includes(name) || all.some((other) => other !== given && path.basename(other) === name);
  return { model: isTaken ? given : name, ...file };
}

/** With its package's version, so that an upgrade runs it again. */
function peerHere(entry: StudyModel, { log }: StudyOptions): StudyModel[] {
  const [needed, least] = PACKAGES[String(entry.model)] ?? [];
  if (!needed) return [entry];
  const question = `from importlib.metadata import version; print(version("${needed}"))`;
  const version = spawnSync(PYTHON, ["-c", question], { encoding: "utf8" }).stdout?.trim() ?? "";
  const script = path.join(BENCHMARK_FOLDER, (entry.command as string[]).at(-1)!);
  if (version.localeCompare(least, "en", { numeric: true }) >= 0)
    return [{ ...entry, command: [PYTHON, "-B", script], version }];
  log?.(
    `Left out ${entry.model}: ${PYTHON} lacks ${needed} ${least} or later; install it, or set PYTHON to one that has it`,
  );
  return [];
}

/** `models` are files, or the names of built-in ones. `absent` tells of each set that could not be had. */
export async function benchmarkStudy(
  models: readonly string[],
  { sets, ...options }: StudyOptions & { sets?: readonly string[] },
): Promise<{ study: Study; absent: string[] }> {
  const shipped = loadStudy(path.join(BENCHMARK_FOLDER, "study.yaml"));
  const all = (shipped.data as StudyData).dataset as ConvertedName[];
  const unknown = sets?.find((name) => !all.includes(name as ConvertedName));
  if (unknown !== undefined)
    throw new InputError(
      `the benchmark has no set ${JSON.stringify(unknown)}; choose among ${all.join(", ")}`,
    );
  const ours = shipped.models.map(({ model }) => model);
  const own = distinct(models)
    .filter((given) => !ours.includes(given))
    .map((given) => entryOf(given, models));

  const [dataset, absent]: string[][] = [[], []];
  for (const name of all.filter((each) => sets?.includes(each) ?? true)) {
    try {
      await obtainTables(name, { signal: options.signal });
      dataset.push(name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      absent.push(name);
      options.log?.(`Left out ${name}: ${plainMessage(error)}`);
    }
  }
  if (dataset.length === 0) throw new InputError("no data set could be had, so there is nothing to run");
  const entries = [...own, ...shipped.models.flatMap((entry) => peerHere(entry, options))];
  return { study: { ...shipped, folder: ".", data: { dataset }, models: entries }, absent };
}
