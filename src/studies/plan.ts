// From a study to its runs.
import path from "node:path";
import { InputError } from "../errors";
import { systemReason } from "../io/system-error";
import { type Choice, choicesOf, distinct, groupBy, itemsOf, type Settings } from "./axes";
import type { CaseSpec } from "./cases";
import { checkStudy, ENTRY_FIELDS } from "./check";
import { canonical, digest, libraryFingerprint, moduleFingerprint } from "./fingerprint";
import { readStudy } from "./load";
import { METRICS } from "./metrics";
import { Mistakes, type Path, plainMessage } from "./mistakes";
import { openSource, type Recordings, type Source } from "./sources";
import { STORE_FORMAT } from "./store";
import type { OwnModel, Study, StudyModel, StudyOptions } from "./types";

/** All that decides a run's numbers, and nothing else. Its digest is the run's key. */
export interface RunSpec {
  case: CaseSpec;
  model: string;
  options: Settings;
  code: { library: string; own?: string; version?: string | number };
}

/** A run as it is sent to a worker or a cluster. */
export interface Job {
  key: string;
  spec: RunSpec;
  module?: string;
  threads?: number;
}

export interface Run extends Job {
  /** The first cells of its row: model, label, settings and seed. */
  cells: Settings;
  own?: OwnModel;
  baseline: boolean;
  choices: { data: Choice; anomalies?: Choice; gaps?: Choice; model: Choice };
}

export interface Plan {
  study: Study;
  runs: Run[];
  /** The columns of settings, in order. */
  settings: string[];
  metrics: string[];
  recordings: Recordings;
  mistakes: Mistakes;
}

/** The column of a model's own seed, whose values are repeats and not settings to compare. */
export const REPEAT = "model.seed";

/** The parts of a study that shape its data, in the order in which they are applied. */
const SECTIONS = ["data", "anomalies", "gaps"] as const;

const TAKEN_COLUMNS = new Set([
  ...Object.keys(METRICS),
  ..."seed status iterations seconds message metric n failed mean sd ci_low ci_high versus pairs".split(" "),
  ..."difference difference_ci_low difference_ci_high".split(" "),
]);

/** What a function closes over cannot be seen, so its results are stored only under a version that vouches for it. */
export function isStorable({ own, spec }: Pick<Run, "own" | "spec">): boolean {
  return own === undefined || spec.code.version !== undefined;
}

/** Whether a column describes the data, as "gaps.share" does, and not the model. */
export function isDataColumn(name: string): boolean {
  return SECTIONS.some((section) => name.startsWith(`${section}.`));
}

function optionColumn(name: string): string {
  return TAKEN_COLUMNS.has(name) || name.includes(".") ? `model.${name}` : name;
}

