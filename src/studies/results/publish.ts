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
import { writing } from "../run/store";
import { studyTable } from "./tables";
import type { StudyOptions, StudyRecord, StudyResult } from "../types";
import { writeFolder } from "../../io/write/folder";

const STANDING = ["metric", "model", "label", "name", "over", "n"];
const RANKING = ["mean_rank", "missing", "friedman_statistic", "friedman_p", "critical_difference"];
const TESTING = ["versus", "wins", "ties", "losses", "p_value", "p_holm"];

const inPrint = (name: string): string => path.join(PRINT_FOLDER, name);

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
    "report.html": pageChunks(studyPage(result, [...STUDY_FILES, ...printed.map(inPrint)])),
    "ranks.csv": [csv(ranks, [...STANDING, ...RANKING])],
    "rank-tests.csv": [csv(rankTests, [...STANDING, ...TESTING])],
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
  return [...names, MANUSCRIPT, DRAWN];
}

/** Keeps two sweeps that end together from leaving some files of each. One that waits this long finds the lock of a killed sweep. */
async function takeLock(lock: string, milliseconds = 5000): Promise<void> {
  for (const start = performance.now(); performance.now() - start < milliseconds; await setTimeout(10))
    if (writing(lock, () => fs.mkdirSync(lock, { recursive: true }))) return;
}

export async function publish(out: string, result: StudyResult, options: StudyOptions): Promise<void> {
  const folder = path.join(out, PRINT_FOLDER);
  const { files = {}, kept = [] } =
    options.print === false ? {} : await printedFiles(result, folder, options);
  const printed = Object.entries(files).map(([name, content]) => [inPrint(name), [content]]);
  const all = {
    ...Object.fromEntries(printed),
    ...contents(result, [...Object.keys(files), ...kept].sort()),
  };
  const lock = path.resolve(out, ".htrpca-lock");
  await takeLock(lock);
  try {
    const stale = earlierPrint(folder).filter((name) => !kept.includes(name));
    await writeFolder(out, all, undefined, stale.map(inPrint));
  } finally {
    fs.rmSync(lock, { recursive: true, force: true });
  }
}
