// What each sensor is expected to do on a day: the mean of days of its kind, plus the corrections that have paid.
import { addRow, type Shrinkage, solveSensors, sumsLength } from "../ridge";
import type { Source } from "./kinds";
import { type Day, type Memory, type Plan, slopeAt } from "./memory";
import { fadeOver, SlotMeans, WHOLE_DAY } from "./smooth";

/** Days over which a day's weight falls by e: in the mean, among the latest days, and in the blend's sums. */
const [MEMORY, SHORT_MEMORY, BLEND_MEMORY] = [14, 2, 20];

/** A day of another kind counts only where there is none of the same. */
const OTHER_KIND = 1e-4;

/** Two smoothings of the mean, and two each of what the weekday, the latest days and the other kinds add to it; last, the weekday's habit. */
const CORRECTIONS = 9;
const HABIT = CORRECTIONS - 1;

const each = (value: number): number[] => Array(CORRECTIONS).fill(value);
const SHRINKAGE: Shrinkage = { prior: each(0), network: each(10), sensor: each(30) };

/** The near smoothing's fade, and the wide one's reach as a share of the day. */
const [NEAR, WIDE] = [0.4, 1 / 16];

/** In days: the weight of the guess that a correction is 0. */
const DOUBT = 1;

/** A weekday's habit counts by half where its square is this many times the day's mean square. */
const STANDS_OUT = 4;

export const emptyBlend = (sensors: number): Pick<Memory, "blend" | "blendSums"> => ({
  blendSums: new Float64Array(sensors * sumsLength(CORRECTIONS)),
  blend: new Float64Array(sensors * CORRECTIONS),
});

/** One sensor at a time: the plain mean by slot, and the corrections on offer. */
class Offers {
  readonly plain: Float64Array;
  readonly corrections: Float64Array[];
  private readonly means: SlotMeans;
  private readonly weights: Record<"kind" | "weekday" | "latest" | "others", number[]>;

  constructor(
    private readonly memory: Memory,
    private readonly sources: Source[],
  ) {
    const { period } = memory;
    this.plain = new Float64Array(period);
    this.corrections = each(0).map(() => new Float64Array(period));
    this.means = new SlotMeans(period);
    const fading = ({ age }: Source, days = MEMORY): number => Math.exp(-Math.abs(age) / days);
    const latest = sources.filter(({ isSameKind, age }) => isSameKind && age > 0).slice(0, 4 * SHORT_MEMORY);
    this.weights = {
      kind: sources.map((source) => fading(source) * (source.isSameKind ? 1 : OTHER_KIND)),
      weekday: sources.map((source) => (source.isSamePlace ? fading(source, 3 * MEMORY) : 0)),
      latest: sources.map((source) =>
        latest.includes(source) ? Math.exp(-latest.indexOf(source) / SHORT_MEMORY) : 0,
      ),
      others: sources.map((source) => (source.isSameKind ? 0 : fading(source))),
    };
  }

  private gather(sensor: number, byDay: number[], less?: Float64Array): void {
    const { period } = this.memory;
    const { totals, weights } = this.means;
    this.means.clear();
    for (let index = 0; index < byDay.length; index++) {
      const weight = byDay[index];
      if (weight === 0) continue;
      const { values, doubt } = this.sources[index].day;
      for (let slot = 0, cell = sensor * period; slot < period; slot++, cell++) {
        const value = values[cell];
        if (doubt[cell] !== 0 || Number.isNaN(value)) continue;
        totals[slot] += weight * value;
        weights[slot] += weight;
      }
    }
    if (less) for (let slot = 0; slot < period; slot++) totals[slot] -= weights[slot] * less[slot];
  }

  make(sensor: number): void {
    const { plain, corrections, means, weights } = this;
    const { period, isPeriodic } = this.memory;
    const [own, near, wide] = isPeriodic
      ? [0, NEAR, fadeOver(Math.max(2, WIDE * period))]
      : [WHOLE_DAY, WHOLE_DAY, WHOLE_DAY];
    this.gather(sensor, weights.kind);
    means.smooth(own, plain);
    means.smooth(near, corrections[0]);
    means.smooth(wide, corrections[1]);
    for (let slot = 0; slot < period; slot++) {
      if (Number.isNaN(plain[slot]))
        plain[slot] = Number.isNaN(corrections[0][slot]) ? corrections[1][slot] : corrections[0][slot];
      corrections[0][slot] = corrections[0][slot] - plain[slot] || 0;
      corrections[1][slot] -= plain[slot];
    }
    [weights.weekday, weights.latest, weights.others].forEach((byDay, index) => {
      this.gather(sensor, byDay, plain);
      means.smooth(own, corrections[2 + 2 * index], DOUBT);
      means.smooth(wide, corrections[3 + 2 * index], DOUBT);
      if (index === 0) means.smooth(near, corrections[HABIT], DOUBT);
    });
    // The part of the weekday's own shape that stands out: a Friday market, say.
    let square = 1e-30;
    for (const value of corrections[HABIT]) square += (value * value) / period;
    for (let slot = 0; slot < period; slot++) {
      const value = corrections[HABIT][slot];
      corrections[HABIT][slot] = (value * value * value) / (value * value + STANDS_OUT * square);
    }
  }
}

/** Fills in the plan's `usual`, and `plain` if it has one. NaN for a sensor of which the sources hold nothing. */
export function planUsual(
  memory: Memory,
  sources: Source[],
  plan: Pick<Plan, "usual"> & Partial<Plan>,
): void {
  const { sensors, period, blend, zeros } = memory;
  const offers = new Offers(memory, sources);
  for (let sensor = 0; sensor < sensors; sensor++) {
    offers.make(sensor);
    plan.plain?.set(offers.plain, sensor * period);
    for (let slot = 0; slot < period; slot++) {
      let usual = offers.plain[slot];
      for (let index = 0; index < CORRECTIONS; index++)
        usual += blend[sensor * CORRECTIONS + index] * offers.corrections[index][slot];
      plan.usual[sensor * period + slot] = Math.max(usual, zeros[sensor]);
    }
  }
}

/** Adds to the blend's sums how each correction would have done on a day that is over. */
export function judgeCorrections(memory: Memory, sources: Source[], day: Day): void {
  // A day with none of its kind before it would teach corrections that no later day needs.
  if (day.isHoliday || !sources.some(({ isSameKind }) => isSameKind)) return;
  const { sensors, period, counts, blendSums } = memory;
  const offers = new Offers(memory, sources);
  const [row, length] = [new Float64Array(CORRECTIONS + 1), sumsLength(CORRECTIONS)];
  const fade = Math.exp(-1 / BLEND_MEMORY);
  for (let at = 0; at < blendSums.length; at++) blendSums[at] *= fade;
  for (let sensor = 0; sensor < sensors; sensor++) {
    offers.make(sensor);
    const sums = blendSums.subarray(sensor * length);
    for (let slot = 0, cell = sensor * period; slot < period; slot++, cell++) {
      row[CORRECTIONS] = day.values[cell] - offers.plain[slot];
      const variance = (day.noise[cell] * slopeAt(day.usual[cell], counts)) ** 2;
      if (day.doubt[cell] !== 0 || Number.isNaN(row[CORRECTIONS] + variance)) continue;
      for (let index = 0; index < CORRECTIONS; index++) row[index] = offers.corrections[index][slot];
      addRow(sums, row, 1 / variance);
    }
  }
}

export function solveBlend(memory: Memory): void {
  memory.blend = solveSensors(memory.blendSums, SHRINKAGE);
}
