// One offline HTML page, with Plotly inside it.
import fs from "node:fs";
import type { Figure } from "../figures/theme";
import { PAGE_STYLE } from "./page-style";
import { embedJson, escapeHtml } from "./page-text";

export { embedJson, escapeHtml };

/** Below this width in pixels a figure scrolls sideways, since its labels would collide. */
const NARROWEST = 600;

/** A function for a page's script, which draws one `figureHtml` given its `.plot`. */
export const DRAW_FIGURE = `(plot) => {
  const { data, layout, frames } = JSON.parse(plot.nextElementSibling.textContent);
  const config = { responsive: true, displaylogo: false, showSendToCloud: false, toImageButtonOptions: { format: "svg" } };
  return Plotly.newPlot(plot, { data, layout: { ...layout, width: undefined }, frames, config });
}`;

const DRAW_FIGURES = `(async () => {
  for (const plot of document.querySelectorAll(".plot")) await (${DRAW_FIGURE})(plot);
  document.documentElement.dataset.state = "ready";
})();`;

export interface Page {
  /** Plain text. */
  title: string;
  /** HTML for the inside of `<main>`, whole or in pieces. */
  body: string | Iterable<string>;
  /** CSS to follow the shared style. */
  style?: string;
  /** Runs after Plotly has loaded, in place of the script that draws each `figureHtml`. */
  script?: string;
  /** The build of Plotly. The cartesian one has scatter and heatmap traces, and loads in a third of the time. */
  plotly?: "plotly.js-dist-min" | "plotly.js-cartesian-dist-min";
}

/** A figure for a page's body. The caption is plain text. */
export function figureHtml(figure: Figure, caption?: string): string {
  const width = Number(figure.layout.width) || 900;
  const height = Number(figure.layout.height) || 450;
  const size = `max-width:${width}px;min-width:${Math.min(width, NARROWEST)}px;height:${height}px`;
  return (
    `<figure><div class="scroll"><div class="plot" style="${size}"></div>` +
    `<script type="application/json">${embedJson(figure)}</script></div>` +
    `${caption ? `<figcaption>${escapeHtml(caption)}</figcaption>` : ""}</figure>`
  );
}

/** The page in pieces. Plotly's megabytes stay bytes, as decoding them would cost more than all the rest. */
export function* pageChunks({
  title,
  body,
  style = "",
  script = DRAW_FIGURES,
  plotly = "plotly.js-dist-min",
}: Page): Generator<string | Uint8Array> {
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escapeHtml(title)}</title>
<style>${PAGE_STYLE}${style}</style>
</head>
<body>
<main>
<noscript><p class="warning">The figures need JavaScript. The page uses no network.</p></noscript>
`;
  yield* typeof body === "string" ? [body] : body;
  yield "\n</main>\n<script>";
  yield fs.readFileSync(require.resolve(plotly));
  yield `</script>\n<script>${script}</script>\n</body>\n</html>\n`;
}

/** The page's text. Once its figures are drawn, its `<html>` element has `data-state="ready"`. */
export function pageHtml(page: Page): string {
  return Array.from(pageChunks(page), (chunk) => Buffer.from(chunk).toString()).join("");
}
