// Whether a first row of numbers holds sensor ids or column numbers, and so is no data.
import { type Head, type HeadRow, textOf } from "./head";
import { roleOf } from "./headings";
import { looseNumber } from "./numbers";

export type Verdict = "header" | "data" | "likely header" | "likely data";

/** Fewer numbers than this may be in order by chance. */
const TELLING_LENGTH = 5;
/** Fewer rows than this have no range to compare with. */
const FEWEST_BELOW = 3;

const numbersOf = (row: HeadRow, columns: number[]): number[] =>
  columns.map((column) => looseNumber(row.cells[column] ?? ""));
const isRising = (values: number[]): boolean =>
  values.every((value, at) => at === 0 || value > values[at - 1]);

/** Whether values go up or down by one amount throughout. */
export function isRamp(values: readonly number[]): boolean {
  const step = values[1] - values[0];
  const isNear = (value: number, at: number): boolean =>
    Math.abs(value - values[0] - at * step) <= 1e-3 * Math.abs(step);
  return step !== 0 && values.length > 1 && values.every(isNear);
}

function correlation(first: number[], second: number[]): number {
  const pairs = first.map((value, at) => [value, second[at]]).filter(([, other]) => Number.isFinite(other));
  const [meanA, meanB] = [0, 1].map(
    (side) => pairs.reduce((total, pair) => total + pair[side], 0) / pairs.length,
  );
  const sum = (term: (a: number, b: number) => number): number =>
    pairs.reduce((total, [a, b]) => total + term(a - meanA, b - meanB), 0);
  return sum((a, b) => a * b) / Math.sqrt(sum((a) => a * a) * sum((_, b) => b * b));
}

/** The share of the ids that lie far outside the values below them. */
function shareFar(ids: number[], below: number[][]): number {
  const far = ids.filter((id, at) => {
    const values = below.map((row) => row[at]).filter(Number.isFinite);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const reach = Math.max(most - least, Math.abs(most) / 2, 1);
    return id > most + reach || id < least - reach;
  });
  return far.length / ids.length;
}

/** How a row of different whole numbers compares with the rows below it. */
interface Contrast {
  readonly ids: number[];
  readonly below: number[][];
  /** Whether the values below are mostly not whole. */
  readonly areFractions: boolean;
  readonly isFar: boolean;
}

/** 0, 1, 2 as pandas heads unnamed columns, or 1, 2, 3. */
function judgeCounter({ ids, below, areFractions, isFar }: Contrast): Verdict {
  if (ids.length >= TELLING_LENGTH && !below.every(isRising))
    return ids[0] === 0 ? "header" : "likely header";
  if (below.length < FEWEST_BELOW) return "data";
  return areFractions || isFar || (ids[0] === 0 && ids.length > 2) ? "likely header" : "likely data";
}

/** One or two numbers say little. */
function judgeFew({ ids, areFractions, isFar }: Contrast): Verdict {
  if (isFar && ids[0] >= 1000 && (areFractions || ids.length === 2)) return "likely header";
  return isFar ? "likely data" : "data";
}

function judgeMany({ ids, below, areFractions, isFar }: Contrast): Verdict {
  const count = ids.length;
  const risesAlone = isRising(ids) && below.filter(isRising).length < below.length / 10;
  if (risesAlone && count >= 2 * TELLING_LENGTH) return "header";
  // A large first sensor rises and falls with the others; ids do not.
  const totals = ids.map((_, at) => below.reduce((total, row) => total + (row[at] || 0), 0));
  const likeness = correlation(ids, totals);
  if (count >= 2 * TELLING_LENGTH && likeness > 0.6) return "data";
  const isTall = count < below.length;
  if (!isTall && likeness > 0.9) return "likely data";
  if (areFractions) return isFar || count >= TELLING_LENGTH ? "header" : "likely header";
  const isOneLength = ids.every((id) => String(id).length === String(ids[0]).length);
  if (isFar && isOneLength && isTall) return "header";
  if (isFar) return isOneLength || isTall ? "likely header" : "likely data";
  if (!risesAlone || !isTall || count < 4) return "data";
  return count > TELLING_LENGTH || ids[count - 1] - ids[0] === count - 1 ? "likely header" : "likely data";
}

function judgeIds(ids: number[], below: number[][]): Verdict {
  // Where the rows below are ramps too, this is a made-up matrix such as 1,2,3 over 4,5,6.
  if (ids.length > 2 && isRamp(ids) && isRamp(below[0])) return "data";
  const values = below.flat().filter(Number.isFinite);
  const areFractions = values.filter((value) => !Number.isInteger(value)).length > 0.6 * values.length;
  const isFar = below.length >= FEWEST_BELOW && shareFar(ids, below) > 0.7;
  const contrast = { ids, below, areFractions, isFar };
  const isCounter = ids[0] <= 1 && isRamp(ids) && (ids[1] === ids[0] + 1 || ids.length >= TELLING_LENGTH);
  if (isCounter) return judgeCounter(contrast);
  if (below.length < FEWEST_BELOW) return "data";
  return ids.length < 3 ? judgeFew(contrast) : judgeMany(contrast);
}

export function judgeFirstRow({ width, kinds }: Head, first: HeadRow, rest: readonly HeadRow[]): Verdict {
  const below = rest.filter(({ cells, kinds }) => cells.length === width && kinds.includes("number"));
  if (below.length === 0 || first.cells.length !== width) return "data";
  const columns = kinds.flatMap((_, column) =>
    first.kinds[column] === "number" && kinds[column] !== "word" ? [column] : [],
  );
  const texts = columns.map((column) => textOf(first.cells[column]));
  const hasHoles = first.kinds.some(
    (kind, column) => column > 0 && kind === "gap" && kinds[column] !== "gap",
  );
  if (hasHoles || new Set(texts).size < texts.length) return "data";

  const corner = textOf(first.cells[0]);
  if (first.kinds[0] !== "number" && roleOf(corner)) {
    if (corner !== "" || kinds[0] === "word") return "header";
    // An empty first cell is also how a bare matrix starts with a gap, so the rows must be counted below it.
    const index = below.map((row) => looseNumber(row.cells[0]));
    const steps = index
      .slice(1)
      .filter((value, at) => value - index[at] === index[1] - index[0] || value - index[at] === 1);
    const isCounter = index.length > 1 && isRising(index) && steps.length >= index.length / 2;
    if (isCounter && (index.length >= TELLING_LENGTH || (index[0] === 0 && index[1] === 1))) return "header";
  }
  if (!texts.every((text) => /^\d+$/.test(text))) return "data";
  // pandas heads an unnamed series with 0, which no value below can tell from a reading.
  if (width === 1 && texts[0] === "0" && below.length >= FEWEST_BELOW) return "likely data";
  const values = below.map((row) => numbersOf(row, columns));
  // Only an id is written 007.
  const isPadded = (row: HeadRow): boolean =>
    columns.some((column) => /^0\d/.test(textOf(row.cells[column])));
  return isPadded(first) && !below.some(isPadded) ? "header" : judgeIds(texts.map(Number), values);
}
