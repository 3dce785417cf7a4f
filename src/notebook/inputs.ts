// What a notebook's results depend on besides its cells. The kernel notes it as the cells run, and the runner
// checks it before it reuses their outputs.
import type { PinnedFile } from "../datasets/catalogue";
import { packageOf } from "../plugins/inputs/imports";
import { stateOf } from "../plugins/inputs/state";
import { isLibrary, startTrace, type Trace } from "../plugins/inputs/trace";

export interface Inputs extends Pick<Trace, "files" | "listings"> {
  /** The names that were looked up in the environment. */
  variables: string[];
  /** Public data that could not be downloaded. */
  unavailable: PinnedFile[];
}

/** What a kernel tells once its cells' work has ended. */
export interface Account {
  /** Absent where they could not be followed. */
  inputs?: Inputs;
  /** Whether the process holds nothing that could stand in for a later notebook's own reading. */
  isClean: boolean;
}

/** Notes the downloads that fail. Returns whether one is under way. */
function traceDownloads(unavailable: PinnedFile[]): () => boolean {
  const downloader: {
    download(file: PinnedFile, ...rest: unknown[]): Promise<Buffer>;
  } = require("../datasets/download");
  const { download } = downloader;
  let downloads = 0;
  downloader.download = async (file, ...rest) => {
    downloads++;
    try {
      return await download(file, ...rest);
    } catch (error) {
      unavailable.push(file);
      throw error;
    } finally {
      downloads--;
    }
  };
  return () => downloads > 0;
}

/** A module stays loaded, with whatever it has read. Only our own packages are known to keep nothing of a user's. */
function isForeign(name: string, importer: string): boolean {
  const { name: own, dependencies, peerDependencies } = require("../../package.json");
  const wanted = packageOf(name);
  // It loads a user's TypeScript models unseen.
  if (wanted === "jiti") return true;
  if (wanted === undefined) return !isLibrary(name.startsWith(".") ? importer : name);
  return !(isLibrary(importer) || wanted === own || wanted in dependencies || wanted in peerDependencies);
}

/** Follows this process from now on. The function that it returns accounts for the time since its last call. */
export function traceInputs(): () => Account {
  const unavailable: PinnedFile[] = [];
  const environment = process.env;
  // Libraries mark their globals with an underscore.
  const shared = (): string =>
    JSON.stringify([environment, Object.keys(globalThis).filter((name) => !name.startsWith("_"))]);
  const sharedAtFirst = shared();
  let hasForeign = false;
  const soFar = startTrace({
    describe: stateOf,
    isPinned: traceDownloads(unavailable),
    onImport: (name, importer) => (hasForeign ||= isForeign(name, importer)),
  });

  return () => {
    const { files, listings, written, variables, isLost } = soFar();
    const inputs: Inputs = {
      files: { ...files },
      listings: { ...listings },
      variables: [...variables],
      unavailable: unavailable.splice(0),
    };
    for (const file of written) inputs.files[file] ??= stateOf(file);
    // A package that stays loaded is not read again, nor are the variables that it has looked up.
    for (const file in files) if (!isLibrary(file) && !require.cache[file]) delete files[file];
    for (const folder in listings) delete listings[folder];
    written.clear();
    return isLost ? { isClean: false } : { inputs, isClean: !hasForeign && shared() === sharedAtFirst };
  };
}
