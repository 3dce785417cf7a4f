// A square matrix of links, with or without labels above it and beside it.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { isGap, looseNumber } from "../table/numbers";
import { quoted } from "../../../words";
import type { Edge, Edges } from "./places";
import type { TextRow } from "../side-table";
import { thinOut } from "./distances";

/** A list of links has up to this many columns of numbers, so a matrix as narrow must be of the data's size. */
const LIST_WIDTH = 3;

type Shape = { hasHeader: boolean; hasRowLabels: boolean };

function weightOf(cell: string): number {
  if (cell === "0" || isGap(cell) || /^false$/i.test(cell)) return 0;
  return /^true$/i.test(cell) ? 1 : looseNumber(cell);
}

const isWeight = (cell: string): boolean => !Number.isNaN(weightOf(cell));

/** Which labels would leave a square. */
function shapeOf(rows: readonly TextRow[], sensors: number): Shape | undefined {
  const top = rows[0].cells;
  const endsInSeparator = rows.every(({ cells }) => cells.at(-1) === "");
  const width = rows[rows.length - 1].cells.length - Number(endsInSeparator);
  if (Math.abs(width - rows.length) > 1) return undefined;
  const repeatsTop =
    rows.slice(1).every(({ cells }, row) => cells[0] === top[row + 1]) && new Set(top).size === top.length;
  // A symmetric matrix repeats its top too, so at the data's size only ids make its first cell a corner.
  const mayHaveCorner =
    new Set(top).size === top.length &&
    (width !== sensors ||
      (repeatsTop && top.slice(1).every((cell) => /^\d+$/.test(cell)) && top.some((cell) => +cell > 1)));
  const hasBoth =
    top.length < width ||
    top.filter(isWeight).length <= width / 2 ||
    (mayHaveCorner && (!isWeight(top[0]) || (repeatsTop && (top[0] === "" || width === sensors + 1))));
  const hasHeader = width === rows.length ? hasBoth : width < rows.length;
  const hasRowLabels = width === rows.length ? hasBoth : width > rows.length;
  const isFit =
    rows.length - Number(hasHeader) === sensors && rows[rows.length - 1].cells.slice(1).every(isWeight);
  return width > LIST_WIDTH || isFit ? { hasHeader, hasRowLabels } : undefined;
}

/** Any weight above 0 is a link. Undefined where the rows are no such matrix. */
export function readAdjacency(
  rows: readonly TextRow[],
  sensors: number,
  context: ReadContext,
): Edges | undefined {
  const shape = shapeOf(rows, sensors);
  if (!shape) return undefined;
  const body = rows.slice(Number(shape.hasHeader));
  const [size, first] = [body.length, Number(shape.hasRowLabels)];
  const rowLabels = body.map(({ cells }, row) => (shape.hasRowLabels ? cells[0] : String(row)));
  const labels = shape.hasHeader ? rows[0].cells.filter(Boolean).slice(-size) : rowLabels;
  // Beside a header, the first column may be in another order, or a mere index.
  const sources =
    shape.hasRowLabels && rowLabels.every((label) => labels.includes(label)) ? rowLabels : labels;

  const edges = body.flatMap(({ cells, line }, row) => {
    const fault = (what: string): InputError => new InputError(`${context.name}, line ${line}${what}`);
    if (labels.length < size || cells.length < first + size || cells.slice(first + size).some(Boolean))
      throw fault(` does not fit ${size} labelled columns; give a square matrix`);
    return cells.slice(first, first + size).flatMap((cell, column): Edge[] => {
      const distance = weightOf(cell);
      if (Number.isNaN(distance))
        throw fault(`: ${quoted(cell)} is not a number; give 1 for a link and 0 for none`);
      return distance > 0 && distance < Infinity ? [{ ends: [sources[row], labels[column]], distance }] : [];
    });
  });
  const matrix = { size, isLabelled: shape.hasHeader || shape.hasRowLabels };
  // Weights of likeness are at most 1, or else largest from a sensor to itself.
  const areDistances =
    size > 3 &&
    edges.length > 0.9 * size * (size - 1) &&
    edges.every(({ ends }) => ends[0] !== ends[1]) &&
    edges.some(({ distance = 0 }) => distance > 1);
  const isDense = size > 10 && edges.length > (size * size) / 2;
  return { edges: areDistances || isDense ? thinOut(edges, areDistances, context) : edges, matrix };
}
