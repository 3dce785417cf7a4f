// What a study's data is called in its tables, figures and captions.
import path from "node:path";
import { distinct, groupBy } from "../plan/axes";
import { isDataColumn } from "../plan/columns";
import type { StudyRecord, StudyResult } from "../types";

/** The first of these that tells the files apart: the name, the folder's, both, and the path as typed. */
function fileNamer(files: string[]): (file: string) => string {
  const stem = (file: string): string => path.parse(file).name;
  const folder = (file: string): string => path.basename(path.dirname(file));
  const both = (file: string): string => path.posix.join(folder(file), path.basename(file));
  const tellsApart = (name: typeof stem): boolean =>
    !files.map(name).includes(".") && distinct(files.map(name)).length === files.length;
  return [stem, folder, both].find(tellsApart) ?? String;
}

function sourceNamer({ rows }: StudyResult): (record: StudyRecord) => string {
  const ofFile = fileNamer(
    distinct(rows.flatMap((row) => (row["data.name"] ? [] : (row["data.file"] ?? [])))).map(String),
  );
  return ({ "data.name": name, "data.generator": generator, "data.dataset": dataset, "data.file": file }) =>
    generator ? `synthetic data (${name ?? generator})` : String(name ?? dataset ?? ofFile(String(file)));
}

/** Says what the data is, and that it is synthetic where it is. */
export function describeData(result: StudyResult): string {
  return distinct(result.rows.map(sourceNamer(result))).join(", ");
}

interface DataNames {
  sources: number;
  /** The columns that tell the cases apart: the source's name where there are several, and what varies within one. */
  headings: string[];
  cellsOf(record: StudyRecord): (string | null)[];
  /** The same in one text. */
  nameOf(record: StudyRecord): string;
}

export function dataNames(result: StudyResult): DataNames {
  const sourceOf = sourceNamer(result);
  const sources = groupBy(result.summary, sourceOf);
  const axes = result.axes.filter(
    (column) =>
      isDataColumn(column) &&
      sources.some((same) => same.some((record) => record[column] !== same[0][column])),
  );
  const named = (text: string): string[] => (sources.length > 1 ? [text] : []);
  return {
    sources: sources.length,
    headings: [...named("Data"), ...axes],
    cellsOf: (record) => [
      ...named(sourceOf(record)),
      ...axes.map((column) => (record[column] === null ? null : String(record[column]))),
    ],
    nameOf: (record) =>
      [
        ...named(sourceOf(record)),
        ...axes.flatMap((column) => (record[column] === null ? [] : `${column} ${record[column]}`)),
      ].join(", ") || sourceOf(record),
  };
}
