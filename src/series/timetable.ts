// The times of data that is recorded in the same slots each day.
const [MINUTE, DAY] = [60_000, 86_400_000];

export interface Timetable {
  /** The first slot of the first day, as in "2017-07-03T06:00". */
  start: string;
  days: number;
  /** Slots in a day, and minutes in a slot. */
  slots: number;
  minutes: number;
  /** Whether Saturdays and Sundays are among the days. */
  weekends: boolean;
}

export interface Clock {
  /** By step, in ISO 8601. */
  timeLabels: string[];
  /** By step: milliseconds since 1970 on the data's own clock, so read them as UTC. */
  times: Float64Array;
  /** Milliseconds in a slot. */
  interval: number;
  /** Slots in a day. */
  period: number;
}

export function clockOf({ start, days, slots, minutes, weekends }: Timetable): Clock {
  const interval = minutes * MINUTE;
  const mornings: number[] = [];
  for (let morning = Date.parse(`${start}Z`); mornings.length < days; morning += DAY)
    if (weekends || new Date(morning).getUTCDay() % 6 !== 0) mornings.push(morning);
  const times = Float64Array.from(
    { length: days * slots },
    (_, step) => mornings[Math.floor(step / slots)] + (step % slots) * interval,
  );
  const timeLabels = Array.from(times, (time) => new Date(time).toISOString().slice(0, 16));
  return { timeLabels, times, interval, period: slots };
}
