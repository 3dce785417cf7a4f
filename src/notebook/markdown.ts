// A notebook's prose as HTML that needs no network: maths is typeset here, and pictures are inlined.
import fs from "node:fs";
import path from "node:path";
import { unescape } from "node:querystring";
import { escapeHtml } from "../report/page-text";
import { type Cell, joinLines } from "./ipynb";
import { liftMaths } from "./maths";

const HAS_SCHEME = /^([a-z][a-z\d+.-]*:|\/\/)/i;
const PICTURE_TYPES: Record<string, string> = {
  ".svg": "svg+xml",
  ".png": "png",
  ".jpg": "jpeg",
  ".jpeg": "jpeg",
  ".gif": "gif",
  ".webp": "webp",
};

export interface Surroundings {
  /** The notebook's folder. */
  folder: string;
  /** Where the page should link for this file. Undefined where it has no place for it. */
  linkTo(file: string): string | undefined;
  /** A heading's id. By default it is JupyterLab's, so that links within a notebook hold. */
  idOf?(heading: string): string;
}

export function pictureUrl(type: string, content: unknown): string {
  const text = joinLines(content);
  return `data:${type};base64,${text.trimStart().startsWith("<") ? Buffer.from(text).toString("base64") : text.replace(/\s/g, "")}`;
}

function localFile(href: string, folder: string): string | undefined {
  if (HAS_SCHEME.test(href) || href.startsWith("#")) return undefined;
  return path.resolve(folder, unescape(href.replace(/[?#].*/, "")));
}

function inlinePicture(href: string, folder: string, attachments: Cell["attachments"]): string | undefined {
  if (href.startsWith("data:")) return href;
  const [attached] = Object.entries(attachments?.[unescape(href.replace(/^attachment:/, ""))] ?? {});
  if (attached) return pictureUrl(...attached);
  const file = localFile(href, folder);
  const type = file && PICTURE_TYPES[path.extname(file).toLowerCase()];
  return type && fs.existsSync(file)
    ? pictureUrl(`image/${type}`, fs.readFileSync(file, "base64"))
    : undefined;
}

export type RenderMarkdown = (text: string, attachments?: Cell["attachments"]) => string;

const attribute = (name: string): RegExp =>
  new RegExp(`(?<=\\s${name}\\s*=\\s*)(?:"([^"]*)"|'([^']*)'|([^\\s>"']+))`, "i");

/** The tag, with the address in one of its attributes changed. */
const withAddress = (tag: string, name: string, change: (href: string) => string | undefined): string =>
  tag.replace(attribute(name), (written, double?: string, single?: string, bare?: string) => {
    const changed = change((double ?? single ?? bare!).replaceAll("&amp;", "&"));
    return changed === undefined ? written : `"${escapeHtml(changed)}"`;
  });

export async function markdownRenderer({
  folder,
  linkTo,
  idOf = (heading) => heading.replace(/\s/g, "-"),
}: Surroundings): Promise<RenderMarkdown> {
  const { Marked } = await import("marked");
  /** A link to a page opens it, and one to any other file downloads it. One that would lead nowhere is left as plain text. */
  const relink = (tag: string): string => {
    const [, double, single, bare] = attribute("href").exec(tag) ?? [];
    const href = (double ?? single ?? bare ?? "#").replace(/&amp;/g, "&").replace(/&#39;/g, "'");
    const file = localFile(href, folder);
    if (!file) return tag;
    const address = linkTo(file);
    if (address === undefined) return "<a>";
    if (address.startsWith("#")) return withAddress(tag, "href", () => address);
    if (address.endsWith(".html"))
      return withAddress(tag, "href", () => address + href.replace(/^[^#]*/, ""));
    return withAddress(tag, "href", () => address).replace(/>$/, " download>");
  };
  return (source, attachments) => {
    const maths = liftMaths(source);
    const picture = (href: string): string | undefined => inlinePicture(href, folder, attachments);
    const marked = new Marked({
      walkTokens(token) {
        if (token.type === "link" || token.type === "image") token.href = maths.asTyped(token.href);
      },
      renderer: {
        heading({ tokens, depth }) {
          const html = this.parser.parseInline(tokens);
          const id = idOf(html.replace(/<[^>]*>/g, "")).replaceAll('"', "&quot;");
          return `<h${depth} id="${id}">${html}</h${depth}>\n`;
        },
        html: ({ text }) => text.replace(/<img\s[^>]*>/gi, (tag) => withAddress(tag, "src", picture)),
        image({ href, text }) {
          const url = picture(href);
          return url
            ? `<img src="${escapeHtml(url)}" alt="${escapeHtml(text)}">`
            : `<a href="${escapeHtml(href)}">${escapeHtml(text || href)}</a>`;
        },
      },
    });
    return maths.typesetIn(marked.parse(maths.text, { async: false }).replace(/<a\s[^>]*>/gi, relink));
  };
}

/** Where chapters share a heading, a later one and its own links to it get the chapter's number. */
export function withOwnAnchors(chapters: readonly string[]): string[] {
  const earlier = new Set<string>();
  return chapters.map((html, index) => {
    const ids = Array.from(html.matchAll(/<h\d id="([^"]*)"/g), ([, id]) => id);
    const shared = new Set(ids.filter((id) => earlier.has(id)));
    for (const id of ids) earlier.add(id);
    return html.replace(/(?<=<h\d id="|<a href="#)[^"]*/g, (id) =>
      shared.has(unescape(id)) ? `${id}-${index + 1}` : id,
    );
  });
}

/** KaTeX's style sheet, with its fonts inside it. */
export function mathsStyle(): string {
  const folder = path.dirname(require.resolve("katex"));
  return fs
    .readFileSync(path.join(folder, "katex.min.css"), "utf8")
    .replace(
      /src:url\((fonts\/[\w-]+\.woff2)\)[^;}]*/g,
      (_, font: string) =>
        `src:url(data:font/woff2;base64,${fs.readFileSync(path.join(folder, font), "base64")})`,
    );
}
