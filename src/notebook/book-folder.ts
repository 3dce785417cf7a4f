// The folder of a page of notebooks, written as its chapters finish.
import fs from "node:fs";
import path from "node:path";
import { STAGING_PREFIX, writeFolder } from "../io/write/folder";
import { MANUSCRIPT, manuscriptLatex } from "../report/latex/manuscript";
import { pageChunks } from "../report/page";
import { bookPage, UNFINISHED, withHeldFiles } from "./book";
import { type Chapter, titleOf } from "./chapter";
import type { Front } from "./first-screen";
import { LinkedFiles } from "./linked-files";
import { withOutputs } from "./save";

export const PAGE_NAME = "index.html";
/** In each notebook's folder: a copy with the outputs of this run. */
export const EXECUTED_NAME = "executed.ipynb";

const contentOf = (file: string): Buffer | undefined =>
  fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file) : undefined;

export class BookFolder {
  /** While this run replaces a whole page: what each file held before, or undefined for a new file. */
  private readonly replaced?: Map<string, Buffer | undefined>;
  private readonly written = new Set<Chapter>();
  private readonly linked = new LinkedFiles();
  private readonly copied = new Map<string, string | Uint8Array>();
  private queue: Promise<unknown> = Promise.resolve();

  /** `texts` are the notebooks' files, as they were read. */
  constructor(
    private readonly out: string,
    private readonly texts: readonly string[],
  ) {
    if (contentOf(path.join(out, PAGE_NAME))?.includes(UNFINISHED) === false) this.replaced = new Map();
  }

  /** Writes the page of these chapters, after any that is being written. */
  write(chapters: readonly Chapter[], front?: Front, signal?: AbortSignal): Promise<void> {
    const snapshot = [...chapters];
    const writing = this.queue.then(() => this.writeNow(snapshot, front, signal));
    this.queue = writing.catch(() => {});
    return writing;
  }

  /** After a failure: puts an earlier whole page back, or else makes the unfinished one say that the run stopped. */
  async abandon(chapters: readonly Chapter[], front?: Front): Promise<void> {
    await this.queue;
    if (this.keepsUnfinishedPage)
      await this.write(
        chapters.map((chapter) => (chapter.unfinished ? { ...chapter, unfinished: "stopped" } : chapter)),
        front,
      );
    // In one turn, since Ctrl-C soon ends the process.
    for (const [file, content] of this.replaced ?? []) {
      const draft = path.join(path.dirname(file), `${STAGING_PREFIX}earlier`);
      if (content) {
        fs.writeFileSync(draft, content);
        fs.renameSync(draft, file);
      } else fs.rmSync(file, { force: true });
    }
  }

  /** Whether the folder is left with a page of this run's first chapters, should the run stop now. */
  get keepsUnfinishedPage(): boolean {
    return !this.replaced && this.written.size > 0;
  }

  private async writeNow(chapters: Chapter[], front?: Front, signal?: AbortSignal): Promise<void> {
    const { page, linked } = await bookPage(chapters, front, this.linked);
    const sections = [];
    const offered = new Map<string, string | Uint8Array>();
    for (const [index, chapter] of chapters.entries()) {
      if (chapter.unfinished) continue;
      const exported = [...chapter.exports!.values()];
      const files = exported.flatMap(({ files }) => Object.entries(files));
      sections.push({ title: titleOf(chapter), exhibits: exported.flatMap(({ exhibit }) => exhibit ?? []) });
      for (const [name, content] of files) offered.set(path.join(chapter.name, name), content);
      if (this.written.has(chapter)) continue;
      files.push([EXECUTED_NAME, withOutputs(this.texts[index], chapter.notebook)]);
      await this.put(
        chapter.name,
        Object.fromEntries(files.map(([name, content]) => [name, [content]])),
        signal,
      );
      this.written.add(chapter);
    }
    for (const [file, copy] of linked) {
      const content = this.copied.get(copy) ?? (await this.linked.contentOf(file));
      if (!this.copied.has(copy))
        await this.put(path.dirname(copy), { [path.basename(copy)]: [content] }, signal);
      this.copied.set(copy, content);
      if (!copy.endsWith(".html")) offered.set(copy, content);
    }
    const manuscript = manuscriptLatex(page.title, sections);
    const whole = withHeldFiles(page, offered.set(MANUSCRIPT, manuscript));
    await this.put(".", { [MANUSCRIPT]: [manuscript], [PAGE_NAME]: pageChunks(whole) }, signal);
  }

  private put(folder: string, files: Parameters<typeof writeFolder>[1], signal?: AbortSignal): Promise<void> {
    for (const file of Object.keys(files).map((name) => path.join(this.out, folder, name)))
      if (this.replaced?.has(file) === false) this.replaced.set(file, contentOf(file));
    return writeFolder(path.join(this.out, folder), files, signal);
  }
}
