// The window of steps that a monitor remembers, and how it slides.
import { type Series, sliceSteps } from "../series/series";
import { nextPosition } from "../series/grid";
import { indexAt, isDated, parametersIn, type Past, type State } from "./state";

/** The window is shorter where it would hold more steps or cells than these, but is always over a week. */
const [MOST_STEPS, MOST_CELLS, LEAST_DAYS] = [9000, 4e6, 10];

/** A plan serves a day for every so many cells or days that it is made from, up to a week. That bounds the time spent on plans. */
const [CELLS_A_DAY, DAYS_A_DAY, MOST_DAYS] = [400_000, 7, 7];

/** Days that are planned beyond those, so that the shortest history has a routine. */
const SPARE_DAYS = 2;

type Setting = Pick<State, "settings" | "clock">;
type Steps = Omit<Past, "fitted" | "due">;

export function stepsToKeep({ settings }: Setting, sensors: number): number {
  const fitting = Math.floor(Math.min(MOST_STEPS, MOST_CELLS / sensors) / settings.period);
  return settings.period * Math.min(parametersIn(settings)["watch.days"], Math.max(LEAST_DAYS, fitting));
}

export function isEmpty({ steps, values }: Series, step: number): boolean {
  for (let cell = step; cell < values.length; cell += steps) if (!Number.isNaN(values[cell])) return false;
  return true;
}

/** The steps from `first` to before `end`, then those of the timetable up to a `length`. `next` is the first of these, if it is known. */
function extended(
  state: Setting,
  past: Steps,
  first: number,
  end: number,
  length: number,
  next?: [number, number],
): Steps {
  const [positions, indices] = [past.positions, past.indices].map((byStep) => {
    const longer = new Float64Array(length);
    longer.set(byStep.subarray(first, end));
    return longer;
  });
  for (let at = end - first; at < length; at++, next = undefined) {
    positions[at] = next?.[0] ?? nextPosition(state.clock, positions[at - 1]);
    indices[at] = next?.[1] ?? indexAt(state, indices[at - 1] + 1, positions[at]);
  }
  const [data, regular] = [past.data, past.regular].map(
    (matrix) => matrix && sliceSteps(matrix, first, end, length),
  );
  return { data: data!, regular, positions, indices, known: past.known - first };
}

/** The latest steps, with room for those that a new plan serves. An outage does not push out the steps that hold something. */
export function slide(state: Setting, past: Steps, next?: [position: number, index: number]): Past {
  const { period } = state.settings;
  const wanted = stepsToKeep(state, past.data.sensors);
  let first = past.known;
  for (let kept = 0; first > Math.max(0, past.known - 3 * wanted) && kept < wanted; first--)
    kept += Number(!isEmpty(past.data, first - 1));
  const known = past.known - first;
  const most = state.settings.model ? 1 : MOST_DAYS;
  const days = Math.min(
    most,
    Math.max(
      1,
      Math.round((known * past.data.sensors) / CELLS_A_DAY),
      Math.floor(known / period / DAYS_A_DAY),
    ),
  );
  const slot = (next?.[1] ?? past.indices[past.known - 1] + 1) % period;
  const due = known + days * period - ((slot + period) % period);
  return { ...extended(state, past, first, past.known, due + SPARE_DAYS * period, next), fitted: known, due };
}

/** The steps that a forecast is planned from. It gains from a new plan each day. */
export function wholeDays(state: State): number {
  const { known, fitted } = state.past;
  return dayAt(state, known) > dayAt(state, known - 1) ? known : Math.max(fitted, lastDays(state, 1)[0].from);
}

/** For a plan from the first `fitted` steps, of a `length` in all. */
export function withRoom(state: State, fitted: number, length: number): Past {
  const { past } = state;
  return { ...extended(state, past, 0, Math.min(length, past.data.steps), length), fitted, due: fitted + 1 };
}

/** The number of a remembered step's day. */
export const dayAt = ({ past, settings }: State, at: number): number =>
  Math.floor(past.indices[at] / settings.period);

export interface Day {
  number: number;
  isHoliday: boolean;
  /** Its first step in the window, and the one after its last so far. */
  from: number;
  to: number;
}

/** The last `count` days that have begun, the oldest first. */
export function lastDays(state: State, count: number): Day[] {
  const days: Day[] = [];
  const holidays = new Set(state.holidays.map(({ date }) => date));
  for (let to = state.past.known, from = to; to > 0 && days.length < count; to = from) {
    const number = dayAt(state, to - 1);
    while (from > 0 && dayAt(state, from - 1) >= number) from--;
    days.push({ number, isHoliday: isDated(state) && holidays.has(number), from, to });
  }
  return days.reverse();
}
