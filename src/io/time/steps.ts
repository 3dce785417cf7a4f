// From the times that a file has to steps, with a step for every absent row.
import { InputError } from "../../errors";
import { MAX_LABELS } from "../read/limits";
import type { ReadContext } from "../read/options";
import type { NamesAndTimes } from "../../series/recording";
import { counted, quoted } from "../../words";
import { findOpening } from "./closures";
import { formatTimes } from "./format-time";
import { differences, fitGrid, type Grid, usualGap } from "./grid";
import { describeInterval, parseInterval } from "./interval";
import { DAY, HOUR } from "./parse-time";
import { findStrayTime } from "./stray-time";

/** With more steps than this for each time in the file, the times are not on one grid. */
const MOST_STEPS_A_TIME = 100;
/** A time may be this share of a step early or late. */
const JITTER = 0.25;

/** A file's different times, as typed, and where each first stands. */
export interface TypedTimes {
  readonly texts: readonly string[];
  place(index: number): string;
}

export interface Dates extends TypedTimes {
  /** Milliseconds since 1970 on the writer's clock. */
  readonly wall: readonly number[];
  /** Milliseconds ahead of UTC, where every time says. */
  readonly offsets?: readonly number[];
  /** Their zone, where their form implies it. */
  readonly writtenIn?: string;
  /** The times on a clock that runs on evenly, where their order shows that the writer's did not. */
  readonly steady?: readonly number[];
}

export interface FileSteps {
  readonly steps: number;
  /** The step of each of the file's times. */
  readonly stepOf: readonly number[];
  readonly labels: Omit<NamesAndTimes, "sensorNames">;
}

const sortedDistinct = (values: readonly number[]): number[] =>
  Array.from(Float64Array.from(new Set(values)).sort());

/** Steps in the order given. */
export function labelledOrder(timeLabels: readonly string[]): FileSteps {
  return { steps: timeLabels.length, stepOf: timeLabels.map((_, step) => step), labels: { timeLabels } };
}

function noteAbsent(count: number, firstLabel: string, { notes }: ReadContext): void {
  if (count === 0) return;
  notes.push(
    `${counted(count, "step")} with no row ${count === 1 ? "is a gap:" : "are gaps, the first"} ${firstLabel}.`,
  );
}

/** For times that are plain numbers. Where they are evenly spaced, an absent one is a gap. */
export function numberedSteps(
  values: readonly number[],
  texts: readonly string[],
  context: ReadContext,
): FileSteps {
  const sorted = sortedDistinct(values);
  const round = (value: number): number => Number(value.toPrecision(10));
  const gap = usualGap(differences(sorted).map((each) => Number(each.toPrecision(6))));
  const position = (value: number): number => (value - sorted[0]) / gap;
  const last = Math.round(position(sorted[sorted.length - 1]));
  const isEven =
    last < Math.min(MAX_LABELS, MOST_STEPS_A_TIME * sorted.length) &&
    sorted.every((value) => Math.abs(position(value) - Math.round(position(value))) < 0.05);
  if (!isEven && sorted.length > 1) {
    context.warnings.push(`the times in ${context.name} are not evenly spaced; each is taken as one step`);
  }
  const ranks = new Map(sorted.map((value, rank) => [value, isEven ? Math.round(position(value)) : rank]));
  const stepOf = values.map((value) => ranks.get(value)!);
  const steps = isEven ? last + 1 : sorted.length;
  const typed = new Map(stepOf.map((step, index) => [step, texts[index]]));
  const timeLabels = Array.from(
    { length: steps },
    (_, step) => typed.get(step) ?? String(round(sorted[0] + step * gap)),
  );
  noteAbsent(
    steps - typed.size,
    timeLabels.find((_, step) => !typed.has(step))!,
    context,
  );
  return { steps, stepOf, labels: { timeLabels } };
}

/** Data that runs on through a clock change is evenly spaced in UTC; other data, on the wall clock. */
function steadyTimes({ wall, offsets, steady }: Dates): readonly number[] {
  if (steady) return steady;
  if (!offsets || offsets.every((offset) => offset === offsets[0])) return wall;
  const order = wall.map((_, index) => index).sort((a, b) => wall[a] - offsets[a] - (wall[b] - offsets[b]));
  const instants = wall.map((time, index) => time - offsets[index] + offsets[order[0]]);
  const usual = usualGap(differences(sortedDistinct(instants)));
  const runsOn = order.some((index, at) => {
    const before = order[at - 1] ?? index;
    return (
      offsets[index] !== offsets[before] && instants[index] - instants[before] <= usual && usual < 12 * HOUR
    );
  });
  return runsOn || new Set(wall).size < new Set(instants).size ? instants : wall;
}

