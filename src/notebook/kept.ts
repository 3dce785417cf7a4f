// Chapters of earlier runs, kept beside the page so that an unchanged notebook is not run or drawn again.
import fs from "node:fs";
import path from "node:path";
import v8 from "node:v8";
import { obtain } from "../datasets/cache";
import { writeFolder } from "../io/write/folder";
import { areAsNoted, BUILT, digestOf, listingOf, stateOf } from "../plugins/inputs/state";
import type { Chapter } from "./chapter";
import type { Inputs } from "./inputs";
import { type Cell, isRunnable, languageOf } from "./ipynb";

const FOLDER = ".chapters";

/** These act on the runner, on a study's workers or on Node itself, where no look-up is seen. */
const ALWAYS_READ = /^(HTRPCA_|LC_|(TZ|LANG|NODE_OPTIONS|NODE_PATH)$)/;

interface Kept extends Pick<Chapter, "exports"> {
  key: string;
  inputs: Inputs;
  codeCells: Cell[];
}

const codeCellsOf = ({ notebook }: Chapter): Cell[] =>
  notebook.cells.filter(({ cell_type }) => cell_type === "code");

/** The built library, and npm's record of each folder of packages that it may load from. */
function softwareDigest(): string {
  const built = fs.readdirSync(BUILT, { recursive: true, encoding: "utf8" }).sort();
  const files = [
    ...built.map((name) => path.join(BUILT, name)),
    ...module.paths.map((folder) => path.join(folder, ".package-lock.json")),
    ...(process.env.HTRPCA_FONT ? [process.env.HTRPCA_FONT] : []),
  ];
  return digestOf([process.version, process.arch, files.map(stateOf)]);
}

async function areUnchanged({ files, listings, unavailable }: Inputs, signal: AbortSignal): Promise<boolean> {
  if (!areAsNoted(files, stateOf) || !areAsNoted(listings, listingOf)) return false;
  const tries = await Promise.allSettled(unavailable.map((file) => obtain(file, { signal })));
  signal.throwIfAborted();
  return tries.every(({ status }) => status === "rejected");
}

export class KeptChapters {
  private readonly folder: string;
  private readonly software = softwareDigest();

  constructor(out: string) {
    this.folder = path.join(out, FOLDER);
  }

  /** The chapter with the outputs of an earlier run, if nothing but its prose has changed since. */
  async find(chapter: Chapter, signal: AbortSignal): Promise<Chapter | undefined> {
    const kept = this.read(chapter.name);
    if (!kept || kept.key !== this.keyOf(chapter, kept.inputs)) return undefined;
    if (!(await areUnchanged(kept.inputs, signal))) return undefined;
    const cells = chapter.notebook.cells.map((cell) =>
      cell.cell_type === "code" ? kept.codeCells.shift()! : cell,
    );
    const { file, name, notebook } = chapter;
    return { file, name, notebook: { ...notebook, cells }, exports: kept.exports };
  }

  /** With no inputs, it only forgets the earlier run. */
  async keep(chapter: Chapter, inputs?: Inputs): Promise<void> {
    if (!inputs) return fs.rmSync(path.join(this.folder, chapter.name), { force: true });
    const key = this.keyOf(chapter, inputs);
    const kept: Kept = { key, inputs, codeCells: codeCellsOf(chapter), exports: chapter.exports };
    // Unlike JSON, this keeps bytes, and the identity of the outputs that `exports` is keyed by.
    const bytes = v8.serialize(kept);
    await writeFolder(this.folder, { [chapter.name]: [bytes] });
  }

  private keyOf(chapter: Chapter, { variables }: Inputs): string {
    const names = [...variables, ...Object.keys(process.env).filter((name) => ALWAYS_READ.test(name))].sort();
    return digestOf([
      this.software,
      chapter.file,
      languageOf(chapter.notebook),
      codeCellsOf(chapter).map((cell) => (isRunnable(cell) ? [cell.source, cell.metadata?.tags] : cell)),
      names.map((name) => [name, process.env[name]]),
    ]);
  }

  /** Undefined where the file is absent, damaged or of another version. */
  private read(name: string): Kept | undefined {
    try {
      const kept: Kept = v8.deserialize(fs.readFileSync(path.join(this.folder, name)));
      return Array.isArray(kept.inputs.variables) ? kept : undefined;
    } catch {
      return undefined;
    }
  }
}
