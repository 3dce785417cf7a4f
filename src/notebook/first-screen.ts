// The top of a page of notebooks: their main results, how the paper's claims fared, and the way to each chapter.
import { withPaperNames } from "../figures/paper-names";
import { VERSION } from "../io/version";
import { MANUSCRIPT } from "../report/latex/manuscript";
import { escapeHtml } from "../report/page-text";
import { anchorOf, type Chapter, summaryOf, titleOf } from "./chapter";
import type { Claim } from "./claims";
import { type Display, displaysOf, figureOf, joinLines, TABLE_TYPE } from "./ipynb";
import { pictureUrl, type RenderMarkdown } from "./markdown";

/** How a caption names its place in the paper. */
const NUMBERED = /^(Figure|Table) \d+/;

export interface Front {
  title: string;
  /** A sentence on the run, such as its seeds. */
  about?: string;
  /** How long the notebooks took. */
  seconds: number;
  /** How many of them had not changed, and were not run. */
  reused?: number;
}

interface Shown {
  chapter: Chapter;
  display: Display;
}

export const FIRST_SCREEN_STYLE = `
header { --width: min(1260px, 100vw - 48px); width: var(--width); margin: 0 calc((100% - var(--width)) / 2) 2em; font-size: 0.875rem; line-height: 1.4; }
header h1 { margin: 0 0 0.15em; font-size: 1.5rem; }
header h2 { margin: 0.8em 0 0.3em; font-size: 1.05rem; }
header p, header figure, header ul { margin: 0.3em 0; } header ul { padding-left: 1.2em; }
header figcaption, header table { font-size: 0.8rem; } header th, header td { padding: 2px 7px; }
header th.number { white-space: normal; } header td:first-child { white-space: nowrap; }
header .verdict { font-size: 1.05rem; } header .warning { padding: 2px 12px; }
.halves { display: grid; gap: 0 32px; grid-template-columns: minmax(0, 1fr); }
@media (min-width: 1000px) { .halves { grid-template-columns: minmax(0, 11fr) minmax(0, 10fr); } }
`;

const linkTo = (chapter: Chapter): string => `<a href="#${chapter.name}">${escapeHtml(titleOf(chapter))}</a>`;
const listOf = (items: string[]): string => `<ul>${items.map((item) => `<li>${item}</li>`).join("\n")}</ul>`;

/** What the finished chapters display. */
const shownIn = (chapters: readonly Chapter[]): Shown[] =>
  chapters.flatMap((chapter) =>
    chapter.unfinished ? [] : displaysOf(chapter.notebook).map((display) => ({ chapter, display })),
  );

const linkToShown = ({ chapter, display }: Shown, html: string): string =>
  `<a href="#${anchorOf(chapter, display)}">${html}</a>`;

function featuredHtml(shown: Shown): string {
  const { chapter, display } = shown;
  const { featured, caption = "" } = display.metadata.htrpca!;
  const heading = `<h2>${escapeHtml(String(featured))} <small>(${linkToShown(shown, escapeHtml(titleOf(chapter)))})</small></h2>`;
  const preview = chapter.exports?.get(display)?.preview;
  if (!preview) return heading + withPaperNames(joinLines(display.data["text/html"]));
  const picture = `<img src="${pictureUrl("image/svg+xml", preview)}" alt="${escapeHtml(caption)}">`;
  return `${heading}<figure>${linkToShown(shown, picture)}<figcaption>${escapeHtml(caption)}</figcaption></figure>`;
}

const claimsIn = (chapters: readonly Chapter[]): (Claim & { shown: Shown })[] =>
  shownIn(chapters).flatMap((shown) =>
    (shown.display.metadata.htrpca?.claims ?? []).map((claim) => ({ ...claim, shown })),
  );

const countHeld = (claims: Claim[]): number => claims.filter(({ held }) => held && held !== "tie").length;

const isOfPaper = ({ notebook }: Chapter): boolean => Boolean(notebook.metadata?.htrpca?.paper);

