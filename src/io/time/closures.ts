// Nights and weekends that a file always leaves out. They are not gaps, so they get no steps.
import { counted, listed } from "../../words";
import { type Grid, modulo } from "./grid";
import { usualPeriod } from "./interval";
import { DAY } from "./parse-time";

const WEEKDAYS = ["Sundays", "Mondays", "Tuesdays", "Wednesdays", "Thursdays", "Fridays", "Saturdays"];
/** An absence counts as regular if rows that go missing at random would leave it less often than this. */
const CHANCE = 0.05;

export interface Opening {
  isOpen(position: number): boolean;
  readonly period?: number;
  readonly notes: string[];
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

const covers = (runs: StepSpan[], cycle: number, place: number): boolean =>
  runs.some(({ first, length }) => modulo(place - first, cycle) < length);

const closedLength = (runs: StepSpan[]): number => runs.reduce((total, { length }) => total + length, 0);

/** `seen` holds the positions that have a row, in order. */
export function findOpening(seen: readonly number[], grid: Grid): Opening {
  const slots = DAY / grid.interval;
  if (!Number.isInteger(slots)) return { isOpen: () => true, period: usualPeriod(grid.interval), notes: [] };

  // Seen once, an absence is a night if the data starts just after it and ends just before it.
  const isAtBothEnds = ({ first, length }: StepSpan): boolean =>
    modulo(first + length - seen[0], slots) === 0 && modulo(first - 1 - seen[seen.length - 1], slots) === 0;
  const nights = slots > 1 ? closedRuns(seen, slots, isAtBothEnds) : [];

  // A day of service starts when the longest closure ends, so Friday's last trains may run on Saturday.
  const longest = nights.reduce<StepSpan | undefined>(
    (best, run) => (best && best.length >= run.length ? best : run),
    undefined,
  );
  const dayStart = longest ? modulo(grid.time(longest.first + longest.length), DAY) : 0;
  // Counted from a Sunday: 1 January 1970 was a Thursday.
  const dayOf = (position: number): number => Math.floor((grid.time(position) - dayStart) / DAY) + 4;
  const weekends = closedRuns(
    [...new Set(seen.map(dayOf))],
    7,
    ({ first, length }) => first === 6 && length === 2,
  );

  const notes: string[] = [];
  const clock = (position: number): string => new Date(grid.time(position)).toISOString().slice(11, 16);
  if (nights.length > 0) {
    const spans = nights.map(({ first, length }) => `from ${clock(first)} until ${clock(first + length)}`);
    notes.push(
      `No day has rows ${listed(spans, 3)}, so a day has ${counted(slots - closedLength(nights), "step")}.`,
    );
  }
  const closedDays = [1, 2, 3, 4, 5, 6, 0].filter((day) => covers(weekends, 7, day));
  if (closedDays.length > 0)
    notes.push(`${listed(closedDays.map((day) => WEEKDAYS[day]))} have no rows and stay out.`);

  const closedSlots = new Set<number>();
  for (const { first, length } of nights)
    for (let at = 0; at < length; at++) closedSlots.add((first + at) % slots);
  const period = slots > 1 ? slots - closedSlots.size : 7 - closedDays.length;
  return {
    isOpen: (position) =>
      !closedSlots.has(modulo(position, slots)) && !closedDays.includes(modulo(dayOf(position), 7)),
    period: period > 1 ? period : undefined,
    notes,
  };
}
