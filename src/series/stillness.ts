// Sensors that stand still: silent, with no values, or frozen, with one value over and over.

export type Stillness = "silent" | "frozen";

export interface Run {
  first: number;
  /** Its steps. A gap neither ends a frozen run nor adds to it. */
  length: number;
  /** NaN for silence. */
  value: number;
}

/** Fewer equal values than this may be chance, however long the steps are. */
const LEAST_FROZEN = 24;

/** How many times as long as its usual runs a sensor's run must be, and how many runs make a length usual. */
const USUAL_RUNS = { silent: { factor: 2, runs: 3 }, frozen: { factor: 3, runs: 2 } };

/** Those of at least `least` steps, the longest first. */
function runsOf(row: Float64Array, kind: Stillness, least: number): Run[] {
  const runs: Run[] = [];
  const isSilent = kind === "silent";
  let first = 0;
  let length = 0;
  let held = NaN;
  for (let step = 0; step <= row.length; step++) {
    const value = step < row.length ? row[step] : Infinity;
    const isGap = Number.isNaN(value);
    if (isGap && !isSilent) continue;
    if (isSilent ? isGap : value === held) {
      if (length++ === 0) first = step;
      continue;
    }
    if (length >= least) runs.push({ first, length, value: held + 0 });
    first = step;
    length = isSilent ? 0 : 1;
    held = isSilent ? NaN : value;
  }
  return runs.sort((a, b) => b.length - a.length);
}

/**
 * The length from which a sensor's run is a fault, and its runs of that length. It is a `day`, or more for a sensor that
 * often rests at one value or falls silent, as over nights, weekends and dry spells.
 */
export function stillRuns(row: Float64Array, kind: Stillness, day: number): { limit: number; runs: Run[] } {
  const { factor, runs: needed } = USUAL_RUNS[kind];
  const least = kind === "frozen" ? Math.max(day, LEAST_FROZEN) : day;
  const runs = runsOf(row, kind, least / factor);
  const counts = new Map<number, number>();
  const usual = runs.find(
    ({ value }) => counts.set(value, (counts.get(value) ?? 0) + 1).get(value) === needed,
  );
  const limit = Math.max(least, factor * (usual?.length ?? 0));
  return { limit, runs: runs.filter(({ length }) => length >= limit) };
}

/** The steps in a day, less closed hours. Where that is unknown or only a few, a period, or else 24. */
export function stepsOfDay(period: number | undefined, interval = Infinity): number {
  const whole = Math.round(86_400_000 / interval);
  const isClosedAtNight = period !== undefined && period < whole && period >= whole / 4;
  return whole >= 4 && !isClosedAtNight ? whole : Math.max(4, period ?? 24);
}
