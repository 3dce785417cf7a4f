import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { modelInFile } from "../plugins/load-model";
import { covariateReader } from "./watch-covariates";
import { InputError } from "../errors";
import { readRecording } from "../io/read/recording";
import { checkReadOptions } from "../io/read/options";
import { systemReason } from "../io/system-error";
import { lockFolder } from "../watch/lock";
import { labelOf, type Stamps, stampsOf } from "../watch/stamps";
import { hasState, type Setup, StateFolder } from "../watch/state-folder";
import { type News, Watch } from "../watch/watch";
import { OutputError } from "../io/write/folder";
import type { State } from "../online/state";
import { checkHolidays } from "../online/learn";
import { sensorRow } from "../series/series";
import { type Interrupted, withPlainInterrupt } from "./interrupt";
import { printWarning } from "./messages";
import { type Input, readInput, readOptionsOf } from "./online-input";
import { follow } from "./watch-follow";
import { readHolidayFile } from "./side-files";
import {
  eventLines,
  learnAloud,
  noticeText,
  printNow,
  refitterOf,
  say,
  settingsOf,
  type WatchFlags,
} from "./watch-output";

type Started = { setup: Setup; state: State };

/** The settings that a watch keeps for good. */
function settledBy(flags: WatchFlags): Omit<Setup["origin"], "sha256" | "links"> {
  const { alarmsPerDay, period, counts, timeZone, threshold, direction } = flags;
  const model =
    flags.model !== undefined && modelInFile(flags.model) ? path.resolve(flags.model) : flags.model;
  const settings = Object.entries(settingsOf(flags)).sort();
  const set = settings.length > 0 ? JSON.stringify(settings) : undefined;
  return { alarmsPerDay, period, counts, timeZone, threshold, direction, model, set };
}

function originOf({ recording, options }: Input, flags: WatchFlags): Setup["origin"] {
  const pairs = (options.links ?? []).map(({ from, to }) => [from, to]);
  const links = createHash("sha256").update(JSON.stringify(pairs)).digest("hex");
  return { sha256: recording.source.sha256, links, ...settledBy(flags) };
}

async function start(
  file: string,
  folder: StateFolder,
  flags: WatchFlags,
  signal: AbortSignal,
): Promise<Started> {
  const input = await readInput(file, flags, say);
  const options = readOptionsOf(flags);
  // A feed's first row cannot show which of several columns holds the values, as the history's many do.
  const { kind, headings, values } = input.recording.tableLayout ?? {};
  const value = kind === "long" ? headings?.[values![0] - 1] : undefined;
  const setup: Setup = {
    origin: originOf(input, flags),
    options: { value, ...options },
    stamps: stampsOf(input.recording),
    covariates: flags.covariates && path.resolve(flags.covariates),
  };
  if (options.runningTotals) {
    const { series } = await withPlainInterrupt(() =>
      readRecording(file, { ...options, runningTotals: false }),
    );
    setup.totals = Array.from({ length: series.sensors }, (_, sensor) => sensorRow(series, sensor).at(-1)!);
  }
  const { state } = (await learnAloud(input.recording, input.options, flags, signal)).engine;
  folder.save(setup, state);
  return { setup, state };
}

/** The command that started a watch may be given again, as a service manager would. */
async function resume(file: string | undefined, folder: StateFolder, flags: WatchFlags): Promise<Started> {
  const { setup, state } = folder.load();
  const given =
    file === undefined ? settledBy(flags) : originOf(await readInput(file, flags, () => {}), flags);
  const other = Object.entries(given).find(
    ([name, value]) => value !== undefined && value !== setup.origin[name as keyof typeof given],
  )?.[0];
  if (other !== undefined) {
    const what = { sha256: "another history", links: "other `edges`" }[other] ?? `another \`${other}\``;
    throw new InputError(
      `${folder.folder} holds a watch that began with ${what}; give \`state\` alone to resume it, or another folder to start anew`,
    );
  }
  if (file === undefined && flags.edges !== undefined)
    printWarning("`edges` is not read on resuming: the watch keeps the links that it began with");
  const { runningTotals } = setup.options;
  return {
    state,
    setup: {
      ...setup,
      covariates: flags.covariates ? path.resolve(flags.covariates) : setup.covariates,
      options: { ...setup.options, ...readOptionsOf(flags), runningTotals },
    },
  };
}

export async function watchLive(
  file: string | undefined,
  directory: string,
  flags: WatchFlags,
  signal: AbortSignal,
): Promise<void> {
  if (directory === "") throw new InputError("`state` is empty; give a folder");
  if (file === undefined && !hasState(directory))
    throw new InputError(`${directory} holds no watch to resume; give a history to start one`);
  checkReadOptions(readOptionsOf(flags));
  let lock: Awaited<ReturnType<typeof lockFolder>> | undefined;
  try {
    fs.mkdirSync(directory, { recursive: true });
    lock = await lockFolder(directory);
    const folder = new StateFolder(directory);
    const isNew = !hasState(directory);
    const { setup, state } = await (isNew
      ? start(file!, folder, flags, signal)
      : resume(file, folder, flags));
    const print = async (news: News, stamps: Stamps): Promise<void> => {
      const found = news.notices.filter(({ status }) => status === "found");
      say(found.map((notice) => noticeText(labelOf(stamps, news.step, news.time), notice, state)));
      await printNow(eventLines(news, state, stamps), signal);
      lock!.check();
    };
    const watch = new Watch(folder, setup, {
      print,
      warn: printWarning,
      refit: await refitterOf(setup.origin.model, signal),
    });
    await watch.resume(state);
    if (!isNew && flags.holidays !== undefined) {
      const holidays = checkHolidays(await readHolidayFile(flags.holidays, setup.options), state.clock);
      // Saving the monitor would cost the chance to undo a jump.
      if (JSON.stringify(holidays) !== JSON.stringify(state.holidays)) {
        state.holidays = holidays;
        watch.engine.replan();
        watch.save(true);
      }
    }
    const refresh = covariateReader(watch, setup);
    await follow(watch, async () => (lock!.check(), refresh()), signal);
  } catch (error) {
    if (error === signal.reason) {
      say(["Stopped with an alarm still to print; it will be printed when the watch resumes."]);
      return void (process.exitCode = (error as Interrupted).exitCode);
    }
    throw new OutputError(
      `cannot keep the watch's state in ${directory}: ${systemReason(error)}; fix that, start the watch again and send the rows again`,
    );
  } finally {
    lock?.release();
  }
}
