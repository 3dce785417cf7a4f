// Follows standard input until it ends, and says loudly when nothing in it can be used.
import fs from "node:fs";
import { addAbortSignal } from "node:stream";
import { InputError } from "../errors";
import { decodeText } from "../io/read/formats/encoding";
import { linesOf, wholeLines } from "../io/read/formats/lines";
import type { ReadContext } from "../io/read/options";
import { counted, quoted } from "../words";
import { nextPosition, timeAt } from "../series/grid";
import type { State } from "../online/state";
import { sensorName } from "../series/recording";
import { Feed } from "../watch/feed";
import { Headers } from "../watch/headers";
import { lastLabel } from "../watch/stamps";
import { StepQueue } from "../watch/steps";
import type { Watch } from "../watch/watch";
import type { Interrupted } from "./interrupt";
import { printError, printWarning } from "./messages";
import { say } from "./watch-output";

/** The watch is blind once no step has come for as long as this many take, and for at least this many milliseconds. */
const [PATIENT_STEPS, LEAST_PATIENCE] = [10, 60_000];

function patience({ clock, position }: State): number {
  if (!clock) return Infinity;
  let later = position;
  for (let step = 0; step < PATIENT_STEPS; step++) later = nextPosition(clock, later);
  return Math.max(LEAST_PATIENCE, timeAt(clock, later) - timeAt(clock, position));
}

/** `prepare` is awaited before each batch of lines, and before the last saving. */
export async function follow(watch: Watch, prepare: () => Promise<void>, signal: AbortSignal): Promise<void> {
  const { state } = watch.engine;
  const names = Array.from({ length: state.past.data.sensors }, (_, sensor) => sensorName(state, sensor));
  say([
    `Watching ${counted(names.length, "sensor")} after ${lastLabel(watch)}: send a header, then rows, to standard input.`,
  ]);
  const context: ReadContext = { name: "standard input", options: watch.options, notes: [], warnings: [] };
  const queue = new StepQueue(watch);
  const feed = new Feed(watch, queue, new Headers(names, state.sensorNames !== undefined), context);

  let [lastStep, isBlind] = [performance.now(), false];
  const blindness = (): string =>
    `the watch is BLIND: no row has been usable since ${lastLabel(watch)}${feed.tally.fault && `, and the last fault was that ${feed.tally.fault}`}`;
  const setBlind = (is: boolean): void => {
    if (is && !isBlind) printError(blindness());
    if (isBlind && !is) say([`Rows are usable again, at ${lastLabel(watch)}.`]);
    isBlind = is;
  };
  const timer = setInterval(
    () => performance.now() - lastStep > patience(watch.engine.state) && setBlind(true),
    5000,
  );
  // A file ends where its writer meant it to, but a pipe may break anywhere.
  const onCut = fs.fstatSync(0).isFile()
    ? undefined
    : (line: string) =>
        printWarning(
          `the last line, ${quoted(line)}, has no line end and may be cut, so it is held back; send it again whole`,
        );
  try {
    const text = decodeText(addAbortSignal(signal, process.stdin), context, true);
    for await (const block of wholeLines(text, context.name, onCut)) {
      await prepare();
      say(context.notes.splice(0));
      for (const line of linesOf(block)) {
        feed.add(line);
        if (feed.isBlind) setBlind(true);
        if (!queue.isReady) continue;
        await queue.takeReady();
        lastStep = performance.now();
        setBlind(false);
      }
    }
  } catch (error) {
    if (!signal.aborted || (error as Error).name !== "AbortError") throw error;
    process.exitCode = (signal.reason as Interrupted).exitCode;
  } finally {
    clearInterval(timer);
  }
  await prepare();
  feed.flush();
  watch.save();
  const [first] = [...watch.returning, ...watch.held];
  const waiting = first
    ? ` The step at ${quoted(first.text)} waits for its other values, or for later rows.`
    : "";
  say([
    `Saved after ${lastLabel(watch)}, with ${counted(watch.engine.state.alarms.open.length, "event")} open.${waiting}`,
  ]);
  if (!signal.aborted && (isBlind || (feed.tally.usable === 0 && feed.tally.fault !== "")))
    throw new InputError(blindness());
}
