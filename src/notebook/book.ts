// Executed notebooks as one page, a chapter each.
import path from "node:path";
import { buildFor } from "../figures/plotly-build";
import { asUrl, DRAW_FIGURE, escapeHtml, type Page } from "../report/page";
import { codeHtml, outputHtml } from "./cell-html";
import { anchorOf, type Chapter, titleOf } from "./chapter";
import type { Export } from "./exports";
import { FIRST_SCREEN_STYLE, firstScreen, type Front } from "./first-screen";
import { displaysOf, figureOf, type Output } from "./ipynb";
import { LinkedFiles } from "./linked-files";
import { markdownRenderer, mathsStyle, type RenderMarkdown, withOwnAnchors } from "./markdown";

/** A larger file is only linked to, so that the page stays quick to open. */
const MOST_HELD_BYTES = 2 * 2 ** 20;

/** Opens the note on a page that lacks chapters. */
export const UNFINISHED = '<p class="warning" id="unfinished">';

const NOT_DONE = {
  running: "still to come; reload the page to see more",
  stopped: "not done, as the run stopped; the terminal says why",
};

/** Each figure is drawn as it comes near the window, and all are before printing. */
const DRAW_IN_VIEW = `{
  const waiting = new Set(document.querySelectorAll(".plot"));
  const draw = (plot) => waiting.delete(plot) && (${DRAW_FIGURE})(plot);
  const ready = () => (document.documentElement.dataset.state = "ready");
  const observer = new IntersectionObserver(
    (entries) => Promise.all(entries.map((entry) => entry.isIntersecting && draw(entry.target.querySelector(".plot")))).then(ready),
    { rootMargin: "400px" },
  );
  for (const plot of waiting) observer.observe(plot.closest("figure"));
  if (waiting.size === 0) ready();
  addEventListener("beforeprint", () => waiting.forEach(draw));
}`;

/** A browser ignores `download` on a link to a local file, but not on one to bytes that the page holds. */
const DOWNLOAD_HELD = `addEventListener("click", ({ target }) => {
  const link = target.closest("a[download]");
  const address = link?.getAttribute("href");
  const held = link && JSON.parse(document.getElementById("held-files").textContent)[address];
  if (!held) return;
  link.download = decodeURIComponent(address.split("/").at(-1));
  link.href = URL.createObjectURL(new Blob([Uint8Array.from(atob(held), (byte) => byte.charCodeAt(0))]));
});`;

const STYLE = `
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; padding: 8px 0; border-bottom: 1px solid var(--faint); background: #fff; font-size: 0.9rem; }
nav label { margin-left: auto; color: var(--muted); cursor: pointer; }
@media (min-width: 900px) { nav { position: sticky; top: 0; z-index: 2000; } section, .exhibit { scroll-margin-top: 72px; } }
section + section { margin-top: 4em; border-top: 2px solid var(--ink); }
main:has(#show-code:not(:checked)) .source { display: none; }
a:not([href]) { color: inherit; }
.source { font-size: 0.8rem; }
.comment { color: var(--muted); } .string { color: #0a6b4d; } .keyword { color: #7b2d8e; }
.printed { background: none; border-left: 3px solid var(--faint); border-radius: 0; }
.downloads { margin: -0.9em 0 0.6em; text-align: right; font-size: 0.8rem; }
.katex { font-size: 1.1em; } .katex-display { overflow: auto hidden; padding: 2px 0; }
td { vertical-align: top; } td:nth-child(2):not(.number) { min-width: 8.5em; }
`;

function downloadsHtml(folder: string, { files, exhibit, warnings }: Export): string {
  const links = Object.keys(files).map((file) => {
    const width = file.endsWith(".pdf") ? ` (${exhibit!.width} mm wide)` : "";
    return `<a href="${asUrl(path.join(folder, file))}" download>${escapeHtml(file)}</a>${width}`;
  });
  const paragraphs = warnings.map((warning) => `<p class="warning">${escapeHtml(warning)}</p>`);
  return `<p class="downloads">${links.join(" · ")}</p>${paragraphs.join("")}`;
}

