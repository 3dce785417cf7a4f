// An array of any number of axes to sensors x time.
import { InputError } from "../../../errors";
import { requireLabels } from "../limits";
import { type ReadContext, refuseOptions } from "../options";
import type { Content, Layout } from "../../../series/recording";
import { type Entries, gather } from "../table/gather";
import { roleOf } from "../table/headings";
import { readTimes } from "../../time/read-times";
import { quoted } from "../../../words";

export interface Dimension {
  readonly name: string;
  /** Names or times, one for each index. */
  readonly labels?: readonly string[];
  /** False where numbers among them cannot be Unix times or day numbers. */
  readonly mayBeDates?: boolean;
}

export interface NumericArray {
  readonly shape: readonly number[];
  /** Whether the first axis runs fastest, as in Fortran and MATLAB. */
  readonly isColumnMajor: boolean;
  /** By axis, where the format names them. */
  readonly dimensions?: readonly Dimension[];
  at(index: number): number;
}

/** A number takes that index of its axis. */
type Axis = "sensor" | "origin" | "destination" | "time" | "week" | "day" | "slot" | number;

/** The slower axis first. */
const SENSOR_AXES: Axis[] = ["sensor", "origin", "destination"];
const TIME_AXES: Axis[] = ["time", "week", "day", "slot"];
const BAND = 256;
const MOST_MEASURES = 5;
const ALIASES: Record<string, string> = { station: "sensor", step: "time" };

function axisNamed(word: string): Axis | undefined {
  const singular = word.toLowerCase().replace(/s$/, "");
  const axis = (Object.hasOwn(ALIASES, singular) ? ALIASES[singular] : singular) as Axis;
  return [...SENSOR_AXES, ...TIME_AXES].includes(axis) ? axis : undefined;
}

/** Every dimension that is no time counts sensors. Undefined unless the names say where time is. */
function namedAxes(dimensions: readonly Dimension[]): Axis[] | undefined {
  const axes = dimensions.map(({ name }): Axis | undefined => {
    const role = roleOf(name);
    return (
      axisNamed(name) ??
      (role === "time" ? "time" : role === "hour" ? "slot" : role === "sensor" ? "sensor" : undefined)
    );
  });
  if (axes.some((axis) => TIME_AXES.includes(axis!))) return axes.map((axis) => axis ?? "sensor");
  return axes.length === 2 && axes.includes("sensor") && axes.includes(undefined)
    ? axes.map((axis) => axis ?? "time")
    : undefined;
}

function parseAxes(text: string, shape: readonly number[], name: string): Axis[] {
  const refuse = (fault: string): never => {
    throw new InputError(
      `\`axes\` is ${quoted(text)}, ${fault}; list the axes of ${name} (${shape.join(" x ")}) in order, ` +
        "each as sensor, origin, destination, time, week, day, slot or an index to take",
    );
  };
  const words = text
    .toLowerCase()
    .split(/[\s,×]+/)
    .filter((word) => word !== "" && word !== "x");
  const axes = words.map((word, at): Axis => {
    if (/^\d+$/.test(word))
      return Number(word) < shape[at] ? Number(word) : refuse(`and there is no index ${word}`);
    return axisNamed(word) ?? refuse(`and ${quoted(word)} is no axis`);
  });
  if (axes.length !== shape.length) refuse(`but the array has ${shape.length} axes`);
  if (axes.some((axis, at) => typeof axis === "string" && axis !== "sensor" && axes.indexOf(axis) < at))
    refuse("which repeats an axis");
  return axes.some((axis) => TIME_AXES.includes(axis)) ? axes : refuse("which has no time");
}

function guessAxes(shape: readonly number[], context: ReadContext): Axis[] {
  const { name, options } = context;
  // As the PeMS sets have flow, occupancy and speed.
  const hasMeasures = shape.length === 3 && shape[2] <= MOST_MEASURES && shape[0] > shape[1] && shape[1] > 1;
  if (hasMeasures && options.timeAxis === undefined) return ["time", "sensor", 0];
  if (shape.length > 2 && shape.at(-1) === 1) return [...guessAxes(shape.slice(0, -1), context), 0];
  if (shape.length > 2)
    refuseOptions(options, ["timeAxis"], `${name} has ${shape.length} axes, which \`axes\` names`);
  if (shape.length < 2) return shape.map(() => "time");
  const isPairs = shape[0] === shape[1];
  // MATLAB has no vectors but columns.
  if (shape.length === 2)
    return (options.timeAxis ?? (shape[1] === 1 ? "rows" : "columns")) === "rows"
      ? ["time", "sensor"]
      : ["sensor", "time"];
  if (shape.length === 3) return isPairs ? ["origin", "destination", "time"] : ["sensor", "day", "slot"];
  if (shape.length === 4 && isPairs) return ["origin", "destination", "day", "slot"];
  throw new InputError(
    `${name} has ${shape.length} axes (${shape.join(" x ")}); name them with \`axes\`, as in sensor,week,day,slot`,
  );
}

function account(
  { shape, dimensions = [] }: NumericArray,
  axes: Axis[],
  { name, options, notes, warnings }: ReadContext,
): void {
  const parts = axes.map((axis, at) =>
    typeof axis === "number"
      ? `index ${axis} of ${shape[at]}`
      : `${shape[at]} ${axis === "time" ? "step" : axis}${shape[at] === 1 ? "" : "s"}`,
  );
  const isGuess =
    options.axes === undefined &&
    options.timeAxis === undefined &&
    shape.length > 1 &&
    !namedAxes(dimensions);
  notes.push(
    `The array is read as ${parts.join(" x ") || "one cell"}${isGuess ? "; if it is not, give `axes`" : ""}.`,
  );
  if (isGuess && axes[0] === "time" && shape[2] > 1)
    notes.push("That is the first measure; `axes` time,sensor,1 gives the second.");
  if (!isGuess || axes[0] !== "sensor") return;
  if (axes[1] === "time" && shape[0] > 2 * shape[1]) {
    warnings.push(
      `${name} has many more sensors than steps; if time runs down its rows, give \`timeAxis\` rows`,
    );
  } else if (axes[2] === "slot" && shape[2] <= MOST_MEASURES && shape[1] > 100 * shape[2]) {
    warnings.push(
      `${name} may be sensors x time x measures; if so, give \`axes\` sensor,time,0 for the first measure`,
    );
  }
}

