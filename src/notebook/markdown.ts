// A notebook's prose as HTML that needs no network: maths is typeset here, and pictures are inlined.
import fs from "node:fs";
import path from "node:path";
import { unescape } from "node:querystring";
import { escapeHtml } from "../report/page-text";
import { type Cell, joinLines } from "./ipynb";

/** $$...$$ and environments, then $...$ by Pandoc's rule, under which "$5 and $6" stays text. */
const MATHS =
  /^(?:\$\$([^]+?)\$\$|(\\begin\{([a-z]+\*?)\}[^]+?\\end\{\3\})|\$(?!\s)((?:\\.|[^\\$`])+?)(?<!\s)\$(?!\d))/;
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
  /** Where the page should link for this file. */
  linkTo(file: string): string;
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

export async function markdownRenderer({ folder, linkTo }: Surroundings): Promise<RenderMarkdown> {
  const { Marked } = await import("marked");
  const katex: typeof import("katex") = require("katex");
  return (text, attachments) =>
    new Marked({
      extensions: [
        {
          name: "maths",
          level: "inline",
          start: (source) => source.match(/\$|\\begin\{/)?.index,
          tokenizer(source) {
            const [raw, block, environment, , inline] = MATHS.exec(source) ?? [];
            return raw
              ? { type: "maths", raw, tex: block ?? environment ?? inline, displayMode: !inline }
              : undefined;
          },
          renderer: ({ tex, displayMode }) =>
            katex.renderToString(tex, { displayMode, throwOnError: false, strict: false }),
        },
      ],
      walkTokens(token) {
        const file = token.type === "link" && localFile(token.href, folder);
        if (file) token.href = linkTo(file);
      },
      renderer: {
        image({ href, text }) {
          const url = inlinePicture(href, folder, attachments);
          return url
            ? `<img src="${escapeHtml(url)}" alt="${escapeHtml(text)}">`
            : `<a href="${escapeHtml(href)}">${escapeHtml(text || href)}</a>`;
        },
      },
    }).parse(text, { async: false });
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
