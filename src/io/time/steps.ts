// From the times that a file has to steps, with a step for every absent row.
import { InputError } from "../../errors";
import { MAX_LABELS } from "../read/limits";
import type { ReadContext } from "../read/options";
import type { NamesAndTimes } from "../../series/recording";
import { counted, quoted } from "../../words";
import { findOpening } from "./closures";
import { formatTimes } from "./format-time";
import { DAY, differences, HOUR } from "../../series/duration";
import { exactPosition, fitGrid, usualGap } from "./fit-grid";
import { type Grid, JITTER, timeAt } from "../../series/grid";
import { describeInterval, parseInterval } from "./interval";
import { sortedDistinct } from "../../series/order";
import { MOST_STEPS_A_TIME, refuseStrays } from "./stray-time";
import { countBelow } from "../../series/timeline";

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
  /** Whether the texts are all in one form of ISO 8601, with no zone. */
  readonly areIso?: boolean;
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

const cite = ({ texts, place }: TypedTimes, index: number, { name }: ReadContext): string =>
  `${name}, ${place(index)}: ${quoted(texts[index])}`;

export function noteAbsent(timeLabels: string[], stepOf: readonly number[], { notes }: ReadContext): void {
  const isPresent = new Uint8Array(timeLabels.length);
  for (const step of stepOf) isPresent[step] = 1;
  const absent = timeLabels.filter((_, step) => !isPresent[step]);
  const verdict = absent.length === 1 ? "is a gap:" : "are gaps, the first";
  if (absent.length > 0) notes.push(`${counted(absent.length, "step")} with no row ${verdict} ${absent[0]}.`);
}

/** For times that are plain numbers. Where they are evenly spaced, an absent one is a gap. */
export function numberedSteps(values: number[], { texts }: TypedTimes, context: ReadContext): FileSteps {
  const sorted = sortedDistinct(values);
  const round = (value: number): number => Number(value.toPrecision(10));
  const gap = usualGap(differences(sorted).map((each) => Number(each.toPrecision(6))));
  const position = (value: number): number => (value - sorted[0]) / gap;
  const last = Math.round(position(sorted[sorted.length - 1]));
  const isEven =
    last < Math.min(MAX_LABELS, MOST_STEPS_A_TIME * sorted.length) &&
    sorted.every((value) => Math.abs(position(value) - Math.round(position(value))) < 0.05);
  if (!isEven && sorted.length > 1)
    context.warnings.push(`the times in ${context.name} are not evenly spaced; each is taken as one step`);
  const ranks = new Map(sorted.map((value, rank) => [value, isEven ? Math.round(position(value)) : rank]));
  const stepOf = values.map((value) => ranks.get(value)!);
  const steps = isEven ? last + 1 : sorted.length;
  const timeLabels = Array.from({ length: steps }, (_, step) => String(round(sorted[0] + step * gap)));
  stepOf.forEach((step, index) => (timeLabels[step] = texts[index]));
  noteAbsent(timeLabels, stepOf, context);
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
    return offsets[index] !== offsets[before] && instants[index] - instants[before] <= usual;
  });
  return (runsOn && usual < 12 * HOUR) || new Set(wall).size < new Set(instants).size ? instants : wall;
}

/** Long steps that keep the wall clock, but are written in UTC, move by an hour in summer. */
const isSummerShift = (time: number, position: number, grid: Grid): boolean =>
  grid.interval >= 3 * HOUR && Math.abs(time - timeAt(grid, position)) === HOUR;

function placeOnGrid(times: readonly number[], grid: Grid, dates: Dates, context: ReadContext): number[] {
  const isGiven = context.options.interval !== undefined;
  const interval = describeInterval(grid.interval);
  let moved = 0;
  const positions = times.map((time, index) => {
    const exact = exactPosition(grid, time);
    const nearest = Math.round(exact);
    if (!isGiven && (dates.offsets || grid.interval >= DAY) && isSummerShift(time, nearest, grid))
      return nearest;
    if (exact !== nearest) moved++;
    if (Math.abs(exact - nearest) <= JITTER && !isGiven) return nearest;
    if (isGiven) return context.options.duplicates ? Math.floor(exact) : nearest;
    throw new InputError(
      `${cite(dates, index, context)} falls between the steps, which are ${interval} apart; correct it, or give \`interval\` and \`duplicates\` to gather times into steps`,
    );
  });
  if (moved > 0) context.notes.push(`${counted(moved, "time")} between steps of ${interval} went to a step.`);
  return positions;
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
  refuseStrays(sorted, grid.interval, (time) => cite(dates, steady.indexOf(time), context));
  const positions = placeOnGrid(steady, grid, dates, context);
  const seen = sortedDistinct(positions);
  const { isOpen, period } = findOpening(seen, grid, context);

  const indexAt = new Int32Array(seen[seen.length - 1] - seen[0] + 1).fill(-1);
  positions.forEach((position, index) => (indexAt[position - seen[0]] = index));
  const [kept, wall, offsets]: number[][] = [[], [], []];
  for (let position = seen[0], index = 0; position <= seen[seen.length - 1]; position++) {
    // An absent step has the clock of the row before it.
    if (indexAt[position - seen[0]] >= 0) index = indexAt[position - seen[0]];
    else if (!isOpen(position)) continue;
    const isShifted = given === undefined && isSummerShift(steady[index], positions[index], grid);
    const onGrid = isShifted ? timeAt(grid, positions[index]) : steady[index];
    kept.push(position);
    wall.push(timeAt(grid, position) + dates.wall[index] - onGrid);
    if (dates.offsets) offsets.push(dates.offsets[index]);
  }
  const areAsTyped =
    dates.areIso &&
    wall.length === dates.wall.length &&
    wall.every((time, step) => time === dates.wall[step]);
  const timeLabels = areAsTyped ? [...dates.texts] : formatTimes(wall, example, dates.offsets && offsets);
  const stepOf = positions.map((position) => countBelow(kept, position));
  noteAbsent(timeLabels, stepOf, context);
  const times = new Float64Array(kept).map((position) => timeAt(grid, position));
  const { writtenIn } = dates;
  return {
    steps: kept.length,
    stepOf,
    labels: { timeLabels, times, interval: grid.interval, period, writtenIn },
  };
}
