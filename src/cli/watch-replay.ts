import { InputError } from "../errors";
import { checkFolder } from "../io/write/check-folder";
import { alarmsCsv } from "../watch/alarm-text";
import { labelOf, lastLabel, stampsOf, stepAt } from "../watch/stamps";
import { counted } from "../words";
import { csvLike } from "../io/write/csv";
import { writeFolder } from "../io/write/folder";
import { type EventChange, openEvents } from "../online/alarms";
import { historyBefore, pushStep } from "../online/history";
import type { Notice } from "../online/health";
import { LEAST_STEPS } from "../online/learn";
import { clockHint, timelineFor } from "../routine/wall-clock";
import { sensorName } from "../series/recording";
import { respell } from "./flags";
import { withPlainInterrupt } from "./interrupt";
import { printWarning } from "./messages";
import { readInput, readOptionsOf, runRecord } from "./online-input";
import { eventLines, learnAloud, noticeText, refitterOf, say, type WatchFlags } from "./watch-output";

const NAMES = ["score.csv", "alarms.csv", "watch.json"];

/** Prints what a live watch would have, and writes every score and alarm. */
export async function replay(
  file: string,
  start: string,
  out: string,
  flags: WatchFlags,
  signal: AbortSignal,
): Promise<void> {
  checkFolder(out, NAMES, file, flags.edges ?? "", flags.holidays ?? "", flags.covariates ?? "");
  const input = await readInput(file, flags, say);
  const { recording, options } = input;
  const from = stepAt(recording, start, options, readOptionsOf(flags).dates);
  if (from < LEAST_STEPS)
    throw new InputError(
      `\`from\` is step ${from}, which leaves too little history; give ${LEAST_STEPS} or later`,
    );
  const { sensors } = recording.series;
  const steps = recording.series.steps - from;
  const scores = { sensors, steps, values: new Float64Array(sensors * steps) };
  const history = historyBefore(recording, from);
  const { engine, notes, warnings } = await learnAloud(history, options, flags, signal);
  const refit = await refitterOf(flags.model, signal);
  // The clocks may change in the part that is replayed.
  const timeline = timelineFor(recording.series, { ...recording, ...engine.state.clock?.zones }, options);
  const hint = timeline && clockHint(recording.series, timeline);
  if (hint && !warnings.includes(hint)) {
    warnings.push(hint);
    printWarning(hint);
  }
  const stamps = { ...stampsOf(history), clock: engine.state.clock };
  const events = new Map<number, EventChange>();
  const faults: (Notice & { found: string; over?: string })[] = [];
  const run = async (): Promise<void> => {
    for (let step = 0; step < steps; step++) {
      await refit(engine);
      const result = pushStep(engine, recording, from + step);
      result.scores.forEach((score, sensor) => (scores.values[sensor * steps + step] = score));
      for (const change of result.events) events.set(change.event, change);
      for (const notice of result.notices) {
        const when = labelOf(stamps, result.step, result.time);
        if (notice.status === "found") faults.push({ ...notice, found: when });
        else {
          const fault = faults.findLast(
            ({ sensor, kind }) => sensor === notice.sensor && kind === notice.kind,
          )!;
          [fault.over, fault.steps] = [when, notice.steps];
        }
      }
      const lines = eventLines(result, engine.state, stamps);
      if (lines !== "") process.stdout.write(lines);
    }
  };
  // A model of one's own may have a process to end.
  await (engine.state.settings.model ? run() : withPlainInterrupt(run));
  const { alarms, step, health } = engine.state;
  // A replay knows how long each fault lasted, and tells it then.
  const notices = faults.map((fault) => {
    const { sensor, kind, found, over } = fault;
    const steps = over || kind === "drifting" ? fault.steps : health![kind].lengths[sensor];
    const when = kind === "drifting" ? found : (over ?? lastLabel({ engine, stamps }));
    say([noticeText(when, { ...fault, steps }, engine.state)]);
    return { sensor: sensorName(recording, sensor), kind, found, over, steps };
  });
  for (const change of openEvents(alarms, step)) events.set(change.event, engine.dated(change));
  const record = { from, alarmsPerDay: flags.alarmsPerDay, threshold: alarms.threshold, alarms: events.size };
  const files = {
    "score.csv": csvLike({ ...recording, timeLabels: recording.timeLabels?.slice(from) })(scores),
    "alarms.csv": [alarmsCsv([...events.values()], recording, stamps)],
    "watch.json": runRecord(input, flags, {
      ...record,
      notes: notes.map(respell),
      warnings: warnings.map(respell),
      notices,
      direction: flags.direction,
      model: engine.state.settings.model && { ...engine.state.settings.model, step: undefined },
    }),
  };
  await writeFolder(out, files, signal);
  say([`${counted(events.size, "alarm")} in ${counted(steps, "step")}. Wrote ${NAMES.join(", ")} to ${out}`]);
}
