// Which steps each holiday falls on.
import { DAY, usualInterval } from "../series/duration";
import { orZero } from "../series/quantile";
import { sampleSensors } from "../series/sample";
import { sensorRow, type Series } from "../series/series";
import { countBelow } from "../series/timeline";
import type { Calendar, Holiday, Occasion } from "./calendar";

/** More sensors would not change which weeks stand out. */
const ENOUGH_SENSORS = 16;

/** The day of service, which may pass midnight. */
export const dateOfStep = (
  { dates, cellOf, period }: Calendar,
  wall: ArrayLike<number>,
  step: number,
): number => dates?.[Math.floor(cellOf[step] / period)] ?? Math.floor(wall[step] / DAY);

/** One that keeps to its month is in the routine of monthly data already. */
function moving(holidays: readonly Holiday[]): Holiday[] {
  const monthOf = ({ date }: Holiday): number => new Date(date * DAY).getUTCMonth();
  return holidays.filter((own) => {
    const others = holidays.filter(
      ({ name, offset, date }) => name === own.name && offset === own.offset && date !== own.date,
    );
    return others.length === 0 || others.some((other) => monthOf(other) !== monthOf(own));
  });
}

/** A week or a month may be labelled by its first day or by its last. Its holidays are in the steps that stand out more. */
function inLongSteps(
  holidays: readonly Holiday[],
  wall: ArrayLike<number>,
  interval: number,
  data: Series,
): Occasion[] {
  const [byFirst, byLast] = [false, true].map((isByLast) => {
    const occasions = new Map<number, Occasion>();
    for (const holiday of holidays) {
      const time = holiday.date * DAY;
      const step = isByLast ? countBelow(wall, time) : countBelow(wall, time + DAY) - 1;
      if (holiday.working || !(Math.abs(wall[step] - time) < interval)) continue;
      const known = occasions.get(step);
      occasions.set(
        step,
        known ? { ...known, days: known.days + 1 } : { ...holiday, steps: [step], days: 1 },
      );
    }
    return [...occasions.values()];
  });
  const rows = sampleSensors(data, ENOUGH_SENSORS).map((sensor) => sensorRow(data, sensor));
  const oddness = (occasions: Occasion[]): number =>
    rows
      .flatMap((row) =>
        occasions.map(({ steps: [at] }) => orZero(Math.abs(2 * row[at] - row[at - 1] - row[at + 1]))),
      )
      .reduce((sum, size) => sum + size, 0);
  const isByLast =
    interval < 28 * DAY ? oddness(byLast) > oddness(byFirst) : new Date(wall[0] + DAY).getUTCDate() === 1;
  return isByLast ? byLast : byFirst;
}

export function withHolidays(
  calendar: Calendar,
  holidays: readonly Holiday[],
  wall: ArrayLike<number> | undefined,
  data: Series,
): Calendar {
  if (!wall || holidays.length === 0) return calendar;
  const interval = usualInterval(wall);
  const byDate = new Map<number, Occasion>(holidays.map((day) => [day.date, { ...day, steps: [], days: 1 }]));
  calendar.cellOf.forEach((_, step) => byDate.get(dateOfStep(calendar, wall, step))?.steps.push(step));
  const occasions =
    interval > DAY
      ? inLongSteps(interval < 28 * DAY ? holidays : moving(holidays), wall, interval, data)
      : [...byDate.values()].filter(({ steps }) => steps.length > 0);
  const holiday = new Uint8Array(calendar.cellOf.length);
  for (const { steps } of occasions) for (const step of steps) holiday[step] = 1;
  return { ...calendar, holiday, occasions, wall };
}
