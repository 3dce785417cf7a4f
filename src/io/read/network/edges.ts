// A list of links or an adjacency matrix, with its ends as the file names them.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { columnLike } from "../table/headings";
import { looseNumber, saysNo } from "../table/numbers";
import { readAdjacency } from "./adjacency";
import { linksMostPairs, thinOut } from "./distances";
import type { Edge, Edges } from "./places";
import { readSideFile, type TextRow } from "../side-table";

const FROM = [/^from$/, /(^| )(from|source|src|origin|起点)( |$)/];
const TO = [/^to$/, /(^| )(to|target|dst|destination|终点)( |$)/];
const LINE = [/^(line|route|线路)( name| id)?$/];
const WEIGHT = [/^(weight|connected|linked|adjacent)$/];
const DISTANCE = [/(^| )(cost|dist|distance|length|km|miles|metres|meters|minutes|距离)( |$)/];

function readList(
  rows: readonly TextRow[],
  [from, to, line, headed]: number[],
  context: ReadContext,
): Edge[] {
  // Under any heading, a number that is 0 from each sensor to itself is a distance.
  const loops = rows.filter(({ cells }) => cells[from] === cells[to]);
  const next = Math.max(from, to) + 1;
  const isZero = loops.length > 1 && loops.every(({ cells }) => looseNumber(cells[next] ?? "") === 0);
  const distance = headed < 0 && isZero ? next : headed;
  const edges = rows.map(({ cells, line: at }): Edge => {
    if (!cells[from] || !cells[to])
      throw new InputError(`${context.name}, line ${at} lacks an end of its link; give from and to`);
    const ends = [cells[from], cells[to]] as const;
    return { ends, line: cells[line] || undefined, distance: looseNumber(cells[distance] ?? "") };
  });
  return linksMostPairs(edges) ? thinOut(edges, distance >= 0, context) : edges;
}

const columnsOf = (headings: readonly string[]): number[] =>
  [FROM, TO, LINE, DISTANCE].map((patterns) => columnLike(headings, patterns));

function fit(cells: readonly string[]): number {
  const [from, to] = columnsOf(cells);
  return Number(from >= 0 && to >= 0 && from !== to);
}

export async function readEdges(sensors: number, context: ReadContext): Promise<Edges> {
  const { name } = context;
  const { headings, rows: body } = await readSideFile(context, { fit });
  if (headings) {
    const [columns, weight] = [columnsOf(headings), columnLike(headings, WEIGHT)];
    // As in a matrix, a weight of 0 is no link.
    const isLink = ({ cells }: TextRow): boolean =>
      cells[columns[0]] === cells[columns[1]] || !saysNo(cells[weight] ?? "");
    return { edges: readList(body.filter(isLink), columns, context) };
  }
  if (body.length === 0) return { edges: [] };
  const matrix = readAdjacency(body, sensors, context);
  if (matrix) return matrix;
  const { length: width } = body[0].cells;
  if (width < 2 || width > 6) {
    throw new InputError(
      `${name} has ${body.length} rows of ${width}; give a list with the columns from and to, or a square matrix`,
    );
  }
  const first = body[0].cells[0] === "" ? 1 : 0;
  const columns = [first, first + 1, columnLike(body[0].cells, LINE), -1];
  return { edges: readList(body, columns, context), mayHaveHeader: true };
}
