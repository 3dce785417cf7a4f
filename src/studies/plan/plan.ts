// From a study to its runs.
import fs from "node:fs";
import path from "node:path";
import { InputError } from "../../errors";
import type { ClockOptions } from "../../routine/wall-clock";
import { isFile } from "../../plugins/inputs/state";
import { blame, type Choice, choicesOf, groupBy, itemsOf, type Settings } from "./axes";
import type { CaseSpec } from "./cases";
import { checkStudy } from "./check";
import { cellsOf, SECTIONS, settingColumns } from "./columns";
import { type Detection, readDetection, splitDetection, withDatesJoined } from "./detection";
import { canonical, digest, STORE_FORMAT } from "./fingerprint";
import { readStudy } from "./load";
import { metricsOf } from "./metrics";
import { Mistakes, plainMessage } from "./mistakes";
import { openSource, type Recordings, SideFileError, type Source } from "./sources";
import type { Study, StudyOptions } from "../types";
import { listVariants, type Method, type Variant } from "./variants";

/** All that decides a run's numbers, and nothing else. Its digest is the run's key. */
export interface RunSpec extends Method {
  case: CaseSpec;
  detection: Detection;
}

/** A run as it is sent to a worker or a cluster. */
export interface Job extends Pick<Variant, "module" | "command" | "scope" | "threads" | "timeout"> {
  key: string;
  spec: RunSpec;
}

/** Leaves out what a run holds besides, which cannot be sent. */
export function jobOf({ key, spec, module, command, scope, threads, timeout }: Job): Job {
  return { key, spec, module, command, scope, threads, timeout };
}

export interface PlannedRun extends Job, Pick<Variant, "own" | "baseline"> {
  /** The first cells of its row: model, label, settings and seed. */
  cells: Settings;
  choices: DataChoices & { model: Choice };
}

interface DataChoices {
  data: Choice;
  anomalies?: Choice;
  gaps?: Choice;
}

export interface Plan {
  study: Study;
  runs: PlannedRun[];
  /** The columns of settings, in order. */
  settings: string[];
  metrics: string[];
  recordings: Recordings;
  mistakes: Mistakes;
}

/** What a function closes over cannot be seen, so its results are stored only under a version that vouches for it. */
export function isStorable({ own, spec }: Pick<PlannedRun, "own" | "spec">): boolean {
  return own === undefined || spec.code.version !== undefined;
}

function runOf(
  { method, cells, choice, ...rest }: Omit<Variant, "detection">,
  detection: Detection,
  choices: DataChoices,
  source: Source,
  seed: number,
): PlannedRun {
  const spec = {
    case: { source, anomalies: choices.anomalies?.values, gaps: choices.gaps?.values, seed },
    detection,
    ...method,
  };
  const sections = SECTIONS.map((section) => cellsOf(section, choices[section]?.shown));
  return {
    ...rest,
    key: digest(`format ${STORE_FORMAT}`, canonical(spec)),
    spec,
    cells: Object.assign({}, ...sections, cells, { seed }),
    choices: { ...choices, model: choice },
  };
}

/** Rows that could not be told apart would pass for repeats of each other. */
function refuseTwins(choices: Pick<Choice, "path" | "shown">[], mistakes: Mistakes): void {
  for (const [, ...twins] of groupBy(choices, ({ shown }) => canonical(shown)))
    for (const { path } of twins)
      mistakes.add(path, "this repeats the settings of an earlier entry; change or remove one");
}

/** A section that is absent is one choice: to leave the data as it is. */
function sectionChoices(
  study: Study,
  name: (typeof SECTIONS)[number],
  mistakes: Mistakes,
): (Choice | undefined)[] {
  if (study[name] === undefined) return [undefined];
  const choices = itemsOf<object>(study[name], [name]).flatMap(([section, place]) =>
    choicesOf(withDatesJoined(section), place),
  );
  refuseTwins(choices, mistakes);
  return choices;
}

/** The study's file, its batches, and any file that takes what the sweep prints. */
function ownFiles(given: Study | string, { out }: StudyOptions): string[] {
  const files = [typeof given === "string" ? given : [], "/proc/self/fd/1", "/proc/self/fd/2"].flat();
  const real = files.flatMap((file) => (isFile(file) ? fs.realpathSync(file) : []));
  return out === undefined ? real : [...real, path.resolve(out, "slurm")];
}

/** Checks the study, reads its real data, and lists its runs in the order of their rows. */
export async function planRuns(given: Study | string, options: StudyOptions): Promise<Plan> {
  const { study, locate } =
    typeof given === "string" ? readStudy(given) : { study: given, locate: undefined };
  const mistakes = new Mistakes(locate);
  checkStudy(study, mistakes);
  const { seeds = [1] } = study;
  const variants = listVariants(study, ownFiles(given, options), mistakes);
  const entries = variants.map(({ choice, cells }) => ({ path: choice.path, shown: cells }));
  refuseTwins(entries, mistakes);
  const [sources, plantings, hidings] = SECTIONS.map((name) => sectionChoices(study, name, mistakes));

  const reading = { ...options, folder: study.folder ?? ".", mistakes };
  const ofModels = await Promise.all(
    variants.map(({ detection, choice }) => readDetection(detection, choice, reading)),
  );
  const recordings: Recordings = new Map();
  const runs: PlannedRun[] = [];
  for (const data of sources as Choice[]) {
    const [detection, settings] = splitDetection(data.values);
    const ofData = await readDetection(detection, data, reading);
    const clock = { timeZone: ofData.timeZone, holidays: ofData.holidays || undefined } as ClockOptions;
    const source = await openSource(settings, study, recordings, options, clock).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      const place =
        error instanceof SideFileError
          ? (data.places[error.setting] ?? [error.setting])
          : blame(error, data, data.places.file ?? data.places.dataset);
      mistakes.add(place, plainMessage(error));
    });
    if (!source) continue;
    for (const anomalies of plantings)
      for (const gaps of hidings)
        for (const [at, variant] of variants.entries())
          for (const seed of seeds)
            runs.push(
              runOf(variant, { ...ofData, ...ofModels[at] }, { data, anomalies, gaps }, source, seed),
            );
  }
  mistakes.throwIfAny();

  const settings = settingColumns(runs.map(({ cells }) => cells));
  const possible = metricsOf(runs.map(({ spec }) => spec.case));
  for (const [at, name] of (study.metrics ?? []).entries())
    if (name !== "iterations" && !possible.includes(name))
      mistakes.add(
        ["metrics", at],
        `no data of this study has ${name}; choose among ${[...possible, "iterations"].join(", ")}`,
      );
  mistakes.throwIfAny();
  const metrics = study.metrics?.filter((name) => name !== "iterations") ?? possible;
  return { study, runs, settings, metrics, recordings, mistakes };
}
