// Boarding flows on an ordinary day: a profile for each station, drift from day to day, and count noise.
import { Random } from "../../tensor/random";
import { DAYS, hourOf, SLOTS, STEPS } from "./calendar";
import type { Stop } from "./layout";

/** The height of each part of the day, as a multiple of the flow between the peaks. */
const PROFILES = {
  residential: { morning: 5, noon: 0.2, evening: 0.9, late: 0.1 },
  office: { morning: 0.7, noon: 0.4, evening: 4, late: 0.8 },
  hub: { morning: 1.5, noon: 0.6, evening: 1.8, late: 0.7 },
};

/** The hour and the width in hours of each part. */
const PARTS = [
  ["morning", 8, 0.65],
  ["noon", 13.5, 1.6],
  ["evening", 18, 0.75],
  ["late", 21.25, 0.8],
] as const;

/** Passengers in a slot between the peaks, at a typical station. */
const LEVELS = { residential: 130, office: 220, hub: 480 };

/** Stations within so many grid units of the centre serve offices. */
const DOWNTOWN = 7;

/** Standard deviations of the logarithm of a day's level, and of each of a station's peaks on that day. */
const DRIFT = { network: 0.02, station: 0.02, peak: 0.04 };

/** The share of a station's drift that is left on the next day. */
const MEMORY = 0.7;

/** Friday evenings are so much busier. */
const FRIDAY = 1.08;

/** Above this mean, a Poisson count is drawn from its normal approximation. */
const NEARLY_NORMAL = 50;

const bell = (hour: number, centre: number, width: number): number =>
  Math.exp(-0.5 * ((hour - centre) / width) ** 2);

const HOURS = Array.from({ length: SLOTS }, (_, slot) => hourOf(slot));

/** Rises after opening, and falls to next to nobody in the last slot. */
const SERVICE = HOURS.map(
  (hour) =>
    1 / (1 + Math.exp(3.5 * (6.6 - hour))) / (1 + Math.exp(1.5 * (hour - 22.3)) + Math.exp(9 * (hour - 23))),
);

function stationFlow({ name, distance, interchange }: Stop, seed: number, dayLevels: number[]): Float64Array {
  const kind = interchange ? "hub" : distance <= DOWNTOWN ? "office" : "residential";
  const [own, drift] = [new Random(seed, `profile ${name}`), new Random(seed, `drift ${name}`)];
  const level = LEVELS[kind] * Math.exp(own.uniform(-0.7, 0.7));
  const parts = PARTS.map(([part, hour, width]) => ({
    height: PROFILES[kind][part] * own.uniform(0.6, 1.4),
    // People who live far out leave earlier.
    centre: hour + own.normal(0.2) - (part === "morning" ? 0.03 * distance : 0),
    width: width * own.uniform(0.8, 1.25),
  }));
  const bells = parts.map(({ centre, width }) => HOURS.map((hour) => bell(hour, centre, width)));

  const flow = new Float64Array(STEPS);
  let wander = drift.normal(DRIFT.station);
  dayLevels.forEach((dayLevel, day) => {
    wander = MEMORY * wander + drift.normal(DRIFT.station * Math.sqrt(1 - MEMORY ** 2));
    const heights = parts.map(
      ({ height, centre }) =>
        height * Math.exp(drift.normal(DRIFT.peak)) * (day % 5 === 4 && centre > 16 ? FRIDAY : 1),
    );
    const today = level * Math.exp(dayLevel + wander);
    for (let slot = 0; slot < SLOTS; slot++) {
      const peaks = heights.reduce((sum, height, at) => sum + height * bells[at][slot], 0);
      flow[day * SLOTS + slot] = today * SERVICE[slot] * (1 + peaks);
    }
  });
  return flow;
}

/** The mean of each cell's count, stations x steps. */
export function expectedFlows(stops: readonly Stop[], seed: number): Float64Array {
  const random = new Random(seed, "day levels");
  const dayLevels = Array.from({ length: DAYS }, () => random.normal(DRIFT.network));
  const flows = new Float64Array(stops.length * STEPS);
  stops.forEach((stop, row) => flows.set(stationFlow(stop, seed, dayLevels), row * STEPS));
  return flows;
}

function poisson(mean: number, random: Random): number {
  if (mean > NEARLY_NORMAL) return Math.max(0, Math.round(mean + random.normal(Math.sqrt(mean))));
  const least = Math.exp(-mean);
  let count = 0;
  for (let product = random.uniform(); product > least; product *= random.uniform()) count++;
  return count;
}

/** Poisson counts whose rates vary by a log-normal factor with a mean of 1, as when people come in groups. */
export function drawCounts(expected: Float64Array, seed: number, dispersion: number): Float64Array {
  const random = new Random(seed, "noise");
  return expected.map((mean) =>
    poisson(mean * Math.exp(random.normal(dispersion) - dispersion ** 2 / 2), random),
  );
}
