import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Dataset, type DatasetName, InputError, loadDataset } from "htrpca";

export const ROOT = join(__dirname, "..", "..");

/** An optional folder beside the project, with the public data and a NumPy version of the paper's algorithm. */
export const BESIDE = join(ROOT, "..", "shared");

/** Undefined, with a line that says why, where the data cannot be had. */
export async function publicData(name: DatasetName): Promise<Dataset | undefined> {
  if (existsSync(join(BESIDE, "data"))) process.env.HTRPCA_DATA ??= join(BESIDE, "data");
  try {
    return await loadDataset(name, { quiet: true });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.log(`Skipped ${name}: ${error.message}`);
    return undefined;
  }
}

/** Starts a Markdown table, and returns the function that prints each row as it is measured. */
export function startTable(title: string, ...header: string[]): (...cells: (string | number)[]) => void {
  const print = (...cells: (string | number)[]): void => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n## ${title}\n`);
  print(...header);
  print(...header.map(() => "---"));
  return print;
}