/** One sentence on the paper's claims, and the way to each of its figures and tables. */
function verdictHtml(chapters: readonly Chapter[]): string {
  const claims = claimsIn(chapters).filter(({ paper }) => paper);
  if (claims.length === 0) return "";
  const held = countHeld(claims);
  const extent =
    held === claims.length
      ? "was reproduced"
      : 2 * held > claims.length
        ? "was reproduced in part"
        : "was not reproduced";
  const isEarly = chapters.some((chapter) => chapter.unfinished && isOfPaper(chapter));
  const verdict = isEarly ? "The paper's chapters are not all done" : `The paper ${extent}`;
  const links = new Map<string, string>();
  for (const shown of shownIn(chapters.filter(isOfPaper))) {
    const { data, metadata } = shown.display;
    const [name] = NUMBERED.exec(metadata.htrpca?.caption ?? Object(data[TABLE_TYPE]).caption) ?? [];
    if (name && !links.has(name)) links.set(name, linkToShown(shown, name));
  }
  const names = [...links.keys()].sort((first, second) =>
    first.localeCompare(second, "en", { numeric: true }),
  );
  return `<p class="verdict"><b>${verdict}:</b> ${held} of ${claims.length} checks of its claims held${isEarly ? " so far" : ""}.</p>
<p>${names.map((name) => links.get(name)).join(" · ")}</p>`;
}

/** Each notice once, with the chapters that gave it. */
function noticesHtml(chapters: readonly Chapter[]): string {
  const places = new Map<string, Set<string>>();
  for (const { chapter, display } of shownIn(chapters)) {
    const { notice } = display.metadata.htrpca ?? {};
    if (notice) places.set(notice, new Set(places.get(notice)).add(linkTo(chapter)));
  }
  const notices = Array.from(
    places,
    ([notice, links]) => `${escapeHtml(String(notice))} (${[...links].join(", ")}).`,
  );
  return notices.length > 0 ? `<p class="warning">${notices.join(" ")}</p>` : "";
}

function claimsHtml(chapters: readonly Chapter[]): string {
  const all = claimsIn(chapters);
  const tally = (claims: Claim[]): string => `${countHeld(claims)} of ${claims.length}`;
  const [papers, ours] = [all.filter(({ paper }) => paper), all.filter(({ paper }) => !paper)];
  const counted = papers.length > 0 ? papers : ours;
  if (counted.length === 0) return "";
  const listed = (heading: string, claims: typeof all): string => {
    const items = claims.map(
      ({ claim, evidence, shown }) =>
        `<span title="${escapeHtml(evidence)}">${escapeHtml(claim)}</span> (${linkToShown(shown, escapeHtml(titleOf(shown.chapter)))})`,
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
  const added = [...chapters.keys()].filter((at) => !isOfPaper(chapters[at]));
  if (added.length === 0) return "";
  const items = added.map(
    (at) => `${linkTo(chapters[at])}. ${renderers[at](summaryOf(chapters[at])).replace(/<\/?p>/g, "")}`,
  );
  return `<h2>${added.length < chapters.length ? "What this kit adds" : "Chapters"}</h2>${listOf(items)}`;
}

export function firstScreen(
  { title, about = "", seconds, reused }: Front,
  chapters: readonly Chapter[],
  renderers: readonly RenderMarkdown[],
): string {
  const featured = shownIn(chapters).filter(({ display }) => display.metadata.htrpca?.featured);
  const shown = (figures: boolean): string =>
    featured
      .filter(({ display }) => Boolean(figureOf(display.data)) === figures)
      .map(featuredHtml)
      .join("\n");
  const kept = reused ? `, with ${reused} of ${chapters.length} chapters unchanged from an earlier run` : "";
  const time = new Date().toISOString().slice(0, 16).replace("T", " at ");
  const halves = [
    shown(false) + claimsHtml(chapters),
    shown(true) + chaptersHtml(chapters, renderers),
  ].filter(Boolean);
  return `<header>
<h1>${escapeHtml(title)}</h1>
${verdictHtml(chapters)}${noticesHtml(chapters)}
<p class="note">Made by htrpca ${VERSION} on ${time} UTC, in ${Math.round(seconds)} s${kept}. ${escapeHtml(about)}
<a href="${MANUSCRIPT}" download>${MANUSCRIPT}</a> has every table and figure.</p>
<div class="halves">${halves.map((half) => `<div>${half}</div>`).join("\n")}</div>
</header>`;
}