/** Long steps that keep the wall clock, but are written in UTC, move by an hour in summer. */
const isSummerShift = (time: number, position: number, grid: Grid): boolean =>
  grid.interval >= 3 * HOUR && Math.abs(time - grid.time(position)) === HOUR;

function placeOnGrid(times: readonly number[], grid: Grid, dates: Dates, context: ReadContext): number[] {
  const isGiven = context.options.interval !== undefined;
  const interval = describeInterval(grid.interval);
  let moved = 0;
  const positions = times.map((time, index) => {
    const exact = grid.position(time);
    const nearest = Math.round(exact);
    if (!isGiven && (dates.offsets || grid.interval >= DAY) && isSummerShift(time, nearest, grid))
      return nearest;
    if (exact !== nearest) moved++;
    if (Math.abs(exact - nearest) <= JITTER && !isGiven) return nearest;
    if (isGiven) return context.options.duplicates ? Math.floor(exact) : nearest;
    throw new InputError(
      `${context.name}, ${dates.place(index)}: ${quoted(dates.texts[index])} falls between the steps, which are ` +
        `${interval} apart; correct it, or give \`interval\` and \`duplicates\` to gather times into steps`,
    );
  });
  if (moved > 0) context.notes.push(`${counted(moved, "time")} between steps of ${interval} went to a step.`);
  return positions;
}

function refuseSparse(
  times: readonly number[],
  sorted: number[],
  grid: Grid,
  dates: Dates,
  name: string,
): void {
  const cite = (time: number): string => {
    const index = times.indexOf(time);
    return `${name}, ${dates.place(index)}: ${quoted(dates.texts[index])}`;
  };
  const stray = findStrayTime(sorted, grid.interval);
  if (stray !== undefined) {
    throw new InputError(
      `${cite(stray)} is far from all other times; correct its year or date, or delete it`,
    );
  }
  const span = grid.position(sorted[sorted.length - 1]) - grid.position(sorted[0]);
  if (span < Math.min(4 * MAX_LABELS, MOST_STEPS_A_TIME * sorted.length + 2000)) return;
  const gaps = differences(sorted);
  const widest = gaps.reduce((most, gap) => Math.max(most, gap));
  throw new InputError(
    `${cite(sorted[gaps.indexOf(widest) + 1])} follows a long break, and at steps of ${describeInterval(grid.interval)} ` +
      "nearly all would be gaps; correct the times, split the file, or give a longer `interval`",
  );
}

export function datedSteps(dates: Dates, context: ReadContext): FileSteps {
  const { interval: given } = context.options;
  // Midnight is often typed as the date alone.
  const example = dates.texts.find((text) => text.includes(":")) ?? dates.texts[0];
  const steady = steadyTimes(dates);
  const sorted = sortedDistinct(steady);
  if (sorted.length === 1) {
    const timeLabels = formatTimes(sorted, example, dates.offsets);
    return {
      steps: 1,
      stepOf: steady.map(() => 0),
      labels: { timeLabels, times: Float64Array.from(sorted) },
    };
  }
  const grid = fitGrid(sorted, given === undefined ? undefined : parseInterval(given));
  refuseSparse(steady, sorted, grid, dates, context.name);
  const positions = placeOnGrid(steady, grid, dates, context);
  const seen = sortedDistinct(positions);
  const { isOpen, period, notes } = findOpening(seen, grid);
  context.notes.push(...notes);

  const indexAt = new Map(positions.map((position, index) => [position, index]));
  const stepAt = new Map<number, number>();
  const [times, wall, offsets, absent]: number[][] = [[], [], [], []];
  // An absent step has the clock of the row before it.
  for (let position = seen[0], index = 0; position <= seen[seen.length - 1]; position++) {
    if (indexAt.has(position)) stepAt.set(position, times.length);
    else if (isOpen(position)) absent.push(times.length);
    else continue;
    index = indexAt.get(position) ?? index;
    times.push(grid.time(position));
    const shift =
      given === undefined && isSummerShift(steady[index], positions[index], grid)
        ? steady[index] - grid.time(positions[index])
        : 0;
    wall.push(grid.time(position) + shift + dates.wall[index] - steady[index]);
    if (dates.offsets) offsets.push(dates.offsets[index]);
  }
  const timeLabels = formatTimes(wall, example, dates.offsets && offsets);
  noteAbsent(absent.length, timeLabels[absent[0]], context);
  return {
    steps: times.length,
    stepOf: positions.map((position) => stepAt.get(position)!),
    labels: {
      timeLabels,
      times: Float64Array.from(times),
      interval: grid.interval,
      period,
      ...(dates.writtenIn && { writtenIn: dates.writtenIn }),
    },
  };
}
