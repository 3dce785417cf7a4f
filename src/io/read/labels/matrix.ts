// Labels as a matrix of 0 and 1, shaped like the data.
import { InputError } from "../../../errors";
import type { LabelledEvent } from "../../../metrics/label-comparison";
import { type Recording, sensorName, timeLabel } from "../../../series/recording";
import { finderOf } from "../../../series/names";
import { isTiedToUtc, stepsAmong } from "../../../series/timeline";
import { timelineFor } from "../../../routine/wall-clock";
import type { LabelContext } from "./times";
import { quoted } from "../../../words";
import { diagnosticsInto } from "../../../routine/diagnostics";
import { reportMisfits } from "./list";

export const LABEL_HEADING = /label|anomal|outlier|event|flag/i;

/** By names and times where both have them, and else by position. A run of 1s is an event; runs at one time are one. */
export function eventsInMatrix(marks: Recording, context: LabelContext): LabelledEvent[] {
  const { data, name, clock } = context;
  const [own, theirs] = [marks.series, data.series];
  const inOrder = (count: number, wanted: number): number[] => {
    if (count === wanted) return Array.from({ length: count }, (_, place) => place);
    throw new InputError(
      `${name} is ${own.sensors} sensors x ${own.steps} steps, and the data ${theirs.sensors} x ${theirs.steps}; ` +
        "give a 0/1 matrix shaped like the data, or a list of start,end,sensor,description",
    );
  };
  // A lone column is mostly headed "label", whatever the sensor's name.
  const rows =
    marks.sensorNames && data.sensorNames && own.sensors * theirs.sensors > 1
      ? marks.sensorNames.map(finderOf(data.sensorNames))
      : inOrder(own.sensors, theirs.sensors);
  const timeline = marks.times && data.times && timelineFor(theirs, data, clock, isTiedToUtc(marks));
  const steps = timeline
    ? stepsAmong(marks, timeline, { name, ...diagnosticsInto(context) })
    : inOrder(own.steps, theirs.steps);
  const isForAll = own.sensors === 1 && rows[0] === undefined && LABEL_HEADING.test(sensorName(marks, 0));

  const events = new Map<string, LabelledEvent>();
  const [unknown, outside] = [new Set<string>(), new Set<string>()];
  rows.forEach((row, sensor) => {
    const marked = new Uint8Array(theirs.steps + 1);
    steps.forEach((to, step) => {
      const value = own.values[sensor * own.steps + step];
      if (!value) return;
      if (value !== 1) {
        const where = `sensor ${sensorName(marks, sensor)}, time ${timeLabel(marks, step)}`;
        throw new InputError(`${name} has ${value} at ${where}; give 1 for an anomaly, and else 0`);
      }
      if (row === undefined && !isForAll) unknown.add(quoted(sensorName(marks, sensor)));
      else if (to === undefined) outside.add(timeLabel(marks, step));
      else marked[to] = 1;
    });
    for (let start = marked.indexOf(1), after; start >= 0; start = marked.indexOf(1, after)) {
      after = marked.indexOf(0, start);
      const key = `${start} ${after}`;
      if (!events.has(key)) events.set(key, { start, end: after - 1, sensors: [] });
      for (const each of isForAll ? Array(theirs.sensors).keys() : [row!])
        events.get(key)!.sensors.push(each);
    }
  });
  const found = [...events.values()].sort((first, second) => first.start - second.start);
  return reportMisfits(found, { outside: [...outside], unknown: [...unknown] }, context);
}
