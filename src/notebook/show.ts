// What a notebook's cells call to display their results.
import { randomUUID } from "node:crypto";
import { Matrix } from "ml-matrix";
import { requireKnown } from "../checks";
import { InputError } from "../errors";
import type { Figure } from "../figures/theme";
import { escapeHtml } from "../report/page-text";
import type { Table } from "../report/table";
import { figureBundle, type Frame, frameBundle, tableBundle, type TableOptions } from "./bundles";
import { publish } from "./publish";

const PROGRESS_MILLISECONDS = 500;

export interface ShowOptions extends TableOptions {
  /** Names the SVG, CSV and LaTeX files that the report writes. */
  name?: string;
}

export interface Claim {
  claim: string;
  held: boolean;
  /** The numbers that decided it. */
  evidence: string;
}

function showFigure(figure: Figure, { name, caption }: ShowOptions): void {
  publish(figureBundle(figure, caption), { name, caption });
  if (!caption) return;
  const html = `<p><small>${escapeHtml(caption)}</small></p>`;
  publish({ "text/html": html, "text/plain": caption }, { repeatsCaption: true });
}

/** Displays a Plotly figure, a danfojs DataFrame, a `studyTable` or a line of plain text. */
export function show(result: Figure | Frame | Table | string, options: ShowOptions = {}): void {
  requireKnown("show", options, ["name", "caption", "decimals", "lowest", "highest"]);
  const { name, caption } = options;
  const has = (key: string): boolean => Array.isArray(Object(result)[key]);
  if (typeof result === "string") {
    publish({ "text/html": `<p>${escapeHtml(result)}</p>`, "text/plain": result });
  } else if (has("columns") && has("values")) {
    publish(frameBundle(result as Frame, options), { name });
  } else if (has("columns") && has("rows")) {
    publish(tableBundle({ ...(result as Table), ...(caption && { caption }) }), { name });
  } else if (has("data") && !Matrix.isMatrix(result)) {
    showFigure(result as Figure, options);
  } else {
    throw new InputError(
      "show takes a figure ({ data, layout }), a danfojs DataFrame, a study's table or a string; print anything else with console.log",
    );
  }
}

/** Displays a table of claims, each with its verdict. */
export function showClaims(
  claims: readonly Claim[],
  { name = "claims", caption }: { name?: string; caption?: string } = {},
): void {
  const values = claims.map(({ claim, held, evidence }) => [claim, held ? "Held" : "Did not hold", evidence]);
  show({ columns: ["Claim", "Verdict", "Evidence"], values }, { name, caption });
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
