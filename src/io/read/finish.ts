// What is done to data of every format once it is sensors x time.
import { settleGapMarks } from "./gap-marks";
import { plainName } from "../../series/names";
import { type ReadContext, refuseOptions } from "./options";
import type { Content, Recording } from "../../series/recording";
import { hintAtTotals, takeDifferences } from "./running-totals";
import { givenTimes, warnOfOtherPeriod } from "../time/given-times";
import { listed, quoted } from "../../words";

function warnOfTwins({ sensorNames = [] }: Content, { name, warnings }: ReadContext): void {
  const firsts = new Map<string, string>();
  const twins = new Set<string>();
  for (const each of sensorNames) {
    // A sign tells a road's two directions apart.
    const key = plainName(each) + (each.match(/^[+-]|[+-]$/g) ?? "");
    if (firsts.has(key)) twins.add(firsts.get(key)!).add(each);
    else firsts.set(key, each);
  }
  if (twins.size === 0) return;
  warnings.push(
    `${name} has more than one sensor named ${listed([...twins].map(quoted))}, capitals and punctuation aside; each stays a sensor of its own`,
  );
}

export function finishReading(read: Content, context: ReadContext): Recording {
  const { name, options, notes, warnings } = context;
  const { series } = read;
  if (read.times) refuseOptions(options, ["start", "slotsPerDay", "weekdays"], `${name} has its own times`);
  const content = { ...read, ...(!read.times && givenTimes(series.steps, read.period, context)) };
  settleGapMarks(series, content.period, context);
  if (options.runningTotals) takeDifferences(series, content.period, context);
  else hintAtTotals(series, context);
  warnOfTwins(content, context);
  if (options.start !== undefined) warnOfOtherPeriod(content, context);
  const writtenIn = content.writtenIn ?? options.writtenIn;
  return { ...content, ...(writtenIn && { writtenIn }), notes, warnings };
}
