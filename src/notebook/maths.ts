// Maths is lifted out of prose before Markdown reads it, as in JupyterLab: its lines and bars are not Markdown's.
import { escapeHtml } from "../report/page-text";

/** One character or escape, within a paragraph. */
const INLINE = String.raw`(?:\\.|[^\\$\x60\n]|\n(?![ \t]*\n))`;
const PIECES = new RegExp(
  [
    String.raw`^[ \t>]*(?<fence>\x60{3,}|~{3,})[^\x60\n]*\n[^]*?(?:^[ \t>]*\k<fence>|(?![^]))`,
    String.raw`(?<ticks>\x60+)(?:[^\n]|\n(?![ \t]*\n))+?(?<!\x60)\k<ticks>(?!\x60)`,
    String.raw`\$\$(?<display>[^]+?)\$\$`,
    String.raw`\\\\\[(?<bracketed>[^]+?)\\\\\]`,
    String.raw`(?<environment>\\begin\{(?<name>[a-zA-Z]+\*?)\}[^]+?\\end\{\k<name>\})`,
    String.raw`\\\\\((?<parenthesized>[^]+?)\\\\\)`,
    // Pandoc's rule, under which "$5 and $6" stays text; or a space inside both dollars.
    String.raw`\$(?<inline>(?!\s)${INLINE}+?(?<!\s)(?=\$(?!\d))| (?![\d ])${INLINE}+? (?=\$(?! ?\d)))\$`,
    String.raw`\\.`,
  ].join("|"),
  "gm",
);
const PLACEHOLDER = /\uE000(\d+)\uE001/g;
const CODE_TAG_OR_PLACEHOLDER = /<(code|pre)\b[^]*?<\/\1>|<[^>]*>|\uE000(\d+)\uE001/g;

export interface LiftedMaths {
  /** The prose, with a placeholder for each formula. */
  text: string;
  /** Undoes the lifting, where the dollars turn out to be no maths. */
  asTyped(text: string): string;
  typesetIn(html: string): string;
}

export function liftMaths(prose: string): LiftedMaths {
  const formulas: { typed: string; tex: string; displayMode: boolean }[] = [];
  const text = prose.replace(PIECES, (typed: string, ...rest) => {
    const { display, bracketed, environment, parenthesized, inline } = rest.at(-1);
    const block: string | undefined = display ?? bracketed ?? environment;
    const written: string | undefined = block ?? parenthesized ?? inline;
    if (written === undefined) return typed;
    const offset: number = rest.at(-3);
    const isQuoted = /^ *>/.test(prose.slice(prose.lastIndexOf("\n", offset) + 1, offset));
    const tex = isQuoted ? written.replace(/\n(?: *> ?)+/g, "\n") : written;
    return `\uE000${formulas.push({ typed, tex, displayMode: block !== undefined }) - 1}\uE001`;
  });
  const restore = (part: string, escape: (typed: string) => string): string =>
    part.replace(PLACEHOLDER, (whole, index) => escape(formulas[index]?.typed ?? whole));
  return {
    text,
    asTyped: (part) => restore(part, String),
    typesetIn: (html) =>
      html.replace(CODE_TAG_OR_PLACEHOLDER, (part, _tag, index) => {
        if (!formulas[index]) return restore(part, escapeHtml);
        const katex: typeof import("katex") = require("katex");
        const { tex, displayMode } = formulas[index];
        return katex.renderToString(tex, { displayMode, throwOnError: false, strict: false });
      }),
  };
}
