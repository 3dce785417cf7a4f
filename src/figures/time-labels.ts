// Times are read as UTC and written in English, so that the machine's zone and locale change nothing.

/** By step: milliseconds since 1970, ISO dates, or any other labels. */
export type Times = ArrayLike<number> | readonly string[];

export const DAY = 86_400_000;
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

/** Names a step in plain text: "Mon 7 Mar 2016 17:30", its own label, or "step 12". */
export function timeLabeller(times?: Times): (step: number) => string {
  const milliseconds = toMilliseconds(times);
  if (!milliseconds) return (step) => (times ? String(times[step]) : `step ${step}`);
  const all = Array.from(milliseconds);
  const hasClock = all.some((time) => time % DAY !== 0);
  const isMonthly = !hasClock && all.every((time) => new Date(time).getUTCDate() === 1);
  return (step) => {
    const { weekday, day, month, year, clock } = dateParts(all[step]);
    return isMonthly
      ? `${month} ${year}`
      : `${weekday} ${day} ${month} ${year}${hasClock ? ` ${clock}` : ""}`;
  };
}

/** The steps in (from, to] that follow time which the data leaves out, such as a night or a weekend. */
export function timeBreaks(times: Times | undefined, from: number, to: number): number[] {
  const all = Float64Array.from(toMilliseconds(times) ?? []);
  const intervals = all.subarray(1).map((time, step) => time - all[step]);
  const usual = intervals.slice().sort()[(intervals.length - 1) >> 1];
  const breaks: number[] = [];
  for (let step = from + 1; step <= to; step++) if (intervals[step - 1] > 1.5 * usual) breaks.push(step);
  return breaks;
}
