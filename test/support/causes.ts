import { Matrix } from "ml-matrix";
import { Random } from "../../src/tensor/random";
import { range, weeksOfCounts } from "./weeks";

export const [HOUR, DAY] = [3_600_000, 86_400_000];

/** One synthetic sensor by day, from Monday 6 January 2020. Weekends are at 70% of `levelOf`. */
export function byDay(days, levelOf, { seed = 1, noise = 10, weekend = 0.7 } = {}) {
  const random = new Random(seed, "by day");
  const times = range(days).map((day) => Date.UTC(2020, 0, 6 + day));
  const means = times.map((time, day) => levelOf(day, new Date(time), random) * (day % 7 >= 5 ? weekend : 1));
  const values = means.map((mean) => mean + random.normal(noise));
  const first = (count) => ({
    matrix: new Matrix([values.slice(0, count)]),
    times: times.slice(0, count),
    period: 7,
  });
  return { data: first(days), first, means };
}

/** Synthetic hourly counts that showers lower by up to 60%. */
export function rainyWeeks({ seed = 1, sensors = 3, days = 35 } = {}) {
  const made = weeksOfCounts({ seed, sensors, days });
  const random = new Random(seed, "showers");
  const rain = Array(24 * days).fill(0);
  for (let step = 0; step < rain.length - 8; step++) {
    if (random.uniform() < 0.025)
      rain.fill(
        Math.round(2 + 80 * random.uniform()) / 10,
        step,
        (step += 3 + Math.floor(5 * random.uniform())),
      );
  }
  const factors = rain.map((amount) => 1 - 0.6 * (1 - Math.exp(-amount / 2)));
  factors.forEach((factor, step) => made.scale(range(sensors), step, 1, factor));
  return { ...made, rain, factors };
}

/** Synthetic counts that keep a zone's wall clock, at hours of UTC from a Monday. */
export function onWallClock(timeZone, monday, days = 35) {
  const { data, usual } = weeksOfCounts({ days: days + 2 });
  const format = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "short" });
  const times = range(24 * days).map((step) => Date.parse(monday) + (12 + step) * HOUR);
  const walls = times.map((time) => Date.parse(`${format.format(time).replace(" ", "T")}Z`));
  const steps = walls.map((wall) => Math.floor((wall - Date.parse(monday)) / HOUR));
  const timeLabels = walls.map((wall, step) => {
    const offset = wall - times[step];
    const size = new Date(Math.abs(offset)).toISOString().slice(11, 16);
    return `${new Date(wall).toISOString().slice(0, 16)}${offset < 0 ? "-" : "+"}${size}`;
  });
  return {
    data: { matrix: data.matrix.subMatrixColumn(steps), times, period: 24 },
    usual: usual.subMatrixColumn(steps),
    timeLabels,
  };
}
