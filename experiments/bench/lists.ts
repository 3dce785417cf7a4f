// Whether the list of events can be trusted: on known incidents, on noise alone, and at a false discovery rate.
import { decompose, findEvents, generateMetro, plantAnomalies } from "htrpca";
import type { Dataset, DecomposeOptions, TrueEvent } from "htrpca";
import { Matrix } from "ml-matrix";
import { mean, median } from "../../src/series/averages";
import { drawCounts } from "../../src/synthetic/metro/flows";
import { Random } from "../../src/tensor/random";
import { boldIf, publicData, startTable } from "./support";

export const METRO = "The synthetic metro's 13 incidents, mean of 5 seeds";

const SEEDS = [21, 22, 23, 24, 25];

const MODELS: Record<string, DecomposeOptions> = {
  "ht-stable": {},
  "without `test`": { without: "test" },
  "slot-median": { model: "slot-median" },
};

const meets = (one: TrueEvent, other: TrueEvent): boolean =>
  one.start <= other.end &&
  other.start <= one.end &&
  one.sensors.some((sensor) => other.sensors.includes(sensor));

async function metro(): Promise<void> {
  const print = startTable(METRO, "Model", "Found", "False");
  for (const [name, options] of Object.entries(MODELS)) {
    const counts: number[][] = [];
    for (const seed of SEEDS) {
      const city = generateMetro({ seed });
      const events = findEvents(await decompose(city, { ...options, links: city.network.links }));
      counts.push([
        city.events.filter((truth) => events.some((event) => meets(event, truth))).length,
        events.filter((event) => !city.events.some((truth) => meets(event, truth))).length,
      ]);
    }
    print(name, ...new Matrix(counts).mean("column").map((count) => count.toFixed(1)));
  }
}

/** Each gives a day's rates from a station's median day, and how far a rate varies by itself. */
const NOISES: Record<string, [rates: (day: number[], random: Random) => number[], dispersion: number]> = {
  Poisson: [(day) => day, 0],
  "Rates vary by 15%": [(day) => day, 0.15],
  "Rates wander by 5%": [
    (day, random) => {
      let wander = random.normal(0.05);
      return day.map(
        (rate) => rate * Math.exp((wander = 0.9 * wander + random.normal(0.05 * Math.sqrt(0.19)))),
      );
    },
    0,
  ],
  "Days come 2 minutes off": [
    (day, random) => {
      const late = random.normal(2 / 15);
      return day.map((rate, slot) =>
        Math.max(0, rate + (late * ((day[slot + 1] ?? rate) - (day[slot - 1] ?? rate))) / 2),
      );
    },
    0,
  ],
};

function uneventful({ matrix, period }: Dataset, noise: string, seed: number): Matrix {
  const [[ratesOf, dispersion], random] = [NOISES[noise], new Random(seed, noise)];
  const rates = matrix.to2DArray().flatMap((row) => {
    const day = Array.from({ length: period }, (_, slot) =>
      median(row.filter((_, step) => step % period === slot)),
    );
    return Array.from({ length: row.length / period }, () => ratesOf(day, random)).flat();
  });
  return Matrix.from1DArray(
    matrix.rows,
    matrix.columns,
    drawCounts(Float64Array.from(rates), seed, dispersion),
  );
}

async function noiseAlone(cities: Dataset[]): Promise<void> {
  const print = startTable(
    "Events in synthetic noise",
    "Noise",
    ...Object.keys(MODELS),
    "With planted runs: listed",
    "False",
  );
  for (const noise of Object.keys(NOISES)) {
    const counts: number[][] = [];
    for (const [city, seed] of cities.flatMap((each) =>
      SEEDS.slice(0, 2).map((own) => [each, own] as const),
    )) {
      const [matrix, { period, network }] = [uneventful(city, noise, seed), city];
      const listIn = async (data: Matrix, options: DecomposeOptions): Promise<TrueEvent[]> =>
        findEvents(await decompose({ matrix: data }, { ...options, links: network.links }));
      const row: number[] = [];
      for (const options of Object.values(MODELS)) row.push((await listIn(matrix, options)).length);
      const planted = plantAnomalies(matrix, { period, seed });
      const events = await listIn(planted.data, { fdr: 0.1 });
      const wrong = events.filter((event) => !planted.events.some((truth) => meets(event, truth)));
      counts.push([...row, events.length, wrong.length / events.length]);
    }
    const means = counts[0].map((_, column) => mean(counts.map((row) => row[column])));
    const share = means.pop()!;
    print(
      noise,
      ...means.map((count) => count.toFixed(1)),
      boldIf(share > 0.1, `${(100 * share).toFixed(1)}%`),
    );
  }
}

export async function benchLists(): Promise<void> {
  await metro();
  const cities = [await publicData("hangzhou"), await publicData("beijing")].flatMap((city) => city ?? []);
  if (cities.length > 0) await noiseAlone(cities);
}
