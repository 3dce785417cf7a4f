// A live watch's covariates are in a file that another program keeps up to date.
import fs from "node:fs";
import { InputError } from "../errors";
import { timeAt } from "../series/grid";
import { storable } from "../online/learn";
import { lastLabel } from "../watch/stamps";
import type { Setup } from "../watch/state-folder";
import type { Watch } from "../watch/watch";
import { DAY } from "../series/duration";
import { readCovariateFile } from "./side-files";

/** The result reads the file again if it has changed. One that cannot be read, or has ended, gives one warning. */
export function covariateReader(watch: Watch, { covariates: file, options }: Setup): () => Promise<void> {
  let [seen, hasWarned] = ["", false];
  return async () => {
    if (file === undefined) return;
    const { state } = watch.engine;
    const { mtimeMs, size } = fs.statSync(file, { throwIfNoEntry: false }) ?? {};
    if (seen !== (seen = `${mtimeMs} ${size}`)) {
      try {
        const table = storable(await readCovariateFile(file, options));
        if (JSON.stringify(table) !== JSON.stringify(state.covariates)) {
          [state.covariates, hasWarned] = [table, false];
          watch.engine.replan();
          watch.save(true);
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        watch.warn(`${error.message}; the watch goes on with the covariates that it had`);
      }
    }
    const { times, columns = {} } = state.covariates ?? {};
    // A row may hold for a day.
    const hasEnded =
      times && state.clock
        ? !Array.from(times).some((time) => time + DAY > timeAt(state.clock!, state.position))
        : !(Object.values(columns)[0]?.length > state.step);
    if (hasEnded && !hasWarned)
      watch.warn(
        `${file} ends before ${lastLabel(watch)}, so the covariates have no effect until rows are added`,
      );
    hasWarned ||= hasEnded;
  };
}
