// An array of any number of axes to sensors x time.
import { InputError } from "../../errors";
import { requireLabels } from "../limits";
import { type ReadContext, refuseOptions } from "../read-options";
import type { Content } from "../../series/recording";
import { quoted } from "../words";
import type { NumericArray } from "./variables";

/** A number takes that index of its axis. */
type Axis = "sensor" | "origin" | "destination" | "time" | "week" | "day" | "slot" | number;

/** The slower axis first. */
const SENSOR_AXES: Axis[] = ["sensor", "origin", "destination"];
const TIME_AXES: Axis[] = ["time", "week", "day", "slot"];
const BAND = 256;
const ALIASES: Record<string, string> = { station: "sensor", step: "time" };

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
    const singular = word.replace(/s$/, "");
    const axis = (Object.hasOwn(ALIASES, singular) ? ALIASES[singular] : singular) as Axis;
    return [...SENSOR_AXES, ...TIME_AXES].includes(axis) ? axis : refuse(`and ${quoted(word)} is no axis`);
  });
  if (axes.length !== shape.length) refuse(`but the array has ${shape.length} axes`);
  if (axes.some((axis, at) => typeof axis === "string" && axis !== "sensor" && axes.indexOf(axis) < at))
    refuse("which repeats an axis");
  return axes.some((axis) => TIME_AXES.includes(axis)) ? axes : refuse("which has no time");
}

function guessAxes(shape: readonly number[], context: ReadContext): Axis[] {
  const { name, options } = context;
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
  shape: readonly number[],
  axes: Axis[],
  { name, options, notes, warnings }: ReadContext,
): void {
  const parts = axes.map((axis, at) =>
    typeof axis === "number"
      ? `index ${axis} of ${shape[at]}`
      : `${shape[at]} ${axis === "time" ? "step" : axis}${shape[at] === 1 ? "" : "s"}`,
  );
  const isGuess = options.axes === undefined && options.timeAxis === undefined && shape.length > 1;
  notes.push(
    `The array is read as ${parts.join(" x ") || "one cell"}${isGuess ? "; if it is not, give `axes`" : ""}.`,
  );
  if (!isGuess || axes[0] !== "sensor") return;
  if (axes[1] === "time" && shape[0] > 2 * shape[1]) {
    warnings.push(
      `${name} has many more sensors than steps; if time runs down its rows, give \`timeAxis\` rows`,
    );
  } else if (axes[2] === "slot" && shape[2] <= 5 && shape[0] > shape[1]) {
    warnings.push(
      `${name} may be time x sensors x measures; if so, give \`axes\` time,sensor,0 for the first measure`,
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

export function readArray({ shape, isColumnMajor, at }: NumericArray, context: ReadContext): Content {
  const { name, options } = context;
  refuseOptions(
    options,
    ["time", "sensor", "value", "header", "index"],
    `${name} holds an array, which has no headings`,
  );
  if (options.axes !== undefined) refuseOptions(options, ["timeAxis"], "`axes` says where time is");
  const axes = options.axes === undefined ? guessAxes(shape, context) : parseAxes(options.axes, shape, name);
  account(shape, axes, context);

  const strides = shape.map((_, axis) =>
    (isColumnMajor ? shape.slice(0, axis) : shape.slice(axis + 1)).reduce((a, b) => a * b, 1),
  );
  const base = axes.reduce<number>(
    (total, axis, at) => total + (typeof axis === "number" ? axis * strides[at] : 0),
    0,
  );
  const [sensorAxes, timeAxes] = [SENSOR_AXES, TIME_AXES].map((kinds) =>
    kinds.flatMap((kind) => axes.flatMap((axis, at) => (axis === kind ? [at] : []))),
  );
  const [sensors, steps] = [sensorAxes, timeAxes].map((group) =>
    group.reduce((size, axis) => size * shape[axis], 1),
  );
  requireLabels(Math.max(sensors, steps), `${name} has`, sensors > steps ? "sensors" : "steps");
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
  const sensorNames =
    axes.includes("origin") && axes.includes("destination")
      ? combine(sensorAxes, shape, "", (pair, _, index) => (pair === "" ? `${index}` : `${pair}->${index}`))
      : undefined;
  const period = axes.includes("slot") && timeAxes.length > 1 ? shape[axes.indexOf("slot")] : undefined;
  return {
    series: { sensors, steps, values },
    sensorNames,
    period,
    layout: { timeAxis: "columns", bare: true },
  };
}
