// What each sensor is expected to do on a day: the mean of days of its kind, plus the corrections that have paid.
import { addRow, type Shrinkage, solveSensors, sumsLength } from "../../series/ridge";
import type { Source } from "./kinds";
import { type Day, type Memory, type Plan, slopeAt } from "./memory";
import { CORRECTIONS, OFFER, PLAIN } from "./offers";

/** Days over which a day's weight in the blend's sums falls by e. */
const MEMORY = 20;

/** In a larger network the sensors take turns by the day, and lean more on what the others have shown. */
const MOST_JUDGED = 1000;

const each = (value: number): number[] => Array(CORRECTIONS).fill(value);
const SHRINKAGE: Shrinkage = { prior: each(0), network: each(10), sensor: each(100) };

export const emptyBlend = (
  sensors: number,
  period: number,
): Pick<Memory, "blend" | "blendSums" | "offers"> => ({
  blendSums: new Float64Array(sensors * sumsLength(CORRECTIONS)),
  blend: new Float64Array(sensors * CORRECTIONS),
  offers: new Float32Array(sensors * period * OFFER),
});

/** Fills in the plan's `usual`, and `plain` if it has one. */
export function planUsual(
  { sensors, period, blend, zeros }: Memory,
  offers: Float32Array,
  { usual, plain }: Pick<Plan, "usual"> & Partial<Plan>,
): void {
  for (let sensor = 0, cell = 0; sensor < sensors; sensor++) {
    for (let slot = 0; slot < period; slot++, cell++) {
      let value = offers[cell * OFFER + PLAIN];
      if (plain) plain[cell] = value;
      for (let index = 0; index < CORRECTIONS; index++)
        value += blend[sensor * CORRECTIONS + index] * offers[cell * OFFER + index];
      usual[cell] = Math.max(value, zeros[sensor]);
    }
  }
}

/** Adds to the blend's sums how each correction would have done on a day that is over. */
export function judgeCorrections(memory: Memory, sources: Source[], offers: Float32Array, day: Day): void {
  // A day with none of its kind before it would teach corrections that no later day needs.
  if (day.isHoliday || !sources.some(({ isSameKind }) => isSameKind)) return;
  const { sensors, period, counts, blendSums } = memory;
  const [row, length] = [new Float64Array(CORRECTIONS + 1), sumsLength(CORRECTIONS)];
  const fade = Math.exp(-1 / MEMORY);
  for (let at = 0; at < blendSums.length; at++) blendSums[at] *= fade;
  const stride = Math.ceil(sensors / MOST_JUDGED);
  for (let sensor = Math.abs(day.number) % stride; sensor < sensors; sensor += stride) {
    const sums = blendSums.subarray(sensor * length);
    for (let cell = sensor * period; cell < (sensor + 1) * period; cell++) {
      row[CORRECTIONS] = day.values[cell] - offers[cell * OFFER + PLAIN];
      const noise = day.noise[cell] * slopeAt(day.usual[cell], counts);
      if (day.doubt[cell] !== 0 || Number.isNaN(row[CORRECTIONS] + noise)) continue;
      for (let index = 0; index < CORRECTIONS; index++) row[index] = offers[cell * OFFER + index];
      addRow(sums, row, 1 / (noise * noise));
    }
  }
}

export function solveBlend(memory: Memory): void {
  solveSensors(memory.blendSums, SHRINKAGE, memory.blend);
}
