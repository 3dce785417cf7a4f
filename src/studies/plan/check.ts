// The checks on a study that need no data.
import type { Study } from "../types";
import { countChoices, itemsOf } from "./axes";
import { withDatesJoined } from "./detection";
import type { Mistakes, Path } from "./mistakes";

const MOST_RUNS = 200_000;

/** What takes more than one section to see. */
function checkWhole(study: Study, mistakes: Mistakes): void {
  const { data, labels, anomalies = {}, gaps = {}, models, seeds = [1] } = study;
  if (labels !== undefined && [data].flat().every(({ generator }) => generator !== undefined))
    mistakes.add(["labels"], "a generator brings its own truth; give labels with a file or a dataset", true);
  const baselines = itemsOf(models, ["models"]).filter(([{ baseline }]) => baseline);
  for (const [, path] of baselines.slice(1))
    mistakes.add([...path, "baseline"], "an earlier model is the baseline; keep one");
  const runs = [data, anomalies, gaps, models]
    .map((sections) =>
      [sections].flat().reduce((sum: number, section) => sum + countChoices(withDatesJoined(section)), 0),
    )
    .reduce((product, count) => product * count, seeds.length);
  if (runs > MOST_RUNS)
    mistakes.add([], `the study has ${runs} runs; split it into studies of at most ${MOST_RUNS}`);
}

/** Throws one InputError that names every mistake found. */
export function checkStudy(study: unknown, mistakes: Mistakes): asserts study is Study {
  // zod takes a tenth of a second to load.
  const { studySchema } = require("./schema") as typeof import("./schema");
  for (const issue of studySchema.safeParse(study).error?.issues ?? [])
    mistakes.add(issue.path as Path, issue.message, issue.code === "custom" && issue.params?.atKey);
  mistakes.throwIfAny();
  checkWhole(study as Study, mistakes);
  mistakes.throwIfAny();
}
