import { createHash } from "node:crypto";
import fs from "node:fs";
import { addAbortSignal } from "node:stream";
import { InputError } from "../errors";
import { readRecording } from "../io/read/recording";
import { checkReadOptions } from "../io/read/options";
import { systemReason } from "../io/system-error";
import { lockFolder } from "../watch/lock";
import { streamLines } from "../watch/records";
import { type Stamps, stampsOf } from "../watch/stamps";
import { hasState, type Setup, StateFolder } from "../watch/state-folder";
import { StepReader } from "../watch/steps";
import { Watch } from "../watch/watch";
import { counted, quoted } from "../io/words";
import { OutputError } from "../io/write/folder";
import { timeAt } from "../online/clock";
import type { State, StepResult } from "../online/engine";
import { checkHolidays } from "../online/learn";
import { sensorName } from "../series/recording";
import { sensorRow } from "../series/series";
import { type Interrupted, withPlainInterrupt } from "./interrupt";
import { printWarning } from "./messages";
import { type Input, readInput, readOptionsOf } from "./online-input";
import { readHolidayFile } from "./side-files";
import { eventLines, labelOf, learnAloud, printNow, say, type WatchFlags } from "./watch-output";

type Started = { setup: Setup; state: State };

function originOf(
  { recording, options }: Input,
  { alarmsPerDay, period, counts }: WatchFlags,
): Setup["origin"] {
  const pairs = (options.links ?? []).map(({ from, to }) => [from, to]);
  const links = createHash("sha256").update(JSON.stringify(pairs)).digest("hex");
  return { sha256: recording.source.sha256, alarmsPerDay, period, counts, links };
}

async function start(file: string, folder: StateFolder, flags: WatchFlags): Promise<Started> {
  const input = await readInput(file, flags, say);
  const options = readOptionsOf(flags);
  const setup: Setup = { origin: originOf(input, flags), options, stamps: stampsOf(input.recording) };
  if (options.runningTotals) {
    const { series } = await withPlainInterrupt(() =>
      readRecording(file, { ...options, runningTotals: false }),
    );
    setup.totals = Array.from({ length: series.sensors }, (_, sensor) => sensorRow(series, sensor).at(-1)!);
  }
  const { state } = (
    await withPlainInterrupt(() => learnAloud(input.recording, input.options, flags.alarmsPerDay))
  ).engine;
  folder.save(setup, state);
  return { setup, state };
}

/** The command that started a watch may be given again, as a service manager would. */
async function resume(file: string | undefined, folder: StateFolder, flags: WatchFlags): Promise<Started> {
  const { setup, state } = folder.load();
  const { alarmsPerDay, period, counts, edges } = flags;
  const given =
    file === undefined
      ? { alarmsPerDay, period, counts }
      : originOf(await readInput(file, flags, () => {}), flags);
  const other = Object.entries(given).find(
    ([name, value]) => value !== undefined && value !== setup.origin[name as keyof typeof given],
  )?.[0];
  if (other !== undefined) {
    const what = { sha256: "another history", links: "other `edges`" }[other] ?? `another \`${other}\``;
    throw new InputError(
      `${folder.folder} holds a watch that began with ${what}; give \`state\` alone to resume it, or another folder to start anew`,
    );
  }
  if (file === undefined && edges !== undefined)
    printWarning("`edges` is not read on resuming: the watch keeps the links that it began with");
  const { runningTotals } = setup.options;
  return {
    state,
    setup: { ...setup, options: { ...setup.options, ...readOptionsOf(flags), runningTotals } },
  };
}

async function follow(watch: Watch, signal: AbortSignal): Promise<void> {
  const { state } = watch.engine;
  const names = Array.from({ length: state.memory.sensors }, (_, sensor) => sensorName(state, sensor));
  const last = (): string =>
    labelOf(watch.stamps, state.step, state.clock && timeAt(state.clock, state.position));
  say([
    `Watching ${counted(names.length, "sensor")} after ${last()}: send a header, then rows, to standard input.`,
  ]);
  const reader = new StepReader(watch, { names, areNamed: state.sensorNames !== undefined });
  try {
    for await (const lines of streamLines(addAbortSignal(signal, process.stdin), watch.options.encoding))
      for (const line of lines) reader.add(line);
  } catch (error) {
    if (!signal.aborted || (error as Error).name !== "AbortError") throw error;
    process.exitCode = (signal.reason as Interrupted).exitCode;
  }
  watch.save();
  const waiting = watch.pending
    ? ` The step at ${quoted(watch.pending.text)} waits for its other values, or for a later row.`
    : "";
  say([`Saved after ${last()}, with ${counted(state.alarms.open.length, "event")} open.${waiting}`]);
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
  let unlock: (() => void) | undefined;
  try {
    fs.mkdirSync(directory, { recursive: true });
    unlock = await lockFolder(directory);
    const folder = new StateFolder(directory);
    const isNew = !hasState(directory);
    const { setup, state } = await (isNew ? start(file!, folder, flags) : resume(file, folder, flags));
    const print = (result: StepResult, stamps: Stamps): void => printNow(eventLines(result, state, stamps));
    const watch = new Watch(folder, setup, state, { print, warn: printWarning });
    if (!isNew && flags.holidays !== undefined) {
      state.holidays = checkHolidays(
        await readHolidayFile(flags.holidays, setup.options),
        state.clock !== undefined,
      );
      watch.save();
    }
    await follow(watch, signal).finally(() => watch.close());
  } catch (error) {
    throw new OutputError(
      `cannot keep the watch's state in ${directory}: ${systemReason(error)}; fix that, start the watch again and send the rows again`,
    );
  } finally {
    unlock?.();
  }
}
