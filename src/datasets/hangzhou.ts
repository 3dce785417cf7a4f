import { clockOf, type Timetable } from "../series/timetable";
import { readRecording } from "../io/read/recording";
import { sensorRow, type Series } from "../series/series";
import { type FetchOptions, obtain } from "./cache";
import { CATALOGUE, type PinnedFile } from "./catalogue";
import type { Recipe } from "./recipe";

const { files, cities } = CATALOGUE;

/** 1 January was a public holiday. */
const WORKING_DAYS: Timetable = {
  start: "2019-01-02T06:00",
  days: 18,
  slots: 72,
  minutes: 15,
  weekends: false,
};

const FIRST_MINUTE = Date.UTC(2019, 0, 1);

/** The station with this id has no flow, and the 80-row data leaves it out. */
const ABSENT_ID = 54;

async function readSeries(file: PinnedFile, options: FetchOptions): Promise<Series> {
  return (await readRecording(await obtain(file, options), { signal: options.signal })).series;
}

function sumIntoSlots(minutes: Series, timetable: Timetable): Series {
  const starts = Array.from(clockOf(timetable).times, (time) => (time - FIRST_MINUTE) / 60_000);
  const [sensors, steps] = [minutes.sensors - 1, starts.length];
  const values = new Float64Array(sensors * steps);
  for (let sensor = 0; sensor < sensors; sensor++) {
    const id = sensor < ABSENT_ID ? sensor : sensor + 1;
    // The minute file begins with id 1 and ends with id 0.
    const row = sensorRow(minutes, (id + minutes.sensors - 1) % minutes.sensors);
    starts.forEach((start, step) => {
      const slot = row.subarray(start, start + timetable.minutes);
      values[sensor * steps + step] = slot.reduce((sum, count) => sum + count, 0);
    });
  }
  return { sensors, steps, values };
}

export const hangzhou: Recipe = {
  city: cities.hangzhou,
  timetable: WORKING_DAYS,
  read: async (options) => ({
    series: sumIntoSlots(await readSeries(files.hangzhouMinutes, options), WORKING_DAYS),
  }),
};

/** Every day, as imputation benchmarks use it. */
export const hangzhouTenMinutes: Recipe = {
  city: cities.hangzhou,
  timetable: { start: "2019-01-01T06:00", days: 25, slots: 108, minutes: 10, weekends: true },
  read: async (options) => ({ series: await readSeries(files.hangzhouTensor, options) }),
};
