// The threshold at which the history would have raised so many alarms.
import { type AlarmKeeper, startAlarms } from "./alarms";
import { STARTS, type Unusual } from "./spells";

/** The history's spells, a step an entry, as triples of sensor, score and first step: objects would take far more room. */
export type SpellLog = { step: number; triples: Float32Array }[];

export function logSpells(step: number, unusual: readonly Unusual[]): SpellLog[number] {
  const triples = new Float32Array(3 * unusual.length);
  unusual.forEach(({ sensor, score, since }, index) => triples.set([sensor, score, step - since], 3 * index));
  return { step, triples };
}

function countAlarms(log: SpellLog, keeper: AlarmKeeper, threshold: number): number {
  const alarms = startAlarms(threshold);
  let reached = new Set<number>();
  for (const { step, triples } of log) {
    const unusual: Unusual[] = [];
    for (let at = 0; at < triples.length; at += 3) {
      if (Math.abs(triples[at + 1]) >= threshold || reached.has(triples[at]))
        unusual.push({ sensor: triples[at], score: triples[at + 1], since: step - triples[at + 2] });
    }
    if (unusual.length + reached.size === 0) continue;
    keeper.update(alarms, step, unusual);
    reached = new Set(unusual.map(({ sensor }) => sensor));
  }
  return alarms.opened;
}

/** Thresholds are tried from the top, this factor apart: at low ones events run together, and their count falls again. */
const [HIGHEST, STRIDE] = [200, 1.1];

/** Fewer alarms than this are chance, or real events, so a rarer rate follows the tail that the commoner ones show. */
const ENOUGH_ALARMS = 8;

/** A steeper tail is the step from noise up to real events, and is not followed beyond this many times the highest score. */
const [STEEP, FARTHEST] = [2, 1.5];

export interface Calibration {
  threshold: number;
  /** False where no threshold gives so many alarms. */
  isReached: boolean;
  /** Whether it is the history's highest score, as the tail could not be followed. */
  isCapped?: boolean;
}

export function calibrate(log: SpellLog, keeper: AlarmKeeper, wanted: number, least = STARTS): Calibration {
  const known = new Map<number, number>();
  const count = (threshold: number): number =>
    known.get(threshold) ?? known.set(threshold, countAlarms(log, keeper, threshold)).get(threshold)!;
  const search = (alarms: number): Calibration => {
    let low = HIGHEST;
    while (low > least && count(low) < alarms) low = Math.max(least, low / STRIDE);
    if (count(low) < alarms) {
      const [busiest] = [...known].reduce((best, each) => (each[1] >= best[1] ? each : best));
      return { threshold: busiest, isReached: false };
    }
    let high = low * STRIDE;
    for (let round = 0; round < 4; round++) {
      const middle = Math.sqrt(low * high);
      if (count(middle) < alarms) high = middle;
      else low = middle;
    }
    return { threshold: low, isReached: true };
  };
  if (wanted >= ENOUGH_ALARMS) return search(wanted);
  const [rare, common] = [search(ENOUGH_ALARMS), search(4 * ENOUGH_ALARMS)];
  if (!rare.isReached) return search(wanted);
  // A power law: each quartering of the rate raises the threshold by the same factor.
  const factor = Math.max(STRIDE, rare.threshold / common.threshold);
  const threshold = rare.threshold * factor ** (Math.log(ENOUGH_ALARMS / wanted) / Math.log(4));
  let highest = 0;
  for (const { triples } of log)
    for (let at = 1; at < triples.length; at += 3) highest = Math.max(highest, Math.abs(triples[at]));
  const isCapped = factor > STEEP && threshold > FARTHEST * highest;
  return { threshold: isCapped ? highest : threshold, isReached: true, isCapped };
}
