// Files of synthetic counts, of any shape, with the side files that go with them.
import { appendFileSync, writeFileSync } from "node:fs";
import { Random } from "../../src/tensor/random";

export interface Counts {
  sensors: number;
  steps: number;
  /** In a step; 60 by default. */
  minutes?: number;
  /** The first step, for a file that goes on from another. */
  first?: number;
  /** The share of the cells that are gaps. */
  missing?: number;
  seed?: number;
}

/** The share of the counts that are three times what they should be. */
const SPIKES = 1e-5;

const stepsOf = ({ steps, first = 0 }: Counts): number[] =>
  Array.from({ length: steps }, (_, at) => first + at);

const namesOf = ({ sensors }: Counts): string[] =>
  Array.from({ length: sensors }, (_, sensor) => `S${sensor}`);

const timeAt = (step: number, { minutes = 60 }: Counts): string =>
  new Date(Date.UTC(2015, 0, 5, 0, step * minutes)).toISOString().slice(0, 16);

/** From 0 to 1. It lowers every count by up to a fifth. */
const rainAt = (step: number, { minutes = 60 }: Counts): number => {
  const hours = (step * minutes) / 60;
  return Math.max(0, Math.sin(hours / 17.3) * Math.sin(hours / 41.9) - 0.5) * 2;
};

/** Two daily peaks that fade at weekends, in each sensor's own mix and size. The result gives a step's cells. */
function drawing(counts: Counts, isRainy: boolean): (step: number) => (number | "")[] {
  const { minutes = 60, first = 0, missing = 0, seed = 1 } = counts;
  const [own, random] = [new Random(seed, "sensors"), new Random(seed, `counts from ${first}`)];
  const sensors = namesOf(counts).map(() => ({ size: own.uniform(50, 500), mix: own.uniform() }));
  return (step) => {
    const hour = ((step + 0.5) * minutes) / 60;
    const [morning, evening] = [8, 17].map(
      (peak) => (hour % 168 < 120 ? 1 : 0.4) * Math.exp(-(((hour % 24) - peak) ** 2) / 8),
    );
    const weather = isRainy ? 1 - rainAt(step, counts) / 5 : 1;
    return sensors.map(({ size, mix }) => {
      const [mean, chance] = [weather * size * (0.1 + mix * morning + (1 - mix) * evening), random.uniform()];
      const count = (chance > 1 - SPIKES ? 3 : 1) * mean + random.normal(Math.sqrt(mean));
      return chance < missing ? "" : Math.max(0, Math.round(count));
    });
  };
}

function writeSteps(file: string, header: string, counts: Counts, linesAt: (step: number) => string): void {
  writeFileSync(file, `${header}\n`);
  let chunk = "";
  for (const step of stepsOf(counts)) {
    chunk += linesAt(step);
    if (chunk.length < 1e6) continue;
    appendFileSync(file, chunk);
    chunk = "";
  }
  appendFileSync(file, chunk);
}

/** A row for each step. */
export function writeWide(file: string, counts: Counts, isRainy = false): void {
  const draw = drawing(counts, isRainy);
  writeSteps(file, `time,${namesOf(counts)}`, counts, (step) => `${timeAt(step, counts)},${draw(step)}\n`);
}

/** A row for each cell. */
export function writeLong(file: string, counts: Counts): void {
  const [draw, names] = [drawing(counts, false), namesOf(counts)];
  writeSteps(file, "time,sensor,count", counts, (step) => {
    const time = timeAt(step, counts);
    return draw(step)
      .map((count, sensor) => `${time},${names[sensor]},${count}\n`)
      .join("");
  });
}

export function writeRain(file: string, counts: Counts): void {
  writeSteps(
    file,
    "time,rain",
    counts,
    (step) => `${timeAt(step, counts)},${rainAt(step, counts).toFixed(3)}\n`,
  );
}

/** The sensors in one line. */
export function writeLinks(file: string, counts: Counts): void {
  const links = namesOf(counts).map((name, sensor) => `S${sensor - 1},${name}\n`);
  writeFileSync(file, `from,to\n${links.slice(1).join("")}`);
}