function chapterHtml(chapter: Chapter, markdown: RenderMarkdown): string {
  const { name, notebook, exports, unfinished } = chapter;
  if (unfinished)
    return `<section id="${name}"><h1>${escapeHtml(titleOf(chapter))}</h1><p class="note">This chapter is ${NOT_DONE[unfinished]}.</p></section>`;
  const withDownloads = (output: Output): string => {
    const [html, exported] = [outputHtml(output, markdown), exports?.get(output)];
    if (!exported) return html;
    return `<div class="exhibit" id="${anchorOf(chapter, output)}">${html}${downloadsHtml(name, exported)}</div>`;
  };
  const cells = notebook.cells.map(({ cell_type, source, attachments, outputs = [] }) => {
    if (cell_type === "markdown") return markdown(source, attachments);
    return cell_type === "code" && source.trim()
      ? codeHtml(source) + outputs.map(withDownloads).join("\n")
      : "";
  });
  return `<section id="${name}">\n${cells.join("\n")}\n</section>`;
}

/** The page with a copy of its files inside, by their paths in its folder, so that links to them download. */
export function withHeldFiles(page: Page, files: ReadonlyMap<string, string | Uint8Array>): Page {
  const held = [...files]
    .filter(([, content]) => content.length <= MOST_HELD_BYTES)
    .map(([file, content]) => [asUrl(file), Buffer.from(content).toString("base64")]);
  const json = JSON.stringify(Object.fromEntries(held));
  return {
    ...page,
    body: `${page.body}\n<script type="application/json" id="held-files">${json}</script>`,
    script: `${page.script}\n${DOWNLOAD_HELD}`,
  };
}

function unfinishedHtml(chapters: readonly Chapter[]): string {
  const reasons = chapters.flatMap(({ unfinished }) => unfinished ?? []);
  if (reasons.length === 0) return "";
  return `${UNFINISHED}${reasons.length} of ${chapters.length} chapters ${reasons.length === 1 ? "is" : "are"} ${NOT_DONE[reasons[0]]}.</p>`;
}

/** Links between the notebooks become links within the page. Those to other files are entered in `linked`. */
export async function bookPage(
  chapters: readonly Chapter[],
  front?: Front,
  linked = new LinkedFiles(),
): Promise<{ page: Page; linked: Map<string, string> }> {
  const linkTo = (file: string): string | undefined => {
    const chapter = chapters.find((candidate) => candidate.file === file);
    return chapter ? `#${chapter.name}` : linked.addressOf(file);
  };
  const contents = chapters.map(
    (chapter) => `<a href="#${chapter.name}">${escapeHtml(titleOf(chapter))}</a>`,
  );
  const renderers = await Promise.all(
    chapters.map(({ file }) => markdownRenderer({ folder: path.dirname(file), linkTo })),
  );
  const sections = withOwnAnchors(chapters.map((chapter, at) => chapterHtml(chapter, renderers[at])));
  const toggle = '<label><input type="checkbox" id="show-code"> Show code</label>';
  const body = [
    unfinishedHtml(chapters),
    front ? firstScreen(front, chapters, renderers) : "",
    `<nav>${contents.join("")}${toggle}</nav>`,
    ...sections,
  ].join("\n");
  const figures = chapters.flatMap(({ notebook }) =>
    displaysOf(notebook).flatMap(({ data }) => figureOf(data) ?? []),
  );
  const page = {
    title: front?.title ?? titleOf(chapters[0]),
    body,
    style: (body.includes('class="katex') ? mathsStyle() : "") + STYLE + FIRST_SCREEN_STYLE,
    script: DRAW_IN_VIEW,
    plotly: buildFor({ data: figures.flatMap(({ data }) => data ?? []), layout: {} }),
  };
  return { page, linked: linked.copies };
}
