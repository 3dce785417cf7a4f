// The x of every figure is the step, so absent nights take no room. Each tick says its own step's true time.
import { span } from "./grid";
import { shorten } from "./series-options";
import { axis, MUTED, plotlyText, type Spec } from "./theme";
import { dateParts, timeBreaks, timeLabeller, type Times, toMilliseconds } from "./time-labels";
import { DAY } from "../series/duration";

export { timeLabeller, type Times };

/** More breaks than this are not drawn, as they would hide the data. */
const MOST_BREAKS = 40;
/** The first Monday of 1970. */
const MONDAY = 4 * DAY;

interface Unit {
  kind: "clock" | "day" | "month";
  /** A tick stands wherever this changes. */
  count: (time: number) => number;
}

const fixed = (kind: Unit["kind"], length: number): Unit => ({
  kind,
  count: (time) => Math.floor((time - MONDAY) / length),
});
const months = (length: number): Unit => ({
  kind: "month",
  count: (time) => Math.floor((12 * new Date(time).getUTCFullYear() + new Date(time).getUTCMonth()) / length),
});
const UNITS: Unit[] = [
  ...[0.001, 0.01, 0.1, 1, 5, 15, 60, 300, 900, 1800].map((seconds) => fixed("clock", seconds * 1000)),
  ...[1, 2, 3, 6, 12].map((hours) => fixed("clock", (hours * DAY) / 24)),
  ...[1, 2, 3, 7, 14].map((days) => fixed("day", days * DAY)),
  ...[1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200].map(months),
];

function unitStarts(times: ArrayLike<number>, unit: Unit, from: number, to: number, most: number): number[] {
  const steps: number[] = [];
  for (let step = from; step <= to && steps.length <= most; step++) {
    const before = step > 0 ? times[step - 1] : times[0] - (unit.kind === "clock" ? 1 : DAY);
    if (unit.count(times[step]) !== unit.count(before)) steps.push(step);
  }
  return steps;
}

/**
 * Ticks with their own text, on an axis `length` long. Each stands a hair off its value, because on the
 * value itself Plotly would give the pointer the tick's short text in place of the full label.
 */
export function ticksAt(values: readonly number[], ticktext: readonly string[], length: number): Spec {
  return { tickvals: values.map((value) => value + length / 5000), ticktext };
}

function dateTicks(times: ArrayLike<number>, from: number, to: number, most: number): Spec {
  const isDaily = span(from, Math.min(to, from + 50)).every((step) => times[step] % DAY === 0);
  const units = UNITS.filter(({ kind }) => !isDaily || kind !== "clock");
  const unit = units.find((unit) => unitStarts(times, unit, from, to, most).length <= most) ?? units.at(-1)!;
  // Beside an absent stretch two ticks can fall close together; the later one starts the new stretch.
  const room = (0.7 * (to - from)) / most;
  const starts = unitStarts(times, unit, from, to, most);
  const tickvals = starts.reduceRight<number[]>(
    (kept, step) => (kept[0] - step < room ? kept : [step, ...kept]),
    [],
  );
  if (tickvals.length === 0) tickvals.push(from);

  const rows = tickvals.map((step) => {
    const { weekday, day, month, year, clock } = dateParts(times[step]);
    const date = `${weekday} ${day} ${month}`;
    return { clock: [clock, date], day: [date, year], month: [month, year] }[unit.kind];
  });
  const ticktext = rows.map(([top, below], index) =>
    below === rows[index - 1]?.[1] ? top : `${top}<br>${below}`,
  );
  return ticksAt(tickvals, ticktext, to - from + 1);
}

/** An x axis over the steps `from` to `to`, with at most `most` ticks. */
export function timeAxis(times: Times | undefined, from: number, to: number, most = 8): Spec {
  const common = { range: [from - 0.5, to + 0.5], showgrid: false, tickangle: 0, hoverformat: "d" };
  const stride = Math.ceil((to - from + 1) / most);
  if (!times)
    return axis("Step", {
      ...common,
      tickformat: "d",
      ...(stride === 1 ? { dtick: 1 } : { nticks: most + 2 }),
    });
  const milliseconds = toMilliseconds(times);
  if (!milliseconds) {
    const steps = span(from, to).filter((step) => step % stride === 0);
    const labels = steps.map((step) => plotlyText(shorten(String(times[step]), 14)));
    return axis("Time", { ...common, ...ticksAt(steps, labels, to - from + 1) });
  }
  const title = timeBreaks(times, from, to).length > 0 ? "Time (periods without data omitted)" : "Time";
  return axis(title, { ...common, ...dateTicks(milliseconds, from, to, most) });
}

/** Axis settings that make the pointer's label show the time of any of these steps. */
export function timeHover(times: Times | undefined, steps: readonly number[]): Spec {
  if (!times) return {};
  const label = timeLabeller(times);
  return { labelalias: Object.fromEntries(steps.map((step) => [step, plotlyText(label(step))])) };
}

/** A dotted line wherever time jumps. */
export function breakLines(times: Times | undefined, from: number, to: number): Spec[] {
  const breaks = timeBreaks(times, from, to);
  return (breaks.length > MOST_BREAKS ? [] : breaks).map((step) => ({
    name: "A break in time",
    type: "line",
    x0: step - 0.5,
    x1: step - 0.5,
    yref: "paper",
    y0: 0,
    y1: 1,
    opacity: 0.5,
    line: { color: MUTED, width: 1, dash: "2px,3px" },
  }));
}
