// Numbers and words that stand for gaps: those that the user names, and those that look the part.
import { select } from "../../series/quantile";
import { sum } from "../../series/averages";
import { countZeros, sensorRow, sensorRows, type Series } from "../../series/series";
import { parseDecimal } from "../decimal";
import type { ReadContext, ReadOptions } from "./options";
import { listed } from "../../words";

export interface GapMarks {
  readonly numbers: readonly number[];
  /** In lower case. */
  readonly words: readonly string[];
}

/** The hint at zeros looks at no more cells than this. */
const SAMPLE_CELLS = 2_000_000;
/** Nines, the ends of the integer types, and the huge. */
const USUAL_MARK = /^-?(9{2,}(\.9+)?|8{4,}|255|3276[78]|65535|214748364[78]|4294967295|[\d.]+e\+\d+|10{9,})$/;

export function gapMarks({ missing = [] }: ReadOptions): GapMarks {
  const texts = [missing].flat().flatMap((each) => String(each).split(","));
  const numbers = texts.map(parseDecimal).filter(Number.isFinite);
  const words = texts.filter((text) => !Number.isFinite(parseDecimal(text)));
  // A file of single-precision numbers holds the nearest that it can.
  return {
    numbers: [...new Set([...numbers, ...numbers.map(Math.fround)])],
    words: words.map((word) => word.trim().toLowerCase()),
  };
}

/**
 * A true zero comes among small values. One that stands for a gap comes where the sensor is busy:
 * next to a large value, or all through a period.
 */
function zerosLookLikeGaps(series: Series, period = Infinity): boolean {
  const stride = Math.ceil(series.values.length / SAMPLE_CELLS);
  const rows = sensorRows(series).filter((_, sensor) => sensor % stride === 0);
  const enough = Math.max(3, 0.005 * rows.length * series.steps);
  if (sum(rows.map(countZeros)) < enough) return false;
  let suspects = 0;
  const others = new Float64Array(series.steps);
  for (const row of rows) {
    if (!row.includes(0)) continue;
    let count = 0;
    let isPositive = true;
    for (let step = 0; step < row.length; step++) {
      if (row[step] > 0) others[count++] = row[step];
      else if (row[step] < 0) isPositive = false;
    }
    if (count === 0 || !isPositive) continue;
    const typical = select(others, count >> 1, count);
    const low = select(others, Math.floor(count / 50), (count >> 1) + 1);
    const isBusy = (value: number): boolean =>
      value > typical / 2 && (value >= 20 || !Number.isInteger(value));
    for (let first = row.indexOf(0), end = first; first >= 0; first = end = row.indexOf(0, end)) {
      while (row[end] === 0) end++;
      const comesDaily = (row[first - period] ?? row[first + period]) === 0 && !row[first + period];
      const isAbrupt = (isBusy(row[first - 1]) && isBusy(row[end])) || low > typical / 10;
      if (end - first >= period ? typical >= 20 : isAbrupt && !comesDaily && isBusy(typical))
        suspects += end - first;
    }
  }
  return suspects >= enough;
}

/** A sensor's lowest or highest value, how often it comes, and the next one in. */
function extreme(row: Float64Array, sign: number): { value: number; count: number; next: number } {
  let most = -Infinity;
  let next = -Infinity;
  let count = 0;
  for (let step = 0; step < row.length; step++) {
    const value = sign * row[step];
    if (!(value > next)) continue;
    if (value > most) [most, next, count] = [value, most, 1];
    else if (value === most) count++;
    else next = value;
  }
  return { value: sign * most, count, next: sign * next };
}

/** A mark stands apart from a sensor's readings, and is a usual one, or a negative number that comes again. */
function likelyMarks(series: Series): number[] {
  const marks = new Set<number>();
  const negatives = new Set<number>();
  for (let sensor = 0; sensor < series.sensors; sensor++) {
    const [low, high] = [-1, 1].map((sign) => extreme(sensorRow(series, sensor), sign));
    for (const value of [low.value, low.next]) if (value < 0 && negatives.size < 2) negatives.add(value);
    const range = high.next - low.next;
    if (!(range > 0)) continue;
    const isApart = low.next - low.value > (low.next >= 0 ? range / 8 : range);
    const recurs = low.count > 2 && Number.isInteger(low.value);
    if (low.value < 0 && isApart && (recurs || USUAL_MARK.test(String(low.value)))) marks.add(low.value);
    if (
      high.value - high.next > range &&
      USUAL_MARK.test(String(high.value)) &&
      (high.count > 1 || high.value > 999)
    )
      marks.add(high.value);
  }
  const [only] = negatives;
  if (negatives.size === 1 && (only === -1 || USUAL_MARK.test(String(only)))) marks.add(only);
  return [...marks].slice(0, 3);
}

/** Turns the marks that were given into gaps, and warns of others. */
export function settleGapMarks(series: Series, period: number | undefined, context: ReadContext): void {
  const { name, options, warnings } = context;
  const { values } = series;
  for (const mark of gapMarks(options).numbers)
    for (let cell = 0; cell < values.length; cell++) if (values[cell] === mark) values[cell] = NaN;
  if (options.missing === undefined && zerosLookLikeGaps(series, period)) {
    warnings.push(
      `${name} has zeros where its sensors are otherwise busy; if they stand for gaps, give \`missing\` 0`,
    );
  }
  const marks = likelyMarks(series);
  if (marks.length === 0) return;
  const all = [options.missing ?? [], marks].flat();
  warnings.push(
    `${name} has ${listed(marks)}, unlike its other values; if that stands for a gap, give \`missing\` ${all.join(",")}`,
  );
}
