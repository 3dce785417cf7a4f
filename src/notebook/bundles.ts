// Results in every form at once: each front end picks the richest that it can draw.
import { buildFor } from "../figures/plotly-build";
import { figureSvg, withLegendWidths, withSize } from "../figures/static/svg";
import type { Figure } from "../figures/theme";
import { csvTable } from "../io/write/table";
import { tableLatex } from "../report/latex/table";
import { embedJson, escapeHtml, figureHtml, pageHtml } from "../report/page";
import { tableHtml, tableLines } from "../report/table";
import type { Prepared } from "../report/table-frame";
import { type Bundle, PLOTLY_TYPE, TABLE_TYPE } from "./ipynb";

/** The width of the widest figures, in pixels. */
const FULL_WIDTH = 900;

export function tableBundle({ table, columns, values }: Prepared, name?: string): Bundle {
  return {
    [TABLE_TYPE]: table,
    "text/csv": csvTable(columns, values),
    "text/html": tableHtml(table),
    "text/latex": tableLatex(table, name),
    "text/plain": tableLines(table).join("\n"),
  };
}

/**
 * JupyterLab cuts off an SVG that is wider than its cell, and fits one that states no size. A narrow figure
 * gets blank space at its right, so that all are shown at one scale.
 */
function fluidSvg(svg: string): string {
  return withSize(svg, "").replace(
    /viewBox="0 0 (\S+) /,
    (_, width: string) => `viewBox="0 0 ${Math.max(FULL_WIDTH, Number(width))} `,
  );
}

/** The SVG of a bundle at the figure's own size, for a file. */
export function sizedSvg(svg: string, { layout }: Figure): string {
  const { width = FULL_WIDTH, height = 450 } = layout;
  return withSize(svg, `width="${width}" height="${height}"`).replace(
    /viewBox="0 0 \S+ /,
    `viewBox="0 0 ${width} `,
  );
}

/** A page of its own with Plotly inside, so that the slider works with no extension and no network. */
function playerHtml(figure: Figure): string {
  const style = "main, figure { margin: 0; padding: 0; }";
  const page = pageHtml({ title: "Animation", body: figureHtml(figure), style, plotly: buildFor(figure) });
  const height = (Number(figure.layout.height) || 450) + 20;
  return `<iframe title="Animation" sandbox="allow-scripts" style="width:100%;height:${height}px;border:0" srcdoc="${escapeHtml(page)}"></iframe>`;
}

export const stillSvg = (figure: Figure): string => fluidSvg(withLegendWidths(figureSvg(figure)));

/** For the runner, which adds the SVG. It has Plotly loaded for print anyway, and each kernel would take seconds. */
export function undrawnBundle(figure: Figure, description = "A figure"): Bundle {
  return {
    [PLOTLY_TYPE]: JSON.parse(embedJson({ ...figure, layout: figure.layout ?? {} })),
    "image/svg+xml": "",
    "text/plain": description,
  };
}

/** Plotly's JSON for VS Code and the report; an SVG for JupyterLab, GitHub and nbconvert. */
export function figureBundle(figure: Figure, description?: string): Bundle {
  const bundle = undrawnBundle(figure, description);
  const plain = bundle[PLOTLY_TYPE] as Figure;
  return {
    ...bundle,
    ...(plain.frames?.length ? { "text/html": playerHtml(plain) } : {}),
    "image/svg+xml": stillSvg(plain),
  };
}
