// A total against a baseline, and its noise: the same total on other days, when the event did not happen.
import type { Series } from "../series/series";

/** The nearest so many days serve. Fewer than the least tell nothing. */
const [LEAST_CONTROLS, MOST_CONTROLS] = [3, 30];

/** Some steps of one sensor, both ends included. */
export interface Span {
  sensor: number;
  onset: number;
  end: number;
}

/** What totals are taken of: `filled` less `baseline`, where `score` has no gap. */
export interface Readings extends Record<"filled" | "baseline", readonly Float64Array[]> {
  score: Series;
  /** Steps in a day. */
  day: number;
}

export interface Total {
  /** Over the observed cells; NaN if there are none. */
  net: number;
  /** The root mean square of the control days' totals, and their number. */
  noise: number;
  controls: number;
}

/** The sum of the departures, and of the baseline's size, over the observed cells of the spans moved by `shift` steps. */
function sumsOf(
  { filled, score, baseline }: Readings,
  spans: readonly Span[],
  shift: number,
): { net: number; level: number } {
  let net = 0;
  let level = 0;
  for (let index = 0; index < spans.length; index++) {
    const { sensor, onset, end } = spans[index];
    const row = filled[sensor];
    const usual = baseline[sensor];
    for (let step = Math.max(onset + shift, 0); step <= end + shift && step < row.length; step++) {
      if (Number.isNaN(score.values[sensor * row.length + step])) continue;
      net += row[step] - usual[step];
      // So that a baseline of 0 differs from a gap.
      level += Math.abs(usual[step]) + 1e-300;
    }
  }
  return { net: level > 0 ? net : NaN, level };
}

export const netOf = (readings: Readings, spans: readonly Span[]): number => sumsOf(readings, spans, 0).net;

/** Whole days by which an event can be moved within the record, without meeting itself or another control day. */
export function shiftsFor(
  { score, day }: Readings,
  { start, end }: { start: number; end: number },
): number[] {
  const stride = day * Math.ceil((end - start + 1) / day);
  const shifts: number[] = [];
  for (let shift = stride; shift < score.steps && shifts.length < MOST_CONTROLS; shift += stride) {
    if (start - shift >= 0) shifts.push(-shift);
    if (end + shift < score.steps) shifts.push(shift);
  }
  return shifts;
}

/** The noise of a total grows with its level, so the totals of quieter days are scaled up, and of busier days down. */
export function totalOf(readings: Readings, spans: readonly Span[], shifts: readonly number[]): Total {
  const { net, level } = sumsOf(readings, spans, 0);
  let squares = 0;
  let controls = 0;
  for (let index = 0; index < shifts.length; index++) {
    const other = sumsOf(readings, spans, shifts[index]);
    if (other.level === 0) continue;
    squares += other.net ** 2 * ((2 * level) / (level + other.level));
    controls++;
  }
  return { net, noise: controls < LEAST_CONTROLS ? NaN : Math.sqrt(squares / controls), controls };
}

/** Half the width of the 90% interval: Student's t, by Fisher's expansion, which is within 0.3% from 3 degrees on. */
export function marginOf({ noise, controls: degrees }: Total): number {
  return noise * (1.645 + 1.524 / degrees + 1.42 / degrees ** 2 + 0.983 / degrees ** 3);
}
