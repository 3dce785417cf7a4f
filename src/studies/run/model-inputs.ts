// What a run of a user's model depends on besides its key. The worker notes it, and the store checks it before each reuse.
import { areAsNoted, contentOf, digestOf, listingOf } from "../../plugins/inputs/state";
import { startTrace } from "../../plugins/inputs/trace";
import { folderState, MOST_FILES, type Scope } from "./folder-state";

export interface ModelInputs {
  files?: Record<string, string>;
  listings?: Record<string, string>;
  /** As digests, since a value may be a secret. */
  variables?: Record<string, string>;
  /** Where the model may have used a relative path. */
  workingFolder?: string;
  /** Where its reading could not be followed. With no state, the folders were too large. */
  whole?: Scope & { state?: string };
}

/** These say where a worker runs, and the sweep that gathers its results has none of them. */
const OF_THE_WORKER = /^SLURM_/;

const variableIn = (environment: NodeJS.ProcessEnv, name: string): string =>
  digestOf(environment[name] ?? null);

export const wholeFolders = (scope: Scope): ModelInputs => ({
  whole: { ...scope, state: folderState(scope) },
});

/** Follows this process, which is about to load a module. The function that it returns gives the inputs so far. */
export function traceModule(scope: Scope): () => ModelInputs {
  // As it loads, it reads PATH and a hundred other variables that change no result.
  require("jiti");
  const [environment, folder] = [{ ...process.env }, process.cwd()];
  let unfollowed: ModelInputs | undefined;
  let workingFolder: string | undefined;
  process.cwd = new Proxy(process.cwd, {
    apply: (cwd) => {
      workingFolder = folder;
      return cwd();
    },
  });
  const soFar = startTrace({
    describe: contentOf,
    onLost: () => (unfollowed = { ...wholeFolders(scope), workingFolder: folder }),
  });
  return () => {
    const { files, listings, variables } = soFar();
    // To start a program is to read every variable.
    const names = unfollowed ? [] : [...variables].filter((name) => !OF_THE_WORKER.test(name));
    const values = Object.fromEntries(names.map((name) => [name, variableIn(environment, name)]));
    return { files, listings, variables: values, workingFolder, ...unfollowed };
  };
}

/** Why a result with these inputs may no longer be right. Undefined if it still is. */
export function whyStale(inputs: ModelInputs): string | undefined {
  const { files = {}, listings = {}, variables = {}, workingFolder, whole } = inputs;
  const folders = whole?.folders.join(" or ");
  if (whole && whole.state === undefined)
    return `there are over ${MOST_FILES} files to check in ${folders}; keep the model and the study in a smaller folder`;
  if (whole && whole.state !== folderState(whole)) return `a file has changed in ${folders}`;
  const isSame =
    (workingFolder === undefined || workingFolder === process.cwd()) &&
    areAsNoted(variables, (name) => variableIn(process.env, name)) &&
    areAsNoted(files, contentOf) &&
    areAsNoted(listings, listingOf);
  return isSame ? undefined : "something that it read has changed";
}
