// One offline HTML page, with Plotly inside it.
import path from "node:path";
import { CARTESIAN, type PlotlyBuild, sourceOf } from "../figures/plotly-build";
import type { Figure } from "../figures/theme";
import { PAGE_STYLE } from "./page-style";
import { embedJson, escapeHtml } from "./page-text";

export { embedJson, escapeHtml };

/** Below this width in pixels the labels of panels that stand side by side would collide. */
const NARROWEST = 600;

/** Pixels that a tick's label takes on a narrow screen, with its share of the margins. */
const TICK_ROOM = 110;

/**
 * A function for a page's script, which draws a figure in an element: by default that of a `figureHtml` in its `.plot`.
 * On a narrow screen a figure of one column
 * gets smaller type and fewer ticks, and a wider one is shrunk whole. On a touch screen a drag must scroll the page.
 */
export const DRAW_FIGURE = `(plot, { data, layout, frames } = JSON.parse(plot.nextElementSibling.textContent)) => {
  const [room, isTouch] = [plot.parentElement.clientWidth, matchMedia("(pointer: coarse)").matches];
  const least = Math.min(layout.width || Infinity, ${NARROWEST});
  const axes = Object.keys(layout).flatMap((name) => (name.startsWith("xaxis") ? layout[name] : []));
  const isWide = frames || layout.title?.text?.length > 36 || axes.some(({ domain }) => domain?.[0] > 0) || layout.margin?.l + layout.margin?.r > room / 2;
  if (room < least && isWide) {
    Object.assign(plot.style, { width: least + "px", transform: "scale(" + room / least + ")", transformOrigin: "0 0" });
    Object.assign(plot.parentElement.style, { height: (plot.offsetHeight * room) / least + "px", overflow: "hidden" });
  } else if (room < least) {
    layout.font = { ...layout.font, size: 11 };
    // The legend wraps, and would meet the title.
    if (layout.title?.text && layout.margin?.t) layout.margin.t += 20;
    for (const axis of axes.filter(({ ticktext }) => ticktext)) {
      const stride = Math.ceil((axis.tickvals.length * ${TICK_ROOM}) / room);
      for (const list of ["tickvals", "ticktext"]) axis[list] = axis[list].filter((_, at) => at % stride === 0);
    }
  }
  const config = { responsive: true, displaylogo: false, showSendToCloud: false, toImageButtonOptions: { format: "svg" }, displayModeBar: isTouch ? false : "hover" };
  return Plotly.newPlot(plot, { data, layout: { ...layout, width: undefined, ...(isTouch && { dragmode: false }) }, frames, config });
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
  /** False for a page with no figures. */
  plotly?: PlotlyBuild | false;
}

export const asUrl = (file: string): string => file.split(path.sep).map(encodeURIComponent).join("/");

/** A link to a file in the page's folder, under its own name. */
export const fileLink = (file: string): string =>
  `<a href="${asUrl(file)}">${escapeHtml(path.basename(file))}</a>`;

/** A figure for a page's body. The caption is plain text. */
export function figureHtml(figure: Figure, caption?: string): string {
  const width = Number(figure.layout.width) || 900;
  const height = Number(figure.layout.height) || 450;
  const size = `max-width:${width}px;height:${height}px`;
  return (
    `<figure><div><div class="plot" style="${size}"></div>` +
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
  plotly = CARTESIAN,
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
`;
  if (plotly)
    yield '<noscript><p class="warning">The figures need JavaScript. The page uses no network.</p></noscript>\n';
  yield* typeof body === "string" ? [body] : body;
  yield "\n</main>\n";
  if (plotly) yield* ["<script>", sourceOf(plotly), `</script>\n<script>${script}</script>\n`];
  yield "</body>\n</html>\n";
}

/** The page's text. Once its figures are drawn, its `<html>` element has `data-state="ready"`. */
export function pageHtml(page: Page): string {
  return Array.from(pageChunks(page), (chunk) => Buffer.from(chunk).toString()).join("");
}
