// What the page hands to its script. This file also runs in the browser.
import type { EventPart } from "../../events/event";
import type { Network } from "../../series/network";
import type { Convergence } from "../../figures/convergence";
import type { Tile } from "./tiles";
import type { ListedEvent } from "./wording";

/**
 * The cells stand in the page as lines of base64, one for each sensor of each tile in turn. A line holds these
 * layers one after another, a value being the first `bytes` of a big-endian float32: 4 keep seven digits, and
 * 3 nearly five. Values in the data's units are divided by `unit`, to fit a float32 whatever their size.
 */
const LAYERS = [
  { name: "observed", bytes: 4, inUnits: true },
  { name: "expected", bytes: 4, inUnits: true },
  { name: "sparse", bytes: 3, inUnits: true },
  { name: "score", bytes: 3, inUnits: false },
  { name: "routine", bytes: 3, inUnits: true },
] as const;

export type Layer = (typeof LAYERS)[number]["name"] | `effect ${number}`;

/** Those of every report, and then one for each term. */
export function layersOf({
  terms = [],
}: Pick<ReportData, "terms">): { name: Layer; bytes: number; inUnits: boolean }[] {
  return [
    ...LAYERS,
    ...terms.map((_, term) => ({ name: `effect ${term}` as const, bytes: 3, inUnits: true })),
  ];
}

/** Evenly spaced times. */
type TimeRun = [first: number, interval: number, count: number];

/** Without the names of its fields, as a page may hold a great many. */
export type PackedPart = [
  sensor: number,
  onset: number,
  end: number,
  peakStep: number,
  peakScore: number,
  net: number,
  hasGained: number,
  links?: number,
];

export interface ReportEvent extends ListedEvent {
  /** From 1, as in events.csv. */
  rank: number;
  parts: PackedPart[];
  /** The places in `labels` of those that it meets. */
  labels?: number[];
}

export const partsOf = ({ parts }: ReportEvent): EventPart[] =>
  parts.map(([sensor, onset, end, peakStep, peakScore, net, hasGained, links]) => ({
    sensor,
    onset,
    end,
    peakStep,
    peakScore,
    net,
    links,
    role: hasGained ? "gained" : "affected",
  }));

export interface ReportData {
  sensors: number;
  /** Fewer than the sensors where each place has several measures. The network goes by place. */
  places: number;
  /** Whether links were given to find events by, and not only to draw the map. */
  hasLinks: boolean;
  steps: number;
  period: number;
  threshold: number;
  events: ReportEvent[];
  names?: string[];
  times?: TimeRun[];
  /** Labels of steps that have no dates. */
  timeLabels?: readonly string[];
  /** Absent where there is nothing to draw a map from. */
  network?: Network;
  hasRoutine: boolean;
  /** The names of the terms that have an effect. */
  terms?: string[];
  /** By step, null in a blackout. Absent where the sensors are too few to be a network. */
  networkScore?: (number | null)[];
  /** The user's labelled events; a missed one has no delay. */
  labels?: { start: number; end: number; sensors: number[]; description?: string; delay: number | null }[];
  convergence: Convergence;
  unit: number;
  /** The first covers every cell. */
  tiles: Tile[];
}

export function packTimes(times: ArrayLike<number>): TimeRun[] {
  const runs: TimeRun[] = [];
  for (let step = 0; step < times.length;) {
    const [first, interval] = [times[step], times[step + 1] - times[step] || 0];
    let count = 1;
    while (times[step + count] === first + count * interval) count++;
    runs.push([first, interval, count]);
    step += count;
  }
  return runs;
}

export function unpackTimes(runs: readonly TimeRun[]): number[] {
  return runs.flatMap(([first, interval, count]) =>
    Array.from({ length: count }, (_, index) => first + index * interval),
  );
}
