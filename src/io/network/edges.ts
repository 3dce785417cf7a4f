// A list of links or an adjacency matrix, with its ends as the file names them.
import { InputError } from "../../errors";
import type { ReadContext } from "../read-options";
import { isGap, looseNumber } from "../table/numbers";
import { quoted } from "../words";
import type { TextRow } from "./rows";
import { columnLike } from "./stations";

export interface Edge {
  readonly ends: readonly [string, string];
  readonly line?: string;
}

export interface Edges {
  readonly edges: readonly Edge[];
  /** A matrix's side, and whether its rows have labels or only their order. */
  readonly matrix?: { readonly size: number; readonly isLabelled: boolean };
  /** Whether the first edge may be a header of unknown words. */
  readonly mayHaveHeader?: boolean;
}

const FROM = [/^from$/, /(^| )(from|source|src|origin|起点)( |$)/];
const TO = [/^to$/, /(^| )(to|target|dst|destination|终点)( |$)/];
const LINE = [/^(line|route|线路)( name| id)?$/];

const isNumeric = (cell: string): boolean => isGap(cell) || !Number.isNaN(looseNumber(cell));

function readList(rows: readonly TextRow[], [from, to, line]: number[], name: string): Edge[] {
  return rows.map(({ cells, line: at }) => {
    if (!cells[from] || !cells[to])
      throw new InputError(`${name}, line ${at} lacks an end of its link; give from and to`);
    return { ends: [cells[from], cells[to]], line: cells[line] || undefined };
  });
}

function readMatrix(
  rows: readonly TextRow[],
  labels: readonly string[] | undefined,
  skip: number,
  { name, warnings }: ReadContext,
): Edges {
  const size = rows.length;
  const label = (at: number): string => labels?.[at] ?? String(at);
  const edges: Edge[] = [];
  rows.forEach(({ cells, line }, row) => {
    if (cells.length < size + skip || cells.slice(size + skip).some(Boolean)) {
      throw new InputError(
        `${name}, line ${line} has ${cells.length} cells, not ${size + skip}; give a square matrix`,
      );
    }
    const from = skip > 0 ? cells[0] : label(row);
    cells.slice(skip, size + skip).forEach((cell, column) => {
      if (cell === "0" || isGap(cell) || /^false$/i.test(cell)) return;
      const weight = /^true$/i.test(cell) ? 1 : looseNumber(cell);
      if (Number.isNaN(weight))
        throw new InputError(
          `${name}, line ${line}: ${quoted(cell)} is not a number; give 1 for a link and 0 for none`,
        );
      if (weight > 0 && weight < Infinity) edges.push({ ends: [from, label(column)] });
    });
  });
  if (size > 10 && edges.length > (size * size) / 2) {
    warnings.push(
      `${name} links most sensors to each other; if it holds distances, set those of sensors that are not neighbours to 0`,
    );
  }
  return { edges, matrix: { size, isLabelled: labels !== undefined } };
}

function asMatrix(rows: readonly TextRow[], sensors: number, context: ReadContext): Edges | undefined {
  const [{ cells: top }, ...below] = rows;
  const spare = rows.every(({ cells }) => cells.at(-1) === "") ? 1 : 0;
  const width = (below[0]?.cells.length ?? top.length) - spare;
  const heads = top.slice(0, top.length - spare);
  // Up to three columns may as well be a short list of links.
  if (width <= 3 && ![rows.length, below.length].includes(sensors)) return undefined;
  if (width <= 3 && !below.every(({ cells }) => cells.slice(1).every(isNumeric))) return undefined;
  const labels = heads.slice(-below.length);
  const hasCorner =
    !isNumeric(top[0]) || top[0] === "" || heads.length < width || rows.length === sensors + 1;
  const areLabels =
    new Set(labels).size === below.length && below.every(({ cells }) => labels.includes(cells[0]));
  if (width === rows.length && hasCorner && areLabels) return readMatrix(below, labels, 1, context);
  if (width === rows.length && heads.every((cell) => isNumeric(cell) || /^(true|false)$/i.test(cell))) {
    return width > 3 || width === sensors ? readMatrix(rows, undefined, 0, context) : undefined;
  }
  if (width === rows.length && hasCorner && width > 3)
    return readMatrix(
      below.map(({ cells, line }) => ({ cells: cells.slice(1), line })),
      labels,
      0,
      context,
    );
  if (width === below.length && (width > 3 || width === sensors)) return readMatrix(below, heads, 0, context);
  if (width === rows.length + 1 && width > 3)
    return readMatrix(
      rows,
      rows.map(({ cells }) => cells[0]),
      1,
      context,
    );
  return undefined;
}

export function readEdges(rows: readonly TextRow[], sensors: number, context: ReadContext): Edges {
  const { name } = context;
  const columnsOf = ({ cells }: TextRow): number[] =>
    [FROM, TO, LINE].map((patterns) => columnLike(cells, patterns));
  const header = rows.slice(0, 20).findIndex((row) => {
    const [from, to] = columnsOf(row);
    return from >= 0 && to >= 0 && from !== to;
  });
  if (header >= 0) return { edges: readList(rows.slice(header + 1), columnsOf(rows[header]), name) };

  // Lines of one cell above a table are its title.
  const body = rows.slice(
    Math.max(
      0,
      rows.findIndex(({ cells }) => cells.filter(Boolean).length > 1),
    ),
  );
  const matrix = asMatrix(body, sensors, context);
  if (matrix) return matrix;
  const { length: width } = body[0].cells;
  if (width < 2 || width > 6) {
    throw new InputError(
      `${name} has ${body.length} rows of ${width}; give a list with the columns from and to, or a square matrix`,
    );
  }
  const first = body[0].cells[0] === "" ? 1 : 0;
  return {
    edges: readList(body, [first, first + 1, columnLike(body[0].cells, LINE)], name),
    mayHaveHeader: true,
  };
}
