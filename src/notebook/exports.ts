// The files that a notebook's tables and figures become, ready for a manuscript.
import { type Display, joinLines, type Notebook } from "./ipynb";

const EXTENSIONS = { "text/csv": "csv", "text/latex": "tex", "image/svg+xml": "svg" };

/** Gives names that are safe for files and anchors, each once, also where file names ignore case. */
export function nameGiver(taken: string[] = []): (wanted: string) => string {
  const given = new Set(taken);
  return (wanted) => {
    const words = wanted.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? ["unnamed"];
    const stem = [...words.join("-")].slice(0, 60).join("");
    let name = stem;
    for (let copy = 2; given.has(name); copy++) name = `${stem}-${copy}`;
    given.add(name);
    return name;
  };
}

/** For each table and figure, its files' contents by name. */
export function exportedFiles({ cells }: Notebook): Map<Display, Record<string, string>> {
  const giveName = nameGiver();
  const counts = { table: 0, figure: 0 };
  const files = new Map<Display, Record<string, string>>();
  for (const output of cells.flatMap((cell) => cell.outputs ?? [])) {
    if (output.output_type !== "display_data") continue;
    const kind = "text/csv" in output.data ? "table" : "image/svg+xml" in output.data ? "figure" : undefined;
    if (!kind) continue;
    const number = ++counts[kind];
    const name = giveName(String(output.metadata.htrpca?.name ?? `${kind}-${number}`));
    const forms = Object.entries(EXTENSIONS).filter(([type]) => type in output.data);
    files.set(
      output,
      Object.fromEntries(
        forms.map(([type, extension]) => [`${name}.${extension}`, joinLines(output.data[type])]),
      ),
    );
  }
  return files;
}
