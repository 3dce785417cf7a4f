// Nights and weekends that a file always leaves out. They are not gaps, so they get no steps.
import { counted, listed } from "../../words";
import { type Grid, timeAt } from "../../series/grid";
import { DAY, modulo } from "../../series/duration";
import { usualPeriod } from "./interval";
import type { ReadContext } from "../read/options";
import { clockText } from "./parse-time";

const WEEKDAYS = ["Mondays", "Tuesdays", "Wednesdays", "Thursdays", "Fridays", "Saturdays", "Sundays"];
/** An absence counts as regular if rows that go missing at random would leave it less often than this. */
const CHANCE = 0.05;

interface Opening {
  isOpen(position: number): boolean;
  readonly period?: number;
}

interface StepSpan {
  first: number;
  length: number;
}

/** The runs of places in a cycle that `seen`, sorted whole numbers, always skips, and not by chance. */
function closedRuns(seen: readonly number[], cycle: number, isUsual: (run: StepSpan) => boolean): StepSpan[] {
  const [first, span] = [seen[0], seen[seen.length - 1] - seen[0] + 1];
  const passes = (place: number): number => Math.ceil((span - modulo(place - first, cycle)) / cycle);
  const places = [...new Set(seen.map((each) => modulo(each, cycle)))].sort((a, b) => a - b);
  const open = places.reduce((total, place) => total + passes(place), 0);
  const absentShare = (open - seen.length + 0.5) / (open + 1);
  return places
    .map((place, at) => ({ first: place + 1, length: (places[at + 1] ?? places[0] + cycle) - place - 1 }))
    .filter((run) => {
      const times = Math.min(passes(run.first), passes(run.first + run.length - 1));
      if (run.length === 0 || times < 1) return false;
      return (times > 1 || isUsual(run)) && places.length * absentShare ** (times * run.length) < CHANCE;
    });
}

const placesIn = (runs: StepSpan[], cycle: number): number[] =>
  runs.flatMap(({ first, length }) => Array.from({ length }, (_, at) => (first + at) % cycle));

/** `seen` holds the positions that have a row, in order. */
export function findOpening(seen: readonly number[], grid: Grid, { notes }: ReadContext): Opening {
  const slots = DAY / grid.interval;
  if (!Number.isInteger(slots)) return { isOpen: () => true, period: usualPeriod(grid.interval) };

  // Seen once, an absence is a night if the data starts just after it and ends just before it.
  const isAtBothEnds = ({ first, length }: StepSpan): boolean =>
    modulo(first + length - seen[0], slots) === 0 && modulo(first - 1 - seen[seen.length - 1], slots) === 0;
  const nights = slots > 1 ? closedRuns(seen, slots, isAtBothEnds) : [];

  // A day of service starts when the longest closure ends, so Friday's last trains may run on Saturday.
  const [longest] = nights.toSorted((a, b) => b.length - a.length);
  const dayStart = longest ? modulo(timeAt(grid, longest.first + longest.length), DAY) : 0;
  // Counted from a Monday: 1 January 1970 was a Thursday.
  const dayOf = (position: number): number => Math.floor((timeAt(grid, position) - dayStart) / DAY) + 3;
  const isWeekend = ({ first, length }: StepSpan): boolean => first === 5 && length === 2;
  const closedDays = placesIn(closedRuns([...new Set(seen.map(dayOf))], 7, isWeekend), 7);
  const closedSlots = new Set(placesIn(nights, slots));
  const period = slots > 1 ? slots - closedSlots.size : 7 - closedDays.length;

  const clock = (position: number): string => clockText(modulo(timeAt(grid, position), DAY));
  const spans = nights.map(({ first, length }) => `from ${clock(first)} until ${clock(first + length)}`);
  if (nights.length > 0)
    notes.push(`No day has rows ${listed(spans, 3)}, so a day has ${counted(period, "step")}.`);
  if (closedDays.length > 0)
    notes.push(`${listed(closedDays.sort().map((day) => WEEKDAYS[day]))} have no rows and stay out.`);
  return {
    isOpen: (position) =>
      !closedSlots.has(modulo(position, slots)) && !closedDays.includes(modulo(dayOf(position), 7)),
    period: period > 1 ? period : undefined,
  };
}
