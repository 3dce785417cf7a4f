// The Monash archive's .tsf: a header of @ lines, then a series a line, as "name:start:1,2,?,4".
import { InputError } from "../../../errors";
import { parseDecimal } from "../../decimal";
import { gapMarks } from "../gap-marks";
import { requireCells, requireLabels } from "../limits";
import type { ReadContext } from "../options";
import type { Source } from "../source";
import { isGap } from "../table/numbers";
import { formatTimes } from "../../time/format-time";
import { gridFrom, timeAt } from "../../../series/grid";
import { parseInterval } from "../../time/interval";
import { parseStamp } from "../../time/parse-time";
import { quoted } from "../../../words";
import { decodeText } from "./encoding";
import type { NumericArray } from "./axes";
import { exactPosition } from "../../time/fit-grid";
import { linesOf, wholeLines } from "./lines";

const FREQUENCIES: Record<string, string> = {
  minutely: "1min",
  half_hourly: "30min",
  hourly: "1h",
  daily: "1d",
  weekly: "1w",
  monthly: "1month",
  quarterly: "3months",
  yearly: "1y",
};

const MOST_STEPS_A_VALUE = 1000;

interface Line {
  readonly name: string;
  readonly start?: number;
  readonly values: Float64Array;
}

/** `types` are the attributes', which come before the values. */
function readLine(text: string, types: readonly string[], where: string, gaps: readonly string[]): Line {
  const fields = text.split(":").map((field) => field.trim());
  if (fields.length !== types.length + 1) {
    throw new InputError(
      `${where} has ${fields.length - 1} attributes before its values, and the header has ${types.length}; give a .tsf file, or CSV`,
    );
  }
  const values = Float64Array.from(fields.pop()!.split(","), (cell) => {
    const value = parseDecimal(cell);
    if (Number.isFinite(value)) return value;
    if (isGap(cell.trim()) || gaps.includes(cell.trim().toLowerCase())) return NaN;
    throw new InputError(`${where}: ${quoted(cell)} is not a finite number; write a number, or ? for a gap`);
  });
  const date: string | undefined = fields[types.indexOf("date")];
  const stamp =
    date === undefined ? undefined : parseStamp(date.replace(/ (\d\d)-(\d\d)-(\d\d)$/, " $1:$2:$3"));
  if (date !== undefined && !stamp)
    throw new InputError(`${where}: ${quoted(date)} is not a time; write it as 2024-03-13 06-00-00`);
  return {
    name: fields.find((_, at) => types[at] !== "date") ?? "",
    start: stamp?.wall["day-first"],
    values,
  };
}

/** The series on one time axis, each from its own start. */
function aligned(series: readonly Line[], frequency: string | undefined, context: ReadContext): NumericArray {
  const { name, options, warnings } = context;
  const length = options.interval ?? (frequency && (FREQUENCIES[frequency] ?? frequency.replace("_", " ")));
  const origin = series.reduce((least, { start = Infinity }) => Math.min(least, start), Infinity);
  if (origin < Infinity && !length) throw new InputError(`${name} has no @frequency; give \`interval\``);
  const grid = origin < Infinity ? gridFrom(origin, parseInterval(length!)) : undefined;
  const positions = series.map(({ start }) => (grid ? exactPosition(grid, start!) : 0));
  if (!positions.every(Number.isInteger))
    warnings.push(
      `some series in ${name} start between the steps of the others, and are moved to the nearest`,
    );
  const firsts = positions.map(Math.round);
  const steps = series.reduce((most, { values }, at) => Math.max(most, firsts[at] + values.length), 0);
  if (series.every(({ values }) => steps > MOST_STEPS_A_VALUE * values.length))
    throw new InputError(
      `the series in ${name} start so far apart that nearly all steps would be gaps; correct their dates, or split the file`,
    );
  requireLabels(steps, `${name} has`, "steps");
  requireCells(series.length * steps, `${name}, as ${series.length} sensors x ${steps} steps, has`);
  if (grid && !(timeAt(grid, steps) < Date.UTC(10_000, 0)))
    throw new InputError(`${name} runs past the year 9999; correct its @frequency`);
  const times = grid && formatTimes(Array.from({ length: steps }, (_, step) => timeAt(grid, step)));
  return {
    shape: [series.length, steps],
    isColumnMajor: false,
    dimensions: [
      { name: "sensor", labels: series.map((each, at) => each.name || String(at)) },
      { name: "time", labels: times },
    ],
    at(index) {
      const sensor = Math.floor(index / steps);
      return series[sensor].values[(index % steps) - firsts[sensor]] ?? NaN;
    },
  };
}

export async function readTsf(source: Source, context: ReadContext): Promise<NumericArray> {
  const { name, options } = context;
  const { words } = gapMarks(options);
  const [types, series]: [string[], Line[]] = [[], []];
  let frequency: string | undefined;
  let [line, cells] = [0, 0];
  for await (const block of wholeLines(decodeText(source.chunks, context), name)) {
    for (const text of linesOf(block).map((each) => each.trim())) {
      line++;
      if (text.startsWith("@")) {
        const [key, ...rest] = text.toLowerCase().split(/\s+/);
        if (key === "@attribute") types.push(rest[1]);
        if (key === "@frequency") frequency = rest[0];
      } else if (text !== "" && !text.startsWith("#")) {
        series.push(readLine(text, types, `${name}, line ${line}`, words));
        requireCells((cells += series.at(-1)!.values.length), `${name} has at least`);
      }
    }
  }
  if (series.length === 0) throw new InputError(`${name} has no series; give a line for each, after @data`);
  return aligned(series, frequency, context);
}
