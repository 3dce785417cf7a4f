// A study's result files.
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { checkFolder } from "../../io/check-folder";
import { csvTable } from "../../io/write-table";
import { pageChunks } from "../../report/page";
import { tableLatex } from "../../report/table";
import { COMPARISON } from "../plan/columns";
import { studyPage } from "./page";
import type { Plan } from "../plan/plan";
import { clearDrafts, draftIn, writing } from "../run/store";
import { studyTable } from "./tables";
import type { StudyRecord, StudyResult } from "../types";

export const STUDY_FILES = [
  "results.csv",
  "summary.csv",
  "differences.csv",
  "table.tex",
  "report.html",
] as const;

const LOCK = ".htrpca-lock";
/** The lock is held for five renames, so one that lasts this long is that of a killed sweep. */
const LOCK_MILLISECONDS = 1000;

/** Refuses, before anything runs, a folder that cannot take the results or where they would replace the data. */
export function checkOut(out: string, { study, runs }: Plan): void {
  const files = new Set(runs.map(({ choices }) => String(choices.data.values.file ?? "")));
  for (const file of files) checkFolder(out, STUDY_FILES, path.resolve(study.folder ?? ".", file));
}

function csv(records: readonly StudyRecord[], columns = Object.keys(records[0])): string {
  return csvTable(
    columns,
    records.map((record) => columns.map((column) => record[column])),
  );
}

function contents(result: StudyResult): Record<(typeof STUDY_FILES)[number], Iterable<string | Uint8Array>> {
  const { rows, summary, differences, settings } = result;
  const heading = ["model", "label", ...settings, "metric", ...COMPARISON];
  return {
    "results.csv": [csv(rows)],
    "summary.csv": [csv(summary)],
    "differences.csv": [csv(differences, heading)],
    "table.tex": [tableLatex(studyTable(result))],
    "report.html": pageChunks(studyPage(result)),
  };
}

/** Keeps two sweeps that end together from leaving some files of each. */
async function takeLock(lock: string): Promise<void> {
  for (const start = performance.now(); performance.now() - start < LOCK_MILLISECONDS; await setTimeout(10))
    if (writing(lock, () => fs.mkdirSync(lock, { recursive: true }))) return;
}

/** Writes all files as drafts first, so that a full disk leaves the earlier results as they were. */
export async function publish(out: string, result: StudyResult): Promise<void> {
  const files = Object.entries(contents(result)).map(([name, chunks]) => ({
    name,
    chunks,
    draft: draftIn(out),
  }));
  const lock = path.resolve(out, LOCK);
  try {
    writing(out, () => {
      fs.mkdirSync(out, { recursive: true });
      clearDrafts(out);
      for (const { chunks, draft } of files) for (const chunk of chunks) fs.appendFileSync(draft, chunk);
    });
    await takeLock(lock);
    try {
      writing(out, () => files.forEach(({ name, draft }) => fs.renameSync(draft, path.join(out, name))));
    } finally {
      fs.rmSync(lock, { recursive: true, force: true });
    }
  } finally {
    for (const { draft } of files) fs.rmSync(draft, { force: true });
  }
}
