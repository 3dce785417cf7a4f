// Executed notebooks as one page, a chapter each.
import path from "node:path";
import { escapeHtml, type Page } from "../report/page";
import { codeHtml, outputHtml } from "./cell-html";
import { exportedFiles } from "./exports";
import type { Notebook, Output } from "./ipynb";
import { markdownRenderer, mathsStyle, withOwnAnchors } from "./markdown";

export interface Chapter {
  /** The notebook's absolute path. */
  file: string;
  /** Of its anchor, and of the folder with its tables and figures. */
  name: string;
  notebook: Notebook;
}

const STYLE = `
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; padding: 8px 0; border-bottom: 1px solid var(--faint); background: #fff; font-size: 0.9rem; }
nav label { margin-left: auto; color: var(--muted); cursor: pointer; }
@media (min-width: 900px) { nav { position: sticky; top: 0; z-index: 2000; } section { scroll-margin-top: 48px; } }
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

function titleOf({ file, notebook }: Chapter): string {
  const prose = notebook.cells.find((cell) => cell.cell_type === "markdown")?.source ?? "";
  return /^# +(.+)/m.exec(prose)?.[1].trim() ?? path.parse(file).name;
}

async function chapterHtml(
  { file, name, notebook }: Chapter,
  linkTo: (file: string) => string,
): Promise<string> {
  const markdown = await markdownRenderer({ folder: path.dirname(file), linkTo });
  const files: Map<Output, Record<string, string>> = exportedFiles(notebook);
  const withDownloads = (output: Output): string => {
    const links = Object.keys(files.get(output) ?? {}).map(
      (saved) => `<a href="${asUrl(path.join(name, saved))}">${escapeHtml(saved)}</a>`,
    );
    return (
      outputHtml(output, markdown) + (links.length > 0 ? `<p class="downloads">${links.join(" · ")}</p>` : "")
    );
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
export async function bookPage(chapters: readonly Chapter[], out: string): Promise<Page> {
  const linkTo = (file: string): string => {
    const chapter = chapters.find((candidate) => candidate.file === file);
    return chapter ? `#${chapter.name}` : asUrl(path.relative(out, file));
  };
  const contents = chapters.map(
    (chapter) => `<a href="#${chapter.name}">${escapeHtml(titleOf(chapter))}</a>`,
  );
  const sections = await Promise.all(chapters.map((chapter) => chapterHtml(chapter, linkTo)));
  const toggle = '<label><input type="checkbox" id="show-code" checked> Show code</label>';
  const body = `<nav>${contents.join("")}${toggle}</nav>\n${withOwnAnchors(sections).join("\n")}`;
  return {
    title: chapters.length === 1 ? titleOf(chapters[0]) : "htrpca notebooks",
    body,
    style: (body.includes('class="katex') ? mathsStyle() : "") + STYLE,
  };
}
