import path from "node:path";
import type { Export } from "./exports";
import type { Notebook, Output } from "./ipynb";

/** A notebook as a part of a page. */
export interface Chapter {
  /** The notebook's absolute path. */
  file: string;
  /** Of its anchor, and of the folder with its tables and figures. */
  name: string;
  notebook: Notebook;
  exports?: ReadonlyMap<Output, Export>;
  /** Set until it has run. Its outputs are then those of its file, and are not shown. */
  unfinished?: "running" | "stopped";
}

/** The id of a table or figure in the page. Other outputs are found by their chapter's. */
export function anchorOf({ name, exports }: Chapter, output: Output): string {
  const own = exports?.get(output)?.name;
  return own === undefined ? name : `${name}:${own}`;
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