/** The place of the first setting that an error names, or else `fallback`. */
export function blame(error: InputError, { places }: Choice, fallback: Path): Path {
  const names = Array.from(error.message.matchAll(/`(\w+)/g), ([, name]) => name);
  return names.map((name) => places[name]).find(Array.isArray) ?? fallback;
}

function renamed(settings: Settings | undefined, rename: (name: string) => string): Settings {
  return Object.fromEntries(Object.entries(settings ?? {}).map(([name, value]) => [rename(name), value]));
}

function sectionChoices(study: Study, name: (typeof SECTIONS)[number]): Choice[] {
  return itemsOf<object>(study[name] ?? [], [name]).flatMap(([section, place]) => choicesOf(section, place));
}

type Variant = Omit<Run, "key" | "spec" | "choices"> & Omit<RunSpec, "case"> & { choice: Choice };

function variantsOf(
  entry: StudyModel,
  place: Path,
  library: string,
  folder: string,
  mistakes: Mistakes,
): Variant[] {
  const { label, baseline = false, run, version } = entry;
  const module = entry.module === undefined ? undefined : path.resolve(folder, entry.module);
  // Closures of one text may differ in all that they capture, and only their labels tell them apart.
  let own = run && digest(String(run), label ?? "");
  try {
    if (module) own = moduleFingerprint(module);
  } catch (error) {
    mistakes.add(
      [...place, "module"],
      `cannot read ${module}: ${systemReason(error)}; give a JavaScript file`,
    );
  }
  const axes = Object.entries(entry).filter(([name]) => !Object.hasOwn(ENTRY_FIELDS, name));
  return choicesOf(Object.fromEntries(axes), place).map((choice) => {
    const { model: name, ...shown } = choice.shown;
    // Threads change no number, but where they are an axis the times are what is asked for.
    const hidden = ["model", ...(Array.isArray(entry.threads) ? [] : ["threads"])];
    const options = Object.fromEntries(
      Object.entries(choice.values).filter(([name]) => !hidden.includes(name)),
    );
    const model = String(name);
    const cells = { model, label: label ?? model, ...renamed(shown, optionColumn) };
    const threads = choice.values.threads as number | undefined;
    return {
      model,
      options,
      code: { library, own, version },
      cells,
      module,
      own: run,
      threads,
      baseline,
      choice,
    };
  });
}

function runOf(variant: Variant, choices: Omit<Run["choices"], "model">, source: Source, seed: number): Run {
  const { model, options, code, choice, ...rest } = variant;
  const spec = {
    case: { source, anomalies: choices.anomalies?.values, gaps: choices.gaps?.values, seed },
    model,
    options,
    code,
  };
  const sections = Object.entries(choices).map(([section, chosen]) =>
    renamed(chosen?.shown, (name) => `${section}.${name}`),
  );
  return {
    ...rest,
    key: digest(`format ${STORE_FORMAT}`, canonical(spec)),
    spec,
    cells: Object.assign({ model, label: rest.cells.label }, ...sections, rest.cells, { seed }),
    choices: { ...choices, model: choice },
  };
}

/** Rows that could not be told apart would pass for repeats of each other. */
function refuseTwins(choices: [Choice, Settings][], mistakes: Mistakes): void {
  for (const [, ...twins] of groupBy(choices, ([, cells]) => canonical(cells)))
    for (const [{ path }] of twins)
      mistakes.add(path, "this repeats the settings of an earlier entry; change or remove one");
}

/** Checks the study, reads its real data, and lists its runs in the order of their rows. */
export async function planRuns(given: Study | string, options: StudyOptions): Promise<Plan> {
  const { study, locate } =
    typeof given === "string" ? readStudy(given) : { study: given, locate: undefined };
  const mistakes = new Mistakes(locate);
  checkStudy(study, mistakes);
  const { folder = ".", seeds = [1] } = study;

  const library = libraryFingerprint();
  const variants = itemsOf(study.models, ["models"]).flatMap(([entry, place]) =>
    variantsOf(entry, place, library, folder, mistakes),
  );
  const sections = SECTIONS.map((name) => sectionChoices(study, name));
  refuseTwins(
    variants.map(({ choice, cells }) => [choice, cells]),
    mistakes,
  );
  for (const choices of sections)
    refuseTwins(
      choices.map((choice) => [choice, choice.shown]),
      mistakes,
    );
  const [plantings, hidings] = sections
    .slice(1)
    .map((choices) => (choices.length > 0 ? choices : [undefined]));

  const recordings: Recordings = new Map();
  const runs: Run[] = [];
  for (const data of sections[0]) {
    const source = await openSource(data.values, folder, recordings, options).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      mistakes.add(blame(error, data, data.places.file ?? data.places.dataset), plainMessage(error));
    });
    if (!source) continue;
    for (const anomalies of plantings)
      for (const gaps of hidings)
        for (const variant of variants)
          for (const seed of seeds) runs.push(runOf(variant, { data, anomalies, gaps }, source, seed));
  }
  mistakes.throwIfAny();

  const columns = distinct(runs.flatMap(({ cells }) => Object.keys(cells)));
  const settings = distinct([
    ...SECTIONS.flatMap((section) => columns.filter((name) => name.startsWith(`${section}.`))),
    ...columns.filter((name) => !["model", "label", "seed", REPEAT].includes(name)),
  ]);
  const metrics = Object.keys(METRICS).filter((name) =>
    runs.some(({ spec }) => METRICS[name].applies(spec.case)),
  );
  return { study, runs, settings, metrics, recordings, mistakes };
}
