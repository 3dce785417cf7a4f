// Times are read as UTC and written in English, so that the machine's zone and locale change nothing.
import { DAY } from "../series/duration";

/** By step: milliseconds since 1970, ISO dates, or any other labels. */
export type Times = ArrayLike<number> | readonly string[];

const ISO_DATE = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?Z?$/;

/** Undefined where the steps have no dates. */
export function toMilliseconds(times?: Times): ArrayLike<number> | undefined {
  if (typeof times?.[0] !== "string") return times as ArrayLike<number> | undefined;
  const labels = times as readonly string[];
  if (!labels.every((label) => ISO_DATE.test(label))) return undefined;
  return labels.map((label) =>
    Date.parse(label.length === 10 ? label : label.replace(" ", "T").replace(/Z?$/, "Z")),
  );
}

/** Such as Mon, 7, Mar, 2016 and 17:30. Seconds show only where there are some. */
export function dateParts(time: number): Record<"weekday" | "day" | "month" | "year" | "clock", string> {
  const date = new Date(time);
  const [weekday, day, month, year] = date.toUTCString().split(/,? 0?/);
  const clock = date
    .toISOString()
    .slice(-13, -1)
    .replace(/(:00)?\.000$/, "");
  return { weekday, day, month, year, clock };
}

/** Enough of the first times to tell their pace. */
function sampleOf(times: ArrayLike<number>): number[] {
  return Array.from({ length: Math.min(times.length, 2000) }, (_, step) => times[step]);
}

/** Names a step in plain text: "Mon 7 Mar 2016 17:30", its own label, or "step 12". */
export function timeLabeller(times?: Times): (step: number) => string {
  const milliseconds = toMilliseconds(times);
  if (!milliseconds) return (step) => (times ? String(times[step]) : `step ${step}`);
  const sample = sampleOf(milliseconds);
  const hasClock = sample.some((time) => time % DAY !== 0);
  const isMonthly = !hasClock && sample.every((time) => new Date(time).getUTCDate() === 1);
  return (step) => {
    const { weekday, day, month, year, clock } = dateParts(milliseconds[step]);
    return isMonthly
      ? `${month} ${year}`
      : `${weekday} ${day} ${month} ${year}${hasClock ? ` ${clock}` : ""}`;
  };
}

/** The steps in (from, to] that follow time which the data leaves out, such as a night or a weekend. */
export function timeBreaks(times: Times | undefined, from: number, to: number): number[] {
  const all = toMilliseconds(times) ?? [];
  const sample = sampleOf(all);
  const intervals = sample.slice(1).map((time, step) => time - sample[step]);
  const usual = intervals.sort((a, b) => a - b)[(intervals.length - 1) >> 1];
  const breaks: number[] = [];
  for (let step = from + 1; step <= Math.min(to, all.length - 1); step++)
    if (all[step] - all[step - 1] > 1.5 * usual) breaks.push(step);
  return breaks;
}

/** Names a stretch of steps: "Mon 7 Mar 2016 17:30 to 18:45", or "steps 410 to 414". */
export function spanLabeller(times?: Times): (first: number, last: number) => string {
  const label = timeLabeller(times);
  return (first, last) => {
    if (first === last) return label(first);
    if (!times) return `steps ${first} to ${last}`;
    return [label(first), withoutSharedDate([label(first), label(last)])[1]].join(" to ");
  };
}

/** The clock times alone, if all are on one day. */
export function withoutSharedDate(labels: string[]): string[] {
  const parts = labels.map((label) => /^(.+) (\d\d:[\d:.]+)$/.exec(label));
  return parts.every((part) => part && part[1] === parts[0]![1]) ? parts.map((part) => part![2]) : labels;
}
