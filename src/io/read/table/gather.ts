// Puts a table's values at their sensors and steps, and settles those that land on one cell.
import { InputError } from "../../../errors";
import type { Series } from "../../../series/series";
import { gapMarks } from "../gap-marks";
import { requireCells } from "../limits";
import type { ReadContext } from "../options";
import { mayChangeClocks } from "../../../routine/calendar";
import { DAY, HOUR } from "../../../series/duration";
import type { FileSteps } from "../../time/steps";
import { counted, quoted } from "../../../words";

export interface Entries {
  readonly sensors: number;
  readonly sensorNames?: readonly string[];
  readonly fileSteps: Pick<FileSteps, "steps" | "labels">;
  /** `origin` is whatever `place` needs to say where the value stands. */
  forEach(visit: (sensor: number, step: number, value: number, origin: number) => void): void;
  place(origin: number): string;
}

interface Repeat {
  sensor: number;
  step: number;
  origin: number;
}

/** Clocks go back in the small hours. */
function mayBeClockChange({ times, interval }: FileSteps["labels"], step: number): boolean {
  if (!times || !interval || interval > HOUR) return false;
  return mayChangeClocks(Math.floor(times[step] / DAY)) && times[step] % DAY < 4 * HOUR;
}

function describe(entries: Entries, { sensor, step, origin }: Repeat): string {
  let earlier: number | undefined;
  entries.forEach((otherSensor, otherStep, value, otherOrigin) => {
    if (otherSensor === sensor && otherStep === step && !Number.isNaN(value)) earlier ??= otherOrigin;
  });
  const time = entries.fileSteps.labels.timeLabels?.[step] ?? step;
  const name = quoted(entries.sensorNames?.[sensor] ?? String(sensor));
  return `${entries.place(origin)} repeats the time ${time} of ${entries.place(earlier ?? origin)} for sensor ${name}`;
}

/** Settles the values that land on a filled cell, and tells of them. */
class Repeats {
  private count = 0;
  private first?: Repeat;
  private clockChange?: Repeat;
  /** By cell, how many values have joined its mean. */
  private joined?: Uint32Array;

  constructor(
    private readonly entries: Entries,
    private readonly context: ReadContext,
  ) {}

  merge(held: number, value: number, repeat: Repeat): number {
    const { name, options } = this.context;
    const { sensors, fileSteps } = this.entries;
    this.count++;
    this.first ??= repeat;
    const rule = options.duplicates;
    if (rule === "first" || (!rule && value === held)) return held;
    if (rule === "last") return value;
    if (rule === "sum") return held + value;

    this.joined ??= new Uint32Array(sensors * fileSteps.steps);
    const joined = ++this.joined[repeat.sensor * fileSteps.steps + repeat.step];
    if (!rule && (joined > 1 || !mayBeClockChange(fileSteps.labels, repeat.step))) {
      throw new InputError(
        `${name}, ${describe(this.entries, repeat)} with another value; ` +
          "correct it, or give `duplicates` first, last, mean or sum, or name the columns with `time` and `sensor`",
      );
    }
    if (!rule) this.clockChange ??= repeat;
    return held + (value - held) / (joined + 1);
  }

  report(): void {
    const { name, options, notes, warnings } = this.context;
    if (!this.first) return;
    if (options.duplicates) {
      notes.push(
        `Where a sensor and time repeat (${counted(this.count, "value")}), the ${options.duplicates} is taken.`,
      );
      return;
    }
    const outcome = this.clockChange
      ? "as when the clocks go back; the mean is taken, unless you give `duplicates`"
      : "with the same value; such repeats count once";
    warnings.push(`${name}, ${describe(this.entries, this.clockChange ?? this.first)}, ${outcome}`);
  }
}

export function gather(entries: Entries, context: ReadContext): Series {
  const { sensors } = entries;
  const { steps } = entries.fileSteps;
  const marks = gapMarks(context.options).numbers;
  requireCells(sensors * steps, `${context.name}, as ${sensors} sensors x ${steps} steps, has`);
  const values = new Float64Array(sensors * steps).fill(NaN);
  const repeats = new Repeats(entries, context);
  entries.forEach((sensor, step, value, origin) => {
    if (Number.isNaN(value) || (marks.length > 0 && marks.includes(value))) return;
    const cell = sensor * steps + step;
    if (Number.isNaN(values[cell])) values[cell] = value;
    else values[cell] = repeats.merge(values[cell], value, { sensor, step, origin });
  });
  repeats.report();
  return { sensors, steps, values };
}
