import { stripVTControlCharacters } from "node:util";
import { escapeHtml, figureHtml } from "../report/page";
import { type Display, figureOf, joinLines, type Output } from "./ipynb";
import { pictureUrl, type RenderMarkdown } from "./markdown";

const TOKENS = new RegExp(
  [
    /(?<comment>\/\/.*|\/\*[^]*?\*\/)/,
    /(?<string>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`)/,
    /(?<keyword>(?<![.\w$])(?:async|await|const|else|for|function|if|import|let|new|of|return|throw)\b)/,
    /\w+|[^]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

export function codeHtml(source: string): string {
  const parts = Array.from(source.matchAll(TOKENS), ({ 0: text, groups = {} }) => {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    return kind ? `<span class="${kind}">${escapeHtml(text)}</span>` : escapeHtml(text);
  });
  return `<pre class="source"><code>${parts.join("")}</code></pre>`;
}

/** A carriage return starts its line again, as a progress bar intends. */
const lastOverwrites = (text: string): string =>
  text.replace(/\r+(?=\n|$)/g, "").replace(/(?<![^\n])[^\n]*\r/g, "");

const printedHtml = (text: string, kind: string): string =>
  `<pre class="${kind}">${escapeHtml(stripVTControlCharacters(lastOverwrites(text)))}</pre>`;

function displayHtml({ data, metadata }: Display, markdown: RenderMarkdown): string {
  if (metadata.htrpca?.repeatsCaption) return "";
  const figure = figureOf(data);
  if (figure) return figureHtml(figure, metadata.htrpca?.caption);
  if ("text/html" in data) return joinLines(data["text/html"]);
  const picture = Object.keys(data).find((type) => type.startsWith("image/"));
  if (picture) return `<figure><img src="${escapeHtml(pictureUrl(picture, data[picture]))}" alt=""></figure>`;
  const prose = data["text/markdown"] ?? data["text/latex"];
  if (prose !== undefined) return markdown(joinLines(prose));
  const absent = `(an output of type ${Object.keys(data).join(", ")}, which this page cannot show)`;
  return printedHtml(joinLines(data["text/plain"] ?? absent), "printed");
}

export function outputHtml(output: Output, markdown: RenderMarkdown): string {
  if (output.output_type === "display_data") return displayHtml(output, markdown);
  return printedHtml(output.text, output.name === "stderr" ? "warning" : "printed");
}
