// A study's result files.
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { checkFolder } from "../../io/write/check-folder";
import { csvTable } from "../../io/write/table";
import { pageChunks } from "../../report/page";
import { checkManuscript, MANUSCRIPT } from "../../report/latex/manuscript";
import { tableLatex } from "../../report/latex/table";
import { COMPARISON } from "../plan/columns";
import { PRINT_FOLDER, STUDY_FILES } from "./file-names";
import { studyPage } from "./page";
import { DRAWN, printedFiles } from "./print";
import type { Plan } from "../plan/plan";
import { clearDrafts, draftIn, writing } from "../run/store";
import { studyTable } from "./tables";
import type { StudyOptions, StudyRecord, StudyResult } from "../types";

const STANDING = ["metric", "model", "label", "name", "over", "n"];

const LOCK = ".htrpca-lock";
/** The lock is held for some renames, so one that lasts this long is that of a killed sweep. */
const LOCK_MILLISECONDS = 1000;

/** Refuses, before anything runs, a folder that cannot take the results or where they would replace the data. */
export function checkOut(out: string, { study, runs }: Plan): void {
  const files = new Set(runs.map(({ choices }) => String(choices.data.values.file ?? "")));
  for (const file of files) checkFolder(out, STUDY_FILES, path.resolve(study.folder ?? ".", file));
  checkManuscript(path.join(out, PRINT_FOLDER, MANUSCRIPT));
}

function csv(records: readonly StudyRecord[], columns = Object.keys(records[0])): string {
  return csvTable(
    columns,
    records.map((record) => columns.map((column) => record[column])),
  );
}

function contents(
  result: StudyResult,
  printed: string[],
): Record<(typeof STUDY_FILES)[number], Iterable<string | Uint8Array>> {
  const { rows, summary, differences, settings, ranks, rankTests } = result;
  const heading = ["model", "label", ...settings, "metric", ...COMPARISON];
  return {
    "results.csv": [csv(rows)],
    "summary.csv": [csv(summary)],
    "differences.csv": [csv(differences, heading)],
    "table.tex": [tableLatex(studyTable(result), result.title.toLowerCase())],
    "report.html": pageChunks(
      studyPage(result, [...STUDY_FILES, ...printed.map((name) => path.join(PRINT_FOLDER, name))]),
    ),
    "ranks.csv": [
      csv(ranks, [
        ...STANDING,
        "mean_rank",
        "missing",
        "friedman_statistic",
        "friedman_p",
        "critical_difference",
      ]),
    ],
    "rank-tests.csv": [
      csv(rankTests, [...STANDING, "versus", "wins", "ties", "losses", "p_value", "p_holm"]),
    ],
  };
}

/** What an earlier sweep left for print, as its manuscript lists it, so that no old figure stays among the new. */
function earlierPrint(folder: string): string[] {
  const manuscript = path.join(folder, MANUSCRIPT);
  if (!fs.existsSync(manuscript)) return [];
  const included = fs.readFileSync(manuscript, "utf8").matchAll(/\{([\p{L}\p{N}_-]+)\.(pdf|tex)\}/gu);
  const names = [...included].flatMap(([, stem, kind]) => [
    `${stem}.${kind}`,
    stem + (kind === "pdf" ? ".svg" : ".tabular.tex"),
  ]);
  return [...names, MANUSCRIPT, DRAWN].map((name) => path.join(folder, name));
}

/** Keeps two sweeps that end together from leaving some files of each. */
async function takeLock(lock: string): Promise<void> {
  for (const start = performance.now(); performance.now() - start < LOCK_MILLISECONDS; await setTimeout(10))
    if (writing(lock, () => fs.mkdirSync(lock, { recursive: true }))) return;
}

/** Writes all files as drafts first, so that a full disk leaves the earlier results as they were. */
export async function publish(out: string, result: StudyResult, options: StudyOptions): Promise<void> {
  const folder = path.join(out, PRINT_FOLDER);
  const { files: fresh = {}, kept = [] } =
    options.print === false ? {} : await printedFiles(result, folder, options);
  const printed = Object.entries(fresh);
  const all = {
    ...Object.fromEntries(printed.map(([name, content]) => [path.join(PRINT_FOLDER, name), [content]])),
    ...contents(result, [...Object.keys(fresh), ...kept].sort()),
  };
  const files = Object.entries(all).map(([name, chunks]) => ({
    name,
    chunks,
    draft: draftIn(out),
  }));
  const lock = path.resolve(out, LOCK);
  try {
    writing(out, () => {
      fs.mkdirSync(printed.length > 0 ? folder : out, { recursive: true });
      clearDrafts(out);
      for (const { chunks, draft } of files) for (const chunk of chunks) fs.appendFileSync(draft, chunk);
    });
    await takeLock(lock);
    try {
      writing(out, () => {
        for (const file of earlierPrint(folder))
          if (!kept.includes(path.basename(file))) fs.rmSync(file, { force: true });
        for (const { name, draft } of files) fs.renameSync(draft, path.join(out, name));
      });
    } finally {
      fs.rmSync(lock, { recursive: true, force: true });
    }
  } finally {
    for (const { draft } of files) fs.rmSync(draft, { force: true });
  }
}
