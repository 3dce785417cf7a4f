// The top of a page of notebooks: their main results, how the paper's claims fared, and the way to each chapter.
import { withPaperNames } from "../figures/paper-names";
import { fitFigure } from "../figures/print/fit";
import { figureSvg } from "../figures/static/svg";
import { VERSION } from "../io/version";
import { MANUSCRIPT } from "../report/latex/manuscript";
import { escapeHtml } from "../report/page-text";
import { type Chapter, summaryOf, titleOf } from "./chapter";
import type { Claim } from "./claims";
import { type Display, displaysOf, figureOf, joinLines } from "./ipynb";
import { pictureUrl, type RenderMarkdown } from "./markdown";

/** In pixels, that of a figure in the right-hand column. */
const FIGURE_WIDTH = 640;

export interface Front {
  title: string;
  /** A sentence on the run, such as its seeds. */
  about?: string;
  /** How long the notebooks took. */
  seconds: number;
}

export const FIRST_SCREEN_STYLE = `
header { --width: min(1260px, 100vw - 48px); width: var(--width); margin: 0 calc((100% - var(--width)) / 2) 2em; font-size: 0.875rem; line-height: 1.4; }
header h1 { margin: 0 0 0.15em; font-size: 1.5rem; }
header h2 { margin: 0.8em 0 0.3em; font-size: 1.05rem; }
header p, header figure, header ul { margin: 0.3em 0; } header ul { padding-left: 1.2em; }
header figcaption, header table { font-size: 0.8rem; } header th, header td { padding: 2px 7px; }
header th.number { white-space: normal; } header td:first-child { white-space: nowrap; }
.halves { display: grid; gap: 0 32px; grid-template-columns: minmax(0, 1fr); }
@media (min-width: 1000px) { .halves { grid-template-columns: minmax(0, 11fr) minmax(0, 10fr); } }
`;

const linkTo = (chapter: Chapter): string => `<a href="#${chapter.name}">${escapeHtml(titleOf(chapter))}</a>`;
const listOf = (items: string[]): string => `<ul>${items.map((item) => `<li>${item}</li>`).join("\n")}</ul>`;

function featuredHtml(chapter: Chapter, { data, metadata }: Display): string {
  const figure = figureOf(data);
  const heading = `<h2>${escapeHtml(String(metadata.htrpca!.featured))} <small>(${linkTo(chapter)})</small></h2>`;
  if (!figure) return heading + withPaperNames(joinLines(data["text/html"]));
  const picture = pictureUrl("image/svg+xml", figureSvg(fitFigure(figure, FIGURE_WIDTH)));
  const caption = escapeHtml(metadata.htrpca!.caption ?? "");
  return `${heading}<figure><a href="#${chapter.name}"><img src="${picture}" alt="${caption}"></a><figcaption>${caption}</figcaption></figure>`;
}

function claimsHtml(chapters: readonly Chapter[]): string {
  const all = chapters.flatMap((chapter) =>
    displaysOf(chapter.notebook).flatMap(({ metadata }) =>
      (metadata.htrpca?.claims ?? []).map((claim) => ({ ...claim, chapter })),
    ),
  );
  const tally = (claims: Claim[]): string =>
    `${claims.filter(({ held }) => held && held !== "tie").length} of ${claims.length}`;
  const [papers, ours] = [all.filter(({ paper }) => paper), all.filter(({ paper }) => !paper)];
  const counted = papers.length > 0 ? papers : ours;
  if (counted.length === 0) return "";
  const listed = (heading: string, claims: typeof all): string => {
    const items = claims.map(
      ({ claim, evidence, chapter }) =>
        `<span title="${escapeHtml(evidence)}">${escapeHtml(claim)}</span> (${linkTo(chapter)})`,
    );
    return items.length > 0 ? `<p>${heading}</p>${listOf(items)}` : "";
  };
  return [
    `<h2>${tally(counted)} ${papers.length > 0 ? "checks of the paper's claims" : "claims"} held</h2>`,
    listed(
      "These did not:",
      counted.filter(({ held }) => !held),
    ),
    listed(
      "These were too close to call:",
      counted.filter(({ held }) => held === "tie"),
    ),
    counted === papers && ours.length > 0
      ? `<p class="note">Our own claims are counted apart: ${tally(ours)} held.</p>`
      : "",
  ].join("\n");
}

function chaptersHtml(chapters: readonly Chapter[], renderers: readonly RenderMarkdown[]): string {
  const added = [...chapters.keys()].filter((at) => !chapters[at].notebook.metadata?.htrpca?.paper);
  if (added.length === 0) return "";
  const items = added.map(
    (at) => `${linkTo(chapters[at])}. ${renderers[at](summaryOf(chapters[at])).replace(/<\/?p>/g, "")}`,
  );
  return `<h2>${added.length < chapters.length ? "What this kit adds" : "Chapters"}</h2>${listOf(items)}`;
}

export function firstScreen(
  { title, about = "", seconds }: Front,
  chapters: readonly Chapter[],
  renderers: readonly RenderMarkdown[],
): string {
  const featured = chapters.flatMap((chapter) =>
    displaysOf(chapter.notebook)
      .filter(({ metadata }) => metadata.htrpca?.featured)
      .map((display) => ({
        isFigure: Boolean(figureOf(display.data)),
        html: featuredHtml(chapter, display),
      })),
  );
  const shown = (figures: boolean): string =>
    featured.flatMap(({ isFigure, html }) => (isFigure === figures ? [html] : [])).join("\n");
  const time = new Date().toISOString().slice(0, 16).replace("T", " at ");
  const halves = [
    shown(false) + claimsHtml(chapters),
    shown(true) + chaptersHtml(chapters, renderers),
  ].filter(Boolean);
  return `<header>
<h1>${escapeHtml(title)}</h1>
<p class="note">Made by htrpca ${VERSION} on ${time} UTC, in ${Math.round(seconds)} s. ${escapeHtml(about)}
<a href="${MANUSCRIPT}">${MANUSCRIPT}</a> has every table and figure.</p>
<div class="halves">${halves.map((half) => `<div>${half}</div>`).join("\n")}</div>
</header>`;
}
