// What the remembered days offer for a day's routine: the mean of days of its kind, and corrections to that mean.
import { clamp, orZero } from "../../series/quantile";
import type { Source } from "./kinds";
import type { Memory } from "./memory";
import { fadeOver, SlotMeans, WHOLE_DAY } from "./smooth";

/** The places in a cell's offer. A correction that has two is by slot, and then smoothed widely. */
const [SMOOTHED, WEEKDAY, LATEST, OTHER_KINDS, HABIT, NETWORK] = [0, 2, 4, 6, 8, 9];

/** The corrections that are offered again as the whole network has them, which is far less noisy. */
const SHARED = [WEEKDAY, LATEST, OTHER_KINDS, SMOOTHED];
export const CORRECTIONS = NETWORK + SHARED.length;
export const [PLAIN, OFFER] = [CORRECTIONS, CORRECTIONS + 1];

/** Days over which a day's weight falls by e: in the mean, and among the latest days. */
const [MEMORY, SHORT_MEMORY] = [10, 2];

/** A day of another kind counts only where there is none of the same. */
const OTHER_KIND = 1e-4;

/** The near smoothing's fade, and the wide one's reach as a share of the day. */
const [NEAR, WIDE] = [0.4, 1 / 16];

/** In days: the weight of the guess that a correction is 0. */
const DOUBT = 1;

/** A weekday's habit counts by half where its square is this many times the day's mean square. */
const STANDS_OUT = 4;

type Weighted = { day: Source["day"]; weight: number }[];

function weigh(sources: Source[]): Record<"kind" | "weekday" | "latest" | "others", Weighted> {
  const fading = (days: number, isTaken: (source: Source) => boolean): Weighted =>
    sources.filter(isTaken).map(({ day, age }) => ({ day, weight: Math.exp(-Math.abs(age) / days) }));
  return {
    kind: fading(MEMORY, ({ isSameKind }) => isSameKind),
    others: fading(MEMORY, ({ isSameKind }) => !isSameKind),
    weekday: fading(3 * MEMORY, ({ isSamePlace }) => isSamePlace),
    latest: sources
      .filter(({ isSameKind, age }) => isSameKind && age > 0)
      .slice(0, 4 * SHORT_MEMORY)
      .map(({ day }, index) => ({ day, weight: Math.exp(-index / SHORT_MEMORY) })),
  };
}

/** Sums the values that teach, of the sensor whose cells start at `first`. */
function gather(days: Weighted, first: number, means: SlotMeans): void {
  const { totals, weights } = means;
  means.clear();
  for (const { day, weight } of days) {
    const { values, doubt } = day;
    for (let slot = 0, cell = first; slot < totals.length; slot++, cell++) {
      const value = values[cell];
      if (doubt[cell] !== 0 || Number.isNaN(value)) continue;
      totals[slot] += weight * value;
      weights[slot] += weight;
    }
  }
}

/** Keeps the part of a weekday's own shape that stands out: a Friday market, say. */
function keepHabit(shape: Float64Array): void {
  let square = 1e-30;
  for (let slot = 0; slot < shape.length; slot++) square += (shape[slot] * shape[slot]) / shape.length;
  for (let slot = 0; slot < shape.length; slot++) {
    const own = shape[slot] * shape[slot];
    shape[slot] *= own / (own + STANDS_OUT * square);
  }
}

/** In units of its level: the most that one sensor's correction counts for in the network's. */
const MOST_SHARED = 4;

/** Gives each sensor the network's corrections, in proportion to its level. */
function shareOut({ sensors, period, zeros }: Memory, offers: Float32Array): void {
  const levels = new Float64Array(sensors);
  for (let slot = 0; slot < period; slot++) {
    let total = 1e-30;
    for (let sensor = 0; sensor < sensors; sensor++) {
      const level = offers[(sensor * period + slot) * OFFER + PLAIN] - zeros[sensor];
      total += levels[sensor] = orZero(level === Infinity ? 1 : level);
    }
    SHARED.forEach((place, index) => {
      let sum = 0;
      for (let sensor = 0; sensor < sensors; sensor++)
        sum += orZero(clamp(offers[(sensor * period + slot) * OFFER + place], MOST_SHARED * levels[sensor]));
      for (let sensor = 0; sensor < sensors; sensor++)
        offers[(sensor * period + slot) * OFFER + NETWORK + index] = (levels[sensor] * sum) / total;
    });
  }
}

/** Cells x OFFER. NaN for a sensor of which the sources hold nothing. */
export function makeOffers(
  memory: Memory,
  sources: Source[],
  offers: Float32Array = new Float32Array(memory.offers.length),
): Float32Array {
  const { sensors, period, isPeriodic } = memory;
  const days = weigh(sources);
  const [own, near, wide] = isPeriodic
    ? [0, NEAR, fadeOver(Math.max(2, WIDE * period))]
    : [WHOLE_DAY, WHOLE_DAY, WHOLE_DAY];
  const [means, others] = [new SlotMeans(period), new SlotMeans(period)];
  const rows = Array.from({ length: OFFER }, () => new Float64Array(period));
  const [plain, nearby, around] = [rows[PLAIN], rows[SMOOTHED], rows[SMOOTHED + 1]];
  const correct = (sums: SlotMeans, place: number): void => {
    for (let slot = 0; slot < period; slot++) sums.totals[slot] -= sums.weights[slot] * plain[slot];
    sums.smooth(own, rows[place], DOUBT);
    sums.smooth(wide, rows[place + 1], DOUBT);
  };
  for (let first = 0; first < sensors * period; first += period) {
    gather(days.kind, first, means);
    gather(days.others, first, others);
    for (let slot = 0; slot < period; slot++) {
      means.totals[slot] += OTHER_KIND * others.totals[slot];
      means.weights[slot] += OTHER_KIND * others.weights[slot];
    }
    means.smooth(own, plain);
    means.smooth(near, nearby);
    means.smooth(wide, around);
    for (let slot = 0; slot < period; slot++) {
      if (Number.isNaN(plain[slot])) plain[slot] = Number.isNaN(nearby[slot]) ? around[slot] : nearby[slot];
      nearby[slot] = orZero(nearby[slot] - plain[slot]);
      around[slot] -= plain[slot];
    }
    correct(others, OTHER_KINDS);
    gather(days.latest, first, means);
    correct(means, LATEST);
    gather(days.weekday, first, means);
    correct(means, WEEKDAY);
    means.smooth(near, rows[HABIT], DOUBT);
    keepHabit(rows[HABIT]);
    for (let place = 0; place < OFFER; place++) {
      const row = rows[place];
      for (let slot = 0; slot < period; slot++) offers[(first + slot) * OFFER + place] = row[slot];
    }
  }
  shareOut(memory, offers);
  return offers;
}
