import path from "node:path";
import type { Export } from "./exports";
import type { Notebook, Output } from "./ipynb";

/** A notebook that has run. */
export interface Chapter {
  /** The notebook's absolute path. */
  file: string;
  /** Of its anchor, and of the folder with its tables and figures. */
  name: string;
  notebook: Notebook;
  exports?: ReadonlyMap<Output, Export>;
}

const openingOf = ({ notebook }: Chapter): string =>
  notebook.cells.find((cell) => cell.cell_type === "markdown")?.source ?? "";

export function titleOf(chapter: Chapter): string {
  return /^# +(.+)/m.exec(openingOf(chapter))?.[1].trim() ?? path.parse(chapter.file).name;
}

/** In Markdown: the `summary` in the notebook's metadata, or else its first sentence. */
export function summaryOf(chapter: Chapter): string {
  const prose = openingOf(chapter).replace(/^#.*/gm, "").trim();
  return (
    chapter.notebook.metadata?.htrpca?.summary ??
    /^[^]*?([.?!](?=\s+[^a-z\s]|$)|\n\n|$)/.exec(prose)![0].trim()
  );
}
