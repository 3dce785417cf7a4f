// Formats 1 and 2 held each day's values in single precision, beside a routine and scores that are now made again from them.
import { holidaysOf } from "../routine/holiday-names";
import { isoDate } from "../series/duration";
import { bySensor } from "../series/series";
import type { Alarms } from "./alarms";
import { positionBefore, wallShift } from "./clock";
import { startHealth } from "./health";
import { slide } from "./past";
import type { State } from "./state";

export interface OldState extends Pick<
  State,
  "sensorNames" | "links" | "clock" | "step" | "position" | "health"
> {
  memory: Record<"sensors" | "period", number> &
    Record<"isPeriodic" | "isDated" | "robust", boolean> &
    /** By sensor. A value was held as (value - centre) / unit, and 0 as its entry in `zeros`. */
    Record<"centres" | "units" | "zeros", Float64Array> & {
      days: { number: number; values: Float32Array }[];
    };
  alarms: Alarms;
  /** As days since 1970. */
  holidays: number[];
}

export function migrate({
  memory,
  alarms,
  sensorNames,
  links,
  holidays,
  clock,
  step,
  position,
  health,
}: OldState): State {
  const { sensors, period, isPeriodic, isDated, robust, centres, units, zeros, days } = memory;
  const last = isDated ? position + wallShift(clock!, position) : step;
  const indices = Float64Array.from(
    days
      .flatMap(({ number }) => Array.from({ length: period }, (_, slot) => number * period + slot))
      .filter((index) => index <= last),
  );
  const positions = indices.map((index) => position - last + index);
  for (let at = indices.length - 2; clock && !isDated && at >= 0; at--)
    positions[at] = positionBefore(clock, positions[at + 1], indices[at + 1] - indices[at]);
  const data = bySensor({ sensors, steps: indices.length }, (sensor) =>
    indices.map((_, at) => {
      const held = days[Math.floor(at / period)].values[sensor * period + (at % period)];
      return held === zeros[sensor] ? 0 : centres[sensor] + units[sensor] * held;
    }),
  );
  const settings = { period, isPeriodic, isRooted: false, robust, set: {} };
  const open = alarms.open.map(({ id, raised, last, told, members }) => ({
    id,
    raised,
    last,
    told,
    members: members.map(({ sensor, score, since }) => ({ sensor, score, since })),
  }));
  const past = slide({ settings, clock }, { data, positions, indices, known: indices.length });
  const state = {
    sensorNames,
    links,
    holidays: holidaysOf(holidays.map(isoDate), clock && [clock.origin]),
    clock,
    settings,
    step,
    position,
    past,
    alarms: { ...alarms, open },
  };
  return { ...state, health: health ?? startHealth(state) };
}
