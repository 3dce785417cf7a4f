// What a watch says. Standard output has its JSON lines and nothing else.
import { systemReason } from "../io/system-error";
import { alarmLine } from "../watch/alarm-text";
import { labelOf, type Stamps } from "../watch/stamps";
import { counted, listed, quoted } from "../io/words";
import { OutputError } from "../io/write/folder";
import type { State } from "../online/engine";
import type { Notice } from "../online/health";
import type { News } from "../watch/watch";
import { type History, learn, type LearnOptions, type Learnt, setThreshold } from "../online/learn";
import { SETTLING_DAYS } from "../online/routine/change";
import { sensorName } from "../series/recording";
import { respell } from "./flags";
import { printWarning } from "./messages";
import type { OnlineFlags } from "./online-input";

export interface WatchFlags extends OnlineFlags {
  state?: string;
  out?: string;
  alarmsPerDay?: number;
}

export function say(lines: readonly string[]): void {
  process.stderr.write(lines.map((line) => `${respell(line)}\n`).join(""));
}

export function learnAloud(history: History, options: LearnOptions, alarmsPerDay?: number): Learnt {
  const learnt = learn(history, options);
  setThreshold(learnt, alarmsPerDay);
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
      `${labelOf(stamps, step, time)}: the level at ${names} has lasted ${SETTLING_DAYS} ${state.memory.hasWeek ? "days" : "periods"}, and is the new routine.`,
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
