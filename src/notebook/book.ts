// Executed notebooks as one page, a chapter each.
import path from "node:path";
import { escapeHtml, type Page } from "../report/page";
import { codeHtml, outputHtml } from "./cell-html";
import { type Chapter, titleOf } from "./chapter";
import type { Export } from "./exports";
import { FIRST_SCREEN_STYLE, firstScreen, type Front } from "./first-screen";
import type { Output } from "./ipynb";
import { markdownRenderer, mathsStyle, type RenderMarkdown, withOwnAnchors } from "./markdown";

const STYLE = `
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; padding: 8px 0; border-bottom: 1px solid var(--faint); background: #fff; font-size: 0.9rem; }
nav label { margin-left: auto; color: var(--muted); cursor: pointer; }
@media (min-width: 900px) { nav { position: sticky; top: 0; z-index: 2000; } section { scroll-margin-top: 72px; } }
section + section { margin-top: 4em; border-top: 2px solid var(--ink); }
main:has(#show-code:not(:checked)) .source { display: none; }
.source { font-size: 0.8rem; }
.comment { color: var(--muted); } .string { color: #0a6b4d; } .keyword { color: #7b2d8e; }
.printed { background: none; border-left: 3px solid var(--faint); border-radius: 0; }
.downloads { margin: -0.9em 0 0.6em; text-align: right; font-size: 0.8rem; }
.katex { font-size: 1.1em; } .katex-display { overflow: auto hidden; padding: 2px 0; }
td { vertical-align: top; } td:nth-child(2):not(.number) { min-width: 8.5em; }
`;

const asUrl = (file: string): string => file.split(path.sep).map(encodeURIComponent).join("/");

function downloadsHtml(folder: string, { files, exhibit, warnings }: Export): string {
  const links = Object.keys(files).map((file) => {
    const width = file.endsWith(".pdf") ? ` (${exhibit!.width} mm wide)` : "";
    return `<a href="${asUrl(path.join(folder, file))}">${escapeHtml(file)}</a>${width}`;
  });
  const doubts = warnings.map((warning) => `<p class="warning">${escapeHtml(warning)}</p>`);
  return `<p class="downloads">${links.join(" · ")}</p>${doubts.join("")}`;
}

function chapterHtml({ name, notebook, exports }: Chapter, markdown: RenderMarkdown): string {
  const withDownloads = (output: Output): string => {
    const exported = exports?.get(output);
    return outputHtml(output, markdown) + (exported ? downloadsHtml(name, exported) : "");
  };
  const cells = notebook.cells.map(({ cell_type, source, attachments, outputs = [] }) => {
    if (cell_type === "markdown") return markdown(source, attachments);
    return cell_type === "code" && source.trim()
      ? codeHtml(source) + outputs.map(withDownloads).join("\n")
      : "";
  });
  return `<section id="${name}">\n${cells.join("\n")}\n</section>`;
}

/** The page, for the folder `out`. Links between the notebooks become links within it. */
export async function bookPage(chapters: readonly Chapter[], out: string, front?: Front): Promise<Page> {
  const linkTo = (file: string): string => {
    const chapter = chapters.find((candidate) => candidate.file === file);
    return chapter ? `#${chapter.name}` : asUrl(path.relative(out, file));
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
    front ? firstScreen(front, chapters, renderers) : "",
    `<nav>${contents.join("")}${toggle}</nav>`,
    ...sections,
  ].join("\n");
  return {
    title: front?.title ?? titleOf(chapters[0]),
    body,
    style: (body.includes('class="katex') ? mathsStyle() : "") + STYLE + FIRST_SCREEN_STYLE,
  };
}
