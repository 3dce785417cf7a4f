// What a notebook's cells call to display their results.
import { randomUUID } from "node:crypto";
import { InputError } from "../../errors";
import type { Figure } from "../../figures/theme";
import { escapeHtml } from "../page-text";
import { figureBundle, type Frame, tableBundle, type TableOptions } from "./bundles";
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

/** Displays a Plotly figure, a danfojs DataFrame or a line of plain text. */
export function show(result: Figure | Frame | string, options: ShowOptions = {}): void {
  const { name, caption } = options;
  if (typeof result === "string") {
    publish({ "text/html": `<p>${escapeHtml(result)}</p>`, "text/plain": result });
  } else if (Array.isArray((result as Frame)?.columns) && Array.isArray((result as Frame).values)) {
    publish(tableBundle(result as Frame, options), { name });
  } else if (Array.isArray((result as Figure)?.data) && !("rows" in result)) {
    publish(figureBundle(result as Figure, name && `Figure: ${name}`), { name });
    if (caption)
      publish({ "text/html": `<p class="note">${escapeHtml(caption)}</p>`, "text/plain": caption });
  } else {
    throw new InputError(
      "show takes a figure ({ data, layout }), a danfojs DataFrame or a string; print anything else with console.log",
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
