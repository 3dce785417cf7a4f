// Synthetic cases for the ablation of ht-stable, each with the one difficulty that some stage is there for.
import { Matrix } from "ml-matrix";
import seedrandom from "seedrandom";
import { generateMetro, generatePaper, hideCells, plantAnomalies } from "htrpca";
import type { GapOptions, MetroData, TrueEvent } from "htrpca";

export interface HardCase {
  data: { matrix: Matrix; period?: number; times?: Float64Array };
  links?: { from: number; to: number }[];
  lowRank: Matrix;
  labels: Matrix;
  /** Those that the case is about, if any. */
  events?: TrueEvent[];
  hidden?: Matrix;
}

const [STATIONS, DAY] = [24, 72];
const range = (count: number, first = 0): number[] => Array.from({ length: count }, (_, at) => first + at);

const metros: MetroData[] = [];

/** A copy, for a case to change. */
function metro(seed: number): HardCase {
  const drawn = (metros[seed] ??= generateMetro({ seed, sensors: STATIONS }));
  const [matrix, lowRank, labels] = [drawn.matrix, drawn.lowRank, drawn.labels].map((each) => each.clone());
  return { data: { matrix, times: drawn.times, period: DAY }, links: drawn.network.links, lowRank, labels };
}

function paper(options: Parameters<typeof generatePaper>[0]): HardCase {
  const { data, lowRank, labels } = generatePaper({ sensors: 20, steps: 480, period: 24, ...options });
  return { data: { matrix: data }, lowRank, labels };
}

function scale(matrix: Matrix, { sensors, start, end }: TrueEvent, factor: number): void {
  for (const sensor of sensors)
    for (let step = start; step <= end; step++)
      matrix.set(sensor, step, Math.round(factor * matrix.get(sensor, step)));
}

function withEvents(known: HardCase, events: TrueEvent[], factor: number): HardCase {
  for (const event of events) {
    scale(known.data.matrix, event, factor);
    for (const sensor of event.sensors)
      for (let step = event.start; step <= event.end; step++) known.labels.set(sensor, step, 1);
  }
  return { ...known, events };
}

function withGaps(known: HardCase, options: GapOptions): HardCase {
  const { data, hidden } = hideCells(known.data.matrix, options);
  return { ...known, data: { ...known.data, matrix: data }, hidden };
}

function faintCounts(seed: number): HardCase {
  const known = metro(seed);
  const planted = plantAnomalies(known.data.matrix, {
    period: DAY,
    seed,
    drop: [0.7, 0.9],
    surge: [1.1, 1.3],
  });
  return {
    ...known,
    data: { ...known.data, matrix: planted.data },
    labels: known.labels.add(planted.labels),
  };
}

/** Four stations have two spikes a day, at changing times. That is their habit, so it has no label. */
function erratic(seed: number): HardCase {
  const known = faintCounts(seed);
  const random = seedrandom(`erratic ${seed}`);
  for (const sensor of range(4)) {
    for (const half of range((2 * known.lowRank.columns) / DAY)) {
      const step = Math.floor(((half + random()) * DAY) / 2);
      scale(known.data.matrix, { sensors: [6 * sensor], start: step, end: step }, 2);
    }
  }
  return known;
}

/** Four stations lose a share of their flow for one to four days. */
function closures(seed: number, known = metro(seed), factor = 0.5): HardCase {
  const events = range(4).map((at) => {
    const start = DAY * (1 + 4 * at);
    return { sensors: [(seed + 6 * at) % STATIONS], start, end: start + DAY * (at + 1) - 1 };
  });
  return withEvents(known, events, factor);
}

/** Four stations lose 40% for good. */
function newLevels(seed: number): HardCase {
  const known = metro(seed);
  const end = known.lowRank.columns - 1;
  const events = range(4).map((at) => ({
    sensors: [(seed + 6 * at) % STATIONS],
    start: DAY * (7 + 2 * at),
    end,
  }));
  return withEvents(known, events, 0.6);
}

function noisyPeaks(seed: number): HardCase {
  const { matrix, times, network, lowRank, labels, events } = generateMetro({
    seed,
    sensors: STATIONS,
    dispersion: 0.1,
  });
  return { data: { matrix, times, period: DAY }, links: network.links, lowRank, labels, events };
}

/** Every station loses 30% on two days. L is meant to follow that, so these are events, but label no cell. */
function slumps(seed: number): HardCase {
  const known = faintCounts(seed);
  const events = [4, 12].map((day) => ({
    sensors: range(STATIONS),
    start: DAY * day,
    end: DAY * (day + 1) - 1,
  }));
  for (const event of events)
    for (const matrix of [known.data.matrix, known.lowRank]) scale(matrix, event, 0.7);
  return { ...known, events };
}

/** Eight times, six linked stations lose 15% for an hour: too little to show at any one of them. */
function spreading(seed: number): HardCase {
  const known = metro(seed);
  const events = range(8).map((at) => {
    const reached = new Set([(seed + 3 * at) % STATIONS]);
    for (const row of reached)
      for (const { from, to } of known.links!) if (from === row || to === row) reached.add(from).add(to);
    const start = DAY * (2 * at + 1) + 14 + 5 * at;
    return { sensors: [...reached].slice(0, 6), start, end: start + 3 };
  });
  return withEvents(known, events, 0.85);
}

/** Four groups of stations each swing off their usual flow by some 10%, for hours at a time. L is meant to follow. */
function withSwings(known: HardCase, seed: number): HardCase {
  const [groups, width, steps] = [4, 24, known.lowRank.columns];
  const noise = generatePaper({ seed, sensors: groups, steps: steps + width, anomalyShare: 0, noiseSd: 0.1 });
  const shocks = noise.data.sub(noise.lowRank);
  for (const group of range(groups)) {
    const sensors = range(STATIONS).filter((sensor) => sensor % groups === group);
    for (const step of range(steps)) {
      const factor = 1 + shocks.subMatrix(group, group, step, step + width - 1).sum() / Math.sqrt(width);
      for (const matrix of [known.data.matrix, known.lowRank])
        scale(matrix, { sensors, start: step, end: step }, factor);
    }
  }
  return known;
}

/** Swings, a storm, and on the next day a dip at the busiest station: something for each stage of the score. */
export function stagedCase(): { data: ReturnType<typeof generateMetro> } & Record<
  "storm" | "dip",
  TrueEvent
> {
  const data = generateMetro({ seed: 1, sensors: STATIONS });
  withSwings({ data, lowRank: data.lowRank, labels: data.labels }, 1);
  const totals = data.matrix.sum("row");
  const storm = { sensors: range(STATIONS), start: 10 * DAY + 24, end: 10 * DAY + 59 };
  const dip = { sensors: [totals.indexOf(Math.max(...totals))], start: 11 * DAY + 44, end: 11 * DAY + 52 };
  scale(data.matrix, storm, 0.7);
  scale(data.matrix, dip, 0.6);
  return { data, storm, dip };
}

export const HARD_CASES = {
  counts: faintCounts,
  closures,
  "new levels": newLevels,
  "noisy peaks": noisyPeaks,
  slumps,
  "shared swings": (seed) => withSwings(faintCounts(seed), seed),
  "faint closures": (seed) => closures(seed, withSwings(metro(seed), seed), 0.85),
  "erratic stations": erratic,
  spreading,
  outliers: (seed) => paper({ seed, anomalyShare: 0.3 }),
  "80% missing": (seed) => withGaps(paper({ seed }), { share: 0.8, seed }),
} satisfies Record<string, (seed: number) => HardCase>;
