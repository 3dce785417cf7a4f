// What a watch says. Standard output has its JSON lines and nothing else.
import { systemReason } from "../io/system-error";
import { alarmLine } from "../watch/alarm-text";
import { labelOf, type Stamps } from "../watch/stamps";
import { counted, listed, quoted } from "../words";
import { OutputError } from "../io/write/folder";
import { isDated, parametersIn, type State } from "../online/state";
import type { Notice } from "../online/health";
import type { News } from "../watch/watch";
import type { History, LearnOptions, Learnt } from "../online/learn";
import type { Engine } from "../online/engine";
import { refitIfDue, startModelWatch } from "../online/start";
import type { AlarmOptions } from "../online/threshold";
import type { OwnOptions } from "../models/own-model";
import { OPTIONS } from "../models/options";
import { resolveModel } from "../plugins/load-model";
import { withPlainInterrupt } from "./interrupt";
import { sensorName } from "../series/recording";
import { pickFlags, respell } from "./flags";
import { printWarning } from "./messages";
import type { OnlineFlags } from "./online-input";

export interface WatchFlags extends OnlineFlags, AlarmOptions, Pick<LearnOptions, "direction"> {
  state?: string;
  out?: string;
  model?: string;
}

export function say(lines: readonly string[]): void {
  process.stderr.write(lines.map((line) => `${respell(line)}\n`).join(""));
}

/** The options that a watch has flags of its own for, or no use for. */
export const NOT_FOR_MODEL = ["period", "counts", "direction", "rankBy", "longest", "without"];

/** Those of the model's flags and of `--set`. */
export function settingsOf(flags: WatchFlags): OwnOptions {
  const own = Object.entries(pickFlags<object>(flags, OPTIONS)).filter(
    ([name]) => !NOT_FOR_MODEL.includes(name),
  );
  return { ...Object.fromEntries(own), ...flags.set };
}

/** What refits the model, unless that is the default. */
export async function refitterOf(
  name: string | undefined,
  signal: AbortSignal,
): Promise<(engine: Engine) => Promise<void>> {
  const model = await resolveModel(name);
  return async (engine) => {
    const warning = engine.state.settings.model && (await refitIfDue(engine, { model: model!, signal }));
    if (warning) printWarning(warning);
  };
}

export async function learnAloud(
  history: History,
  options: LearnOptions,
  flags: WatchFlags,
  signal: AbortSignal,
): Promise<Learnt> {
  const { alarmsPerDay, threshold, direction } = flags;
  const model = await resolveModel(flags.model);
  const all = { ...options, alarmsPerDay, threshold, direction, model, signal, set: settingsOf(flags) };
  const learnt = await (model
    ? startModelWatch(history, all)
    : withPlainInterrupt(() => startModelWatch(history, all)));
  say(learnt.notes);
  learnt.warnings.forEach(printWarning);
  return learnt;
}

const FAULTS = { silent: "has been silent", frozen: "has been frozen at one value" };

/** `when` is the label of the step at which it was found. */
export function noticeText(
  when: string,
  { sensor, kind, steps, level, baseline }: Notice,
  state: State,
): string {
  const [now, before] = [level, baseline].map((value) => Number(value?.toPrecision(4)));
  const fault =
    kind === "drifting"
      ? `is drifting: its level over the last week is ${now}, against ${before} in the history`
      : `${FAULTS[kind]} for ${counted(steps!, "step")}`;
  return `notice: ${when}: ${quoted(sensorName(state, sensor))} ${fault}`;
}

export function eventLines({ step, time, events, newRoutine }: News, state: State, stamps: Stamps): string {
  if (newRoutine.length > 0) {
    const names = listed(newRoutine.map((sensor) => quoted(sensorName(state, sensor))));
    say([
      `${labelOf(stamps, step, time)}: the level at ${names} has lasted ${counted(parametersIn(state.settings)["watch.settling"], isDated(state) || !state.clock ? "day" : "period")}, and is the new routine.`,
    ]);
  }
  return events.map((change) => alarmLine(change, state, stamps)).join("");
}

/** Resolves when the system has all of the text. A reader that has stalled holds up the feed, but not Ctrl-C. */
export function printNow(text: string, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal.reason);
    signal.addEventListener("abort", stop);
    process.stdout.write(text, (error) => {
      signal.removeEventListener("abort", stop);
      if (!error) return resolve();
      reject(
        new OutputError(
          `cannot print an alarm: ${systemReason(error)}; it will be printed when the watch resumes`,
        ),
      );
    });
  });
}
