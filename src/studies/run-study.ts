// A sweep from end to end: plan, find what is stored, run the rest, write the results.
import fs from "node:fs";
import path from "node:path";
import { refuse, requireKnown, requireWhole } from "../checks";
import { groupBy } from "./plan/axes";
import { type Finished, isFinished } from "./run/execute";
import { runLocally } from "./run/local";
import { isStorable, type Plan, planRuns, type PlannedRun } from "./plan/plan";
import { checkOut, publish } from "./results/publish";
import { rehearse } from "./run/rehearse";
import { checkSlurmOptions, runOnSlurm } from "./slurm/run";
import { clearDrafts, Store, writing } from "./run/store";
import { summarise, toRows } from "./results/summary";
import { Tally } from "./run/tally";
import type { Study, StudyOptions, StudyResult } from "./types";

export interface Survey {
  plan: Plan;
  store: Store;
  stored: Map<string, Finished>;
  /** One for each key: rows may share a run. */
  missing: PlannedRun[];
}

function checkOptions(options: StudyOptions): void {
  requireKnown("runStudy", options, [
    "out",
    "cache",
    "jobs",
    "threads",
    "slurm",
    "signal",
    "onProgress",
    "log",
    "print",
  ]);
  for (const name of ["jobs", "threads"] as const)
    if (options[name] !== undefined) requireWhole(name, options[name], 1);
  for (const name of ["out", "cache"] as const) {
    const folder = options[name];
    if (folder !== undefined && (typeof folder !== "string" || folder === ""))
      refuse(name, folder, "a folder");
  }
  if (options.slurm) checkSlurmOptions(options);
}

/** Finds every mistake that can be found without running a model, and what is left to do. Writes nothing. */
export async function surveyStudy(study: Study | string, options: StudyOptions): Promise<Survey> {
  checkOptions(options);
  const { out, cache = out && path.join(out, "runs") } = options;
  const plan = await planRuns(study, options);
  const store = new Store(cache && path.resolve(cache));
  const stored = new Map<string, Finished>();
  const missing: PlannedRun[] = [];
  for (const [run] of groupBy(plan.runs, ({ key }) => key)) {
    const result = store.read(run.key);
    if (result) stored.set(run.key, result);
    else missing.push(run);
  }
  await rehearse(plan, missing, options);
  return { plan, store, stored, missing };
}

/** Runs what is not yet stored of a study, or of the study file at a path. A failed run is a row, not an error. */
export async function runStudy(study: Study | string, options: StudyOptions = {}): Promise<StudyResult> {
  const { plan, store, stored, missing } = await surveyStudy(study, options);
  const { out, slurm, jobs, threads, signal } = options;
  const { folder } = store;
  if (out) checkOut(out, plan);
  if (folder && missing.length > 0) {
    writing(folder, () => {
      fs.mkdirSync(folder, { recursive: true });
      fs.accessSync(folder, fs.constants.W_OK);
      clearDrafts(folder);
    });
  }

  for (const [{ cells }] of groupBy(
    folder ? missing.filter((run) => !isStorable(run)) : [],
    ({ cells }) => cells.label,
  ))
    options.log?.(`${cells.label} is a function with no version, so its runs are not stored`);

  const tally = new Tally(plan.runs, stored, options);
  const surroundings = {
    recordings: plan.recordings,
    store,
    jobs,
    threads,
    signal,
    log: options.log,
    onEnd: tally.end.bind(tally),
  };
  if (missing.length > 0)
    await (slurm ? runOnSlurm(missing, surroundings, options) : runLocally(missing, surroundings));

  const rows = toRows(plan, tally.endings);
  const { title = "Study", description, seeds = [1] } = plan.study;
  const finished = plan.runs.filter(({ key }) => isFinished(tally.endings.get(key))).length;
  const cached = plan.runs.filter(({ key }) => stored.has(key)).length;
  const pending = rows.filter(({ status }) => status === "pending").length;
  const { ranks, rankTests, ...overSeeds } = summarise(plan, rows);
  const result: StudyResult = {
    title,
    description,
    settings: plan.settings,
    metrics: plan.metrics,
    seeds: [...seeds],
    rows,
    ...overSeeds,
    computed: finished - cached,
    cached,
    failed: rows.length - finished - pending,
    pending,
    ranks,
    rankTests,
    chosen: plan.study.metrics && [...plan.study.metrics],
  };
  if (out && !(slurm?.step === "submit" && pending > 0)) await publish(out, result, options);
  return result;
}
