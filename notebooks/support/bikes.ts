// Hourly bike rentals and their weather: Washington's where they can be had, and otherwise synthetic ones.
import path from "node:path";
import { type Covariates, readCovariates } from "htrpca";
import { Matrix } from "ml-matrix";
import seedrandom from "seedrandom";
import { publicData } from "./flows";

const [HOUR, SYNTHETIC_DAYS] = [3_600_000, 140];

export interface Rentals {
  name: string;
  data: { matrix: Matrix; times: Float64Array; period: number; sensorNames?: readonly string[] };
  holidays: string | string[];
  weather: Covariates;
  /** By step. */
  temperature: number[];
}

/** Riders like 24 degrees best, rain halves them, and the wind does nothing. */
function synthetic(): Rentals {
  const random = seedrandom("bikes");
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const times = Float64Array.from(
    { length: 24 * SYNTHETIC_DAYS },
    (_, step) => Date.UTC(2024, 0, 1) + step * HOUR,
  );
  const peak = (step: number, hour: number, width: number): number =>
    Math.exp(-((((step % 24) - hour) / width) ** 2));
  let [spell, isWet] = [0, false];
  const temperature = Array.from(
    times,
    (_, step) => 6 + step / 220 + 6 * peak(step, 15, 5) + (spell = 0.98 * spell + normal()),
  );
  const sky = temperature.map(() => {
    isWet = random() < (isWet ? 0.85 : 0.015);
    return isWet ? "rain" : "dry";
  });
  const wind = temperature.map(() => 20 * random());
  const holidays = ["2024-01-01", "2024-01-15", "2024-02-19"];
  const rows = [120, 500].map((size) =>
    temperature.map((degrees, step) => {
      const isOff =
        Math.floor(step / 24) % 7 >= 5 || holidays.includes(new Date(times[step]).toISOString().slice(0, 10));
      const shape = 0.04 + (isOff ? 0.7 * peak(step, 14, 5) : peak(step, 8, 1.5) + peak(step, 17.5, 2.5));
      const mean =
        size * shape * (0.2 + Math.exp(-(((degrees - 24) / 16) ** 2))) * (sky[step] === "rain" ? 0.5 : 1);
      return Math.max(0, Math.round(mean + Math.sqrt(mean) * normal()));
    }),
  );
  const data = { matrix: new Matrix(rows), times, period: 24, sensorNames: ["casual", "registered"] };
  return { name: "Synthetic rentals", data, holidays, weather: { temperature, sky, wind }, temperature };
}

export async function rentals(): Promise<Rentals> {
  const data = await publicData("bikes", "This section uses synthetic rentals");
  if (!data) return synthetic();
  const weather = await readCovariates(path.join(data.folder!, "weather.csv"));
  const degrees = new Map(
    Array.from(weather.times!, (time, row) => [time, Number(weather.columns.temperature[row])]),
  );
  const temperature = Array.from(data.times, (time) => degrees.get(time) ?? NaN);
  return { name: "Rentals in Washington", data, holidays: data.holidays!, weather, temperature };
}

/** By bands of two degrees: the temperature, and its effect as a percentage of what the routine would be without it. */
export function response(
  temperature: number[],
  effect: number[],
  routine: number[],
): Record<"x" | "y", number[]> {
  const bands = new Map<number, { effect: number; without: number; steps: number }>();
  temperature.forEach((degrees, step) => {
    const band = bands.get(Math.floor(degrees / 2)) ?? { effect: 0, without: 0, steps: 0 };
    bands.set(Math.floor(degrees / 2), {
      effect: band.effect + effect[step],
      without: band.without + routine[step] - effect[step],
      steps: band.steps + 1,
    });
  });
  const kept = [...bands]
    .filter(([band, { steps }]) => !Number.isNaN(band) && steps >= 24)
    .sort(([first], [second]) => first - second);
  return {
    x: kept.map(([band]) => 2 * band + 1),
    y: kept.map(([, { effect, without }]) => (100 * effect) / without),
  };
}
