// Puts a table's values at their sensors and steps, and settles those that land on one cell.
import { InputError } from "../../errors";
import type { Series } from "../../tensor/series";
import { requireCells } from "../limits";
import type { ReadContext } from "../read-options";
import { HOUR } from "../time/parse-time";
import type { Timeline } from "../time/timeline";
import { counted, quoted } from "../words";

export interface Entries {
  readonly sensors: number;
  readonly sensorNames?: readonly string[];
  readonly timeline: Pick<Timeline, "steps" | "labels">;
  /** `origin` is whatever `place` needs to say where the value stands. */
  forEach(visit: (sensor: number, step: number, value: number, origin: number) => void): void;
  place(origin: number): string;
}

interface Repeat {
  sensor: number;
  step: number;
  origin: number;
}

/** Clocks go back in the small hours of a weekend, in either hemisphere's autumn. */
function mayBeClockChange({ times, interval }: Timeline["labels"], step: number): boolean {
  if (!times || !interval || interval > HOUR) return false;
  const date = new Date(times[step]);
  return date.getUTCDay() === 0 && date.getUTCHours() < 4 && [2, 3, 8, 9, 10].includes(date.getUTCMonth());
}

function describe(entries: Entries, { sensor, step, origin }: Repeat): string {
  let earlier: number | undefined;
  entries.forEach((otherSensor, otherStep, value, otherOrigin) => {
    if (otherSensor === sensor && otherStep === step && !Number.isNaN(value)) earlier ??= otherOrigin;
  });
  const time = entries.timeline.labels.timeLabels?.[step] ?? step;
  const name = quoted(entries.sensorNames?.[sensor] ?? String(sensor));
  return `${entries.place(origin)} repeats the time ${time} of ${entries.place(earlier ?? origin)} for sensor ${name}`;
}

export function gather(entries: Entries, { name, options, notes, warnings }: ReadContext): Series {
  const { sensors } = entries;
  const { steps, labels } = entries.timeline;
  requireCells(sensors * steps, `${name}, as ${sensors} sensors x ${steps} steps, has`);
  const values = new Float64Array(sensors * steps).fill(NaN);
  const rule = options.duplicates;
  let extras: Uint32Array | undefined;
  let [repeats, first, clockChange]: [number, Repeat?, Repeat?] = [0];

  entries.forEach((sensor, step, value, origin) => {
    if (Number.isNaN(value) || value === options.missing) return;
    const cell = sensor * steps + step;
    const held = values[cell];
    if (Number.isNaN(held)) return void (values[cell] = value);
    repeats++;
    first ??= { sensor, step, origin };
    if (!rule && value !== held) {
      extras ??= new Uint32Array(values.length);
      if (
        extras[cell] > 0 ||
        !mayBeClockChange(labels, step) ||
        (clockChange && (Math.abs(step - clockChange.step) * labels.interval!) % (7 * 24 * HOUR) > HOUR)
      ) {
        throw new InputError(
          `${name}, ${describe(entries, { sensor, step, origin })} with another value; ` +
            "correct it, or give `duplicates` first, last, mean or sum, or name the columns with `time` and `sensor`",
        );
      }
      clockChange ??= { sensor, step, origin };
    } else if (!rule) return;
    if (rule === "sum") values[cell] += value;
    else if (rule === "last") values[cell] = value;
    else if (rule !== "first")
      values[cell] += (value - held) / (1 + ++(extras ??= new Uint32Array(values.length))[cell]);
  });

  if (rule && first)
    notes.push(`${counted(repeats, "value")} repeat a sensor and time; the ${rule} is taken.`);
  else if (clockChange) {
    warnings.push(
      `${name}, ${describe(entries, clockChange)}, as when the clocks go back; the mean is taken, unless you give \`duplicates\``,
    );
  } else if (first)
    warnings.push(`${name}, ${describe(entries, first)} with the same value; such repeats count once`);
  return { sensors, steps, values };
}
