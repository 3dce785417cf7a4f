// What a watch says. Standard output has its JSON lines and nothing else.
import fs from "node:fs";
import { systemReason } from "../io/system-error";
import { alarmLine } from "../watch/alarm-text";
import { type Stamps, stepText, timeTexts } from "../watch/stamps";
import { listed, quoted } from "../io/words";
import { OutputError } from "../io/write/folder";
import type { State, StepResult } from "../online/engine";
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

export const labelOf = (stamps: Stamps, step: number, time?: number): string =>
  time === undefined ? `step ${stepText(stamps, step)}` : timeTexts(stamps, [time])[0];

export function eventLines(
  { step, time, events, newRoutine }: StepResult,
  state: State,
  stamps: Stamps,
): string {
  if (newRoutine.length > 0) {
    const names = listed(newRoutine.map((sensor) => quoted(sensorName(state, sensor))));
    say([
      `${labelOf(stamps, step, time)}: the level at ${names} has lasted ${SETTLING_DAYS} ${state.memory.hasWeek ? "days" : "periods"}, and is the new routine.`,
    ]);
  }
  return events.map((change) => alarmLine(change, state, stamps)).join("");
}

/** Returns only when the system has all of the text, which `process.stdout` does not promise. */
export function printNow(text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += fs.writeSync(1, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN")
        throw new OutputError(
          `cannot print an alarm: ${systemReason(error)}; it will be printed when the watch resumes`,
        );
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}
