import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Dataset, type DatasetName, type LabelledMatrix, loadDataset, readData } from "htrpca";
import { obtain } from "../../src/datasets/cache";
import { CATALOGUE } from "../../src/datasets/catalogue";

export const ROOT = join(__dirname, "..", "..");

/** An optional folder beside the project, with the public data and a NumPy version of the paper's algorithm. */
export const BESIDE = join(ROOT, "..", "shared");

export function useDataBeside(): void {
  if (existsSync(join(BESIDE, "data"))) process.env.HTRPCA_DATA ??= join(BESIDE, "data");
}

/** The data that could not be had, without which a table is not whole. */
export const SKIPPED = new Set<string>();

/** Undefined, with a line that says why, where the data cannot be had. */
async function unlessAbsent<Loaded>(name: string, load: () => Promise<Loaded>): Promise<Loaded | undefined> {
  useDataBeside();
  try {
    return await load();
  } catch (error) {
    if ((error as Error).name !== "InputError") throw error;
    console.log(`Skipped ${name}: ${(error as Error).message}`);
    SKIPPED.add(name);
    return undefined;
  }
}

export const publicData = (name: DatasetName): Promise<Dataset | undefined> =>
  unlessAbsent(name, () => loadDataset(name, { quiet: true }));

/** A file of the catalogue that is no data set of the library's. */
export const publicFile = (name: keyof typeof CATALOGUE.files): Promise<LabelledMatrix | undefined> =>
  unlessAbsent(name, async () => readData(await obtain(CATALOGUE.files[name])));

export const boldIf = (isBold: boolean, text: string): string => (isBold ? `**${text}**` : text);

/** The lines of each table printed so far, by title. */
export const TABLES = new Map<string, string[]>();

/** Starts a Markdown table, and returns the function that prints each row as it is measured. */
export function startTable(title: string, ...header: string[]): (...cells: (string | number)[]) => void {
  const lines: string[] = [];
  TABLES.set(title, lines);
  const print = (...cells: (string | number)[]): void => {
    lines.push(`| ${cells.join(" | ")} |`);
    console.log(lines.at(-1));
  };
  console.log(`\n## ${title}\n`);
  print(...header);
  print(...header.map(() => "---"));
  return print;
}
