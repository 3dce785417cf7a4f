import { InputError } from "../errors";
import type { NamesAndTimes } from "../series/recording";
import { checkIndex, type Grid } from "./grid";
import type { Times } from "./time-labels";

/** All text is shown as typed. */
export interface FigureLabels {
  /** The sensors' names, by row. */
  names?: readonly string[];
  times?: Times;
  title?: string;
  /** What the values are, with their unit. */
  label?: string;
}

export interface SeriesOptions extends FigureLabels {
  /** The first and last step to show; all by default. */
  from?: number;
  to?: number;
  /** The most ticks on the time axis; 8 by default. */
  maxTicks?: number;
}

/** Fills in the names and times that `options` lacks, from the first data or result that has them. */
export function withLabels<Options extends FigureLabels>(options: Options, ...sources: unknown[]): Options {
  const labelled = sources.map((source): NamesAndTimes => Object(source));
  const first = <Key extends keyof NamesAndTimes>(key: Key): NamesAndTimes[Key] =>
    labelled.find((labels) => labels[key])?.[key];
  return {
    ...options,
    names: options.names ?? first("sensorNames"),
    times: options.times ?? first("times") ?? first("timeLabels"),
  };
}

export function checkTimes({ columns }: Grid, times?: Times): void {
  if (!times || times.length === columns) return;
  throw new InputError(
    `\`times\` has ${times.length} entries and the data has ${columns} steps; give one a step`,
  );
}

export function stepRange(
  grid: Grid,
  { from = 0, to = grid.columns - 1, times }: SeriesOptions,
): { from: number; to: number } {
  checkTimes(grid, times);
  for (const step of [from, to]) checkIndex("step", step, grid.columns);
  if (from > to) throw new InputError(`\`from\` ${from} is after \`to\` ${to}; swap them`);
  return { from, to };
}

export function shorten(text: string, most: number): string {
  const characters = [...text];
  return characters.length <= most ? text : `${characters.slice(0, most - 1).join("")}…`;
}
