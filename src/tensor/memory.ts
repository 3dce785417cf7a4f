// Refuses a problem that cannot fit, before anything is allocated for it.
import { InputError } from "../errors";
import { machineLimits } from "../kernels/machine";
import { ADDRESSABLE_BYTES, type Shape } from "../kernels/sizes";

export interface Need {
  /** In WebAssembly's memory, which has a limit of its own. */
  kernelBytes: number;
  otherBytes: number;
}

/** The machine's memory, or the container's or job's share of it. */
export function machineBytes(): number {
  return machineLimits().bytes;
}

/** The data, L, S, the filled data, and the scores with their workings. */
const MATRICES_AROUND = 6;
/** Names and times, and what scores, events and the report keep of each sensor and step. Measured on `detect`. */
const BYTES = { node: 100e6, sensor: 2000, step: 320 };

/** All but the kernels' share of a run, from reading to the report, for a model that holds `matrices` of the data's size. */
export function runBytes({ sensors, steps }: Shape, matrices: number): number {
  return (
    BYTES.node +
    BYTES.sensor * sensors +
    BYTES.step * steps +
    8 * (matrices + MATRICES_AROUND) * sensors * steps
  );
}

const gibibytes = (bytes: number): string => `${Number((bytes / 2 ** 30).toPrecision(3))} GiB`;

/** The largest whole number from `least` to `most` that fits, or undefined if none does. */
function largestFitting(least: number, most: number, fits: (value: number) => boolean): number | undefined {
  if (!fits(least)) return undefined;
  while (least < most) {
    const middle = Math.ceil((least + most) / 2);
    if (fits(middle)) least = middle;
    else most = middle - 1;
  }
  return least;
}

export function fitsMemory({ kernelBytes, otherBytes }: Need, available = machineBytes()): boolean {
  return kernelBytes <= ADDRESSABLE_BYTES && kernelBytes + otherBytes <= available;
}

/** `otherWay` is one that the caller knows to fit. */
export function requireMemory(
  shape: Shape,
  needOf: (shape: Shape) => Need,
  available = machineBytes(),
  advice = "it would fit with",
  otherWay?: string,
): void {
  const fits = (change: Partial<Shape>): boolean => fitsMemory(needOf({ ...shape, ...change }), available);
  if (fits({})) return;

  const sensors = largestFitting(1, shape.sensors, (sensors) => fits({ sensors }));
  const steps = largestFitting(shape.tau, shape.steps, (steps) => fits({ steps }));
  const tau = largestFitting(2, Math.max(2, shape.tau), (tau) => tau < shape.tau && fits({ tau }));
  const ways = [
    sensors && `${sensors} sensors`,
    steps && `${steps} steps`,
    tau && `\`tau\` ${tau}`,
    otherWay,
  ].filter(Boolean);
  const { kernelBytes, otherBytes } = needOf(shape);
  const excess =
    kernelBytes > ADDRESSABLE_BYTES
      ? `${gibibytes(kernelBytes)} of kernel memory, and WebAssembly has 4 GiB`
      : `${gibibytes(kernelBytes + otherBytes)} of memory, and ${machineLimits().setBy} ${gibibytes(available)}`;
  throw new InputError(
    `${shape.sensors} sensors x ${shape.steps} steps${shape.tau > 1 ? ` with \`tau\` ${shape.tau}` : ""} need ${excess}; ` +
      (ways.length > 0 ? `${advice} ${ways.join(", or ")}` : "use fewer sensors and fewer steps"),
  );
}

/** The routine and its workings, which even a simple rule's result has. */
const LEAST_MATRICES = 4;

/** What can be refused from the shape alone, before the period is sought or the values are even read. */
export function requireLeastMemory(sensors: number, steps: number, matrices = LEAST_MATRICES): void {
  const needOf = (shape: Shape): Need => ({ kernelBytes: 0, otherBytes: runBytes(shape, matrices) });
  requireMemory({ sensors, steps, tau: 1 }, needOf, machineBytes(), "there is room for at most");
}
