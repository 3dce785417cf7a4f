// The files that a page's prose links to, copied beside it so that its folder can be moved.
import fs from "node:fs";
import path from "node:path";
import { nameGiver } from "../report/file-names";
import { asUrl, pageHtml } from "../report/page";
import { markdownRenderer, mathsStyle } from "./markdown";

export const LINKED_FOLDER = "linked";
const MOST_BYTES = 20 * 2 ** 20;

const isMarkdown = (file: string): boolean => path.extname(file).toLowerCase() === ".md";

function isCopyable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.R_OK);
    const stats = fs.statSync(file);
    return stats.isFile() && stats.size <= MOST_BYTES;
  } catch {
    return false;
  }
}

export class LinkedFiles {
  /** Each file's copy, by its path from the page. */
  readonly copies = new Map<string, string>();
  private readonly giveName = nameGiver();

  /** Undefined for a file that cannot be copied. */
  addressOf(file: string): string | undefined {
    if (!isCopyable(file)) return undefined;
    const { name, ext } = path.parse(file);
    if (!this.copies.has(file))
      this.copies.set(
        file,
        path.join(LINKED_FOLDER, this.giveName(name) + (isMarkdown(file) ? ".html" : ext)),
      );
    return asUrl(this.copies.get(file)!);
  }

  /** Markdown becomes a page. The files that it links to in turn join `copies`. */
  async contentOf(file: string): Promise<string | Uint8Array> {
    if (!isMarkdown(file)) return fs.readFileSync(file);
    const render = await markdownRenderer({
      folder: path.dirname(file),
      linkTo: (target) => {
        const address = isMarkdown(target) ? this.addressOf(target) : undefined;
        return address && `../${address}`;
      },
      // As on GitHub, for which such files are written.
      idOf: (heading) =>
        heading
          .toLowerCase()
          .replace(/&#?\w+;|[^\p{L}\p{N}\s_-]/gu, "")
          .replace(/\s/g, "-"),
    });
    const body = render(fs.readFileSync(file, "utf8"));
    const style = body.includes('class="katex') ? mathsStyle() : "";
    return pageHtml({ title: path.basename(file), body, style, plotly: false });
  }
}