/** Every combination of indices along some axes, the last running fastest. */
function combine<Value>(
  axes: number[],
  shape: readonly number[],
  start: Value,
  add: (sofar: Value, axis: number, index: number) => Value,
): Value[] {
  return axes.reduce(
    (list, axis) =>
      list.flatMap((sofar) => Array.from({ length: shape[axis] }, (_, index) => add(sofar, axis, index))),
    [start],
  );
}

/** What each axis is, and which are the sensors' and the steps'. It needs no values, so it may refuse before they are read. */
export function planAxes(
  { shape, dimensions = [] }: Pick<NumericArray, "shape" | "dimensions">,
  context: ReadContext,
): { axes: Axis[]; groups: number[][]; sizes: number[] } {
  const { name, options } = context;
  refuseOptions(
    options,
    ["time", "sensor", "value", "header", "index"],
    `${name} holds an array, which has no headings`,
  );
  if (options.axes !== undefined) refuseOptions(options, ["timeAxis"], "`axes` says where time is");
  const named = options.timeAxis === undefined ? namedAxes(dimensions) : undefined;
  const axes =
    options.axes === undefined ? (named ?? guessAxes(shape, context)) : parseAxes(options.axes, shape, name);
  const groups = [SENSOR_AXES, TIME_AXES].map((kinds) =>
    kinds.flatMap((kind) => axes.flatMap((axis, at) => (axis === kind ? [at] : []))),
  );
  const sizes = groups.map((group) => group.reduce((size, axis) => size * shape[axis], 1));
  requireLabels(Math.max(...sizes), `${name} has`, sizes[0] > sizes[1] ? "sensors" : "steps");
  context.checkShape?.(sizes[0], sizes[1]);
  return { axes, groups, sizes };
}

/** Puts the steps at their times, which may be out of order or have gaps. */
function withTimes(
  content: Content,
  { labels, mayBeDates = true }: Dimension,
  context: ReadContext,
): Content {
  const place = (step: number): string => `step ${step}`;
  const fileSteps = readTimes({ texts: labels!, place }, mayBeDates, context);
  const { sensors, steps, values } = content.series;
  const isInPlace = fileSteps.steps === steps && fileSteps.stepOf.every((step, at) => step === at);
  const forEach: Entries["forEach"] = (visit) =>
    values.forEach((value, cell) =>
      visit(Math.floor(cell / steps), fileSteps.stepOf[cell % steps], value, cell % steps),
    );
  const entries = { sensors, sensorNames: content.sensorNames, fileSteps, forEach, place };
  return { ...content, ...fileSteps.labels, series: isInPlace ? content.series : gather(entries, context) };
}

export function readArray(array: NumericArray, context: ReadContext): Content {
  const { shape, isColumnMajor, at, dimensions = [] } = array;
  const { name } = context;
  const {
    axes,
    groups: [sensorAxes, timeAxes],
    sizes: [sensors, steps],
  } = planAxes(array, context);
  account(array, axes, context);

  const strides = shape.map((_, axis) =>
    (isColumnMajor ? shape.slice(0, axis) : shape.slice(axis + 1)).reduce((a, b) => a * b, 1),
  );
  const base = axes.reduce<number>(
    (total, axis, at) => total + (typeof axis === "number" ? axis * strides[at] : 0),
    0,
  );
  const [rowOffsets, stepOffsets] = [sensorAxes, timeAxes].map((group) =>
    combine(group, shape, 0, (offset, axis, index) => offset + index * strides[axis]),
  );

  const values = new Float64Array(sensors * steps);
  // In bands of steps, so that either order of storage stays in the cache.
  for (let first = 0; first < steps; first += BAND) {
    const end = Math.min(steps, first + BAND);
    for (let sensor = 0; sensor < sensors; sensor++) {
      for (let step = first; step < end; step++) {
        const value = (values[sensor * steps + step] = at(base + rowOffsets[sensor] + stepOffsets[step]));
        if (Math.abs(value) !== Infinity) continue;
        throw new InputError(
          `${name} has ${value} at sensor ${sensor}, step ${step}; give a finite number, or NaN for a gap`,
        );
      }
    }
  }
  const isPairs = axes.includes("origin") && axes.includes("destination");
  const sensorNames =
    isPairs || sensorAxes.some((axis) => dimensions[axis]?.labels)
      ? combine<string[]>(sensorAxes, shape, [], (parts, axis, index) => [
          ...parts,
          dimensions[axis]?.labels?.[index] ?? `${index}`,
        ]).map((parts) => parts.join(isPairs ? "->" : " / "))
      : undefined;
  const period = axes.includes("slot") && timeAxes.length > 1 ? shape[axes.indexOf("slot")] : undefined;
  const times = timeAxes.length === 1 ? dimensions[timeAxes[0]] : undefined;
  const isLabelled = dimensions.some(({ labels }) => labels);
  const layout: Layout = isLabelled
    ? { timeAxis: "rows", corner: "time" }
    : { timeAxis: "columns", bare: true };
  const content = { series: { sensors, steps, values }, sensorNames, period, layout };
  return times?.labels ? withTimes(content, times, context) : content;
}
