// What a notebook's cells call to display their results.
import { randomUUID } from "node:crypto";
import { Matrix } from "ml-matrix";
import { requireKnown } from "../checks";
import { InputError } from "../errors";
import { printWidth } from "../figures/print/pdf";
import type { Figure } from "../figures/theme";
import { escapeHtml } from "../report/page-text";
import { prepareTable, type TableOptions, type Tabular } from "../report/table-frame";
import { figureBundle, tableBundle, undrawnBundle } from "./bundles";
import { type Claim, claimsTable } from "./claims";
import { isUnattended, publish } from "./publish";

const PROGRESS_MILLISECONDS = 500;

export interface ShowOptions extends TableOptions {
  /** Names the files that the report writes. */
  name?: string;
  /** Of a figure's PDF, in millimetres. */
  width?: number;
  /** A heading under which the page also shows this at its top. For a string, it shows the heading alone. */
  featured?: string;
}

function showFigure(figure: Figure, { name, caption, width, featured }: ShowOptions): void {
  // A wrong width fails its own cell, and not the end of the run.
  printWidth(figure, width);
  publish((isUnattended() ? undrawnBundle : figureBundle)(figure, caption), {
    name,
    caption,
    width,
    featured,
  });
  if (!caption) return;
  const html = `<p><small>${escapeHtml(caption)}</small></p>`;
  publish({ "text/html": html, "text/plain": caption }, { repeatsCaption: true });
}

/** Displays a Plotly figure, a table (a danfojs DataFrame, a `studyTable` or a list of objects) or plain text. */
export function show(result: Figure | Tabular | string, options: ShowOptions = {}): void {
  requireKnown("show", options, [
    "name",
    "caption",
    "decimals",
    "lowest",
    "highest",
    "tie",
    "width",
    "featured",
  ]);
  const { name, featured } = options;
  const table = prepareTable(result, options);
  if (typeof result === "string") {
    publish(
      { "text/html": `<p>${escapeHtml(result)}</p>`, "text/plain": result },
      featured ? { notice: featured } : undefined,
    );
  } else if (table) {
    publish(tableBundle(table, name), { name, featured });
  } else if (Array.isArray(Object(result).data) && !Matrix.isMatrix(result)) {
    showFigure(result as Figure, options);
  } else {
    throw new InputError(
      "show takes a figure ({ data, layout }), a danfojs DataFrame, a study's table, a list of objects or a string; print anything else with console.log",
    );
  }
}

/** Displays a table of claims, each with its verdict. */
export function showClaims(
  claims: readonly Claim[],
  { name = "claims", caption }: { name?: string; caption?: string } = {},
): void {
  publish(tableBundle(claimsTable(claims, caption), name), { name, claims });
}

/** Gives an `onProgress` for a study: one line that counts its runs, and that the report leaves out. */
export function showProgress(): (progress: { done: number; total: number }) => void {
  const id = randomUUID();
  let shownAt: number | undefined;
  return ({ done, total }) => {
    if (shownAt !== undefined && performance.now() - shownAt < PROGRESS_MILLISECONDS && done < total) return;
    publish(
      { "text/plain": `${done} of ${total} runs done` },
      { progress: true },
      { id, replace: shownAt !== undefined },
    );
    shownAt = performance.now();
  };
}
