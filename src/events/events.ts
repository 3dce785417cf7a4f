// From scores to a list of what happened, where and when. docs/method.md describes the rules.
import { DAY_WITHOUT_PERIOD } from "../routine/calendar";
import { parametersOf } from "../routine/parameters";
import { THRESHOLD, WAYS } from "../scores/search";
import type { Link } from "../series/network";
import { sampleSensors } from "../series/sample";
import { sensorRow, type Series } from "../series/series";
import { type Burst, clockOf, findBursts, lasts, lengthOf, type Row, type Rules } from "./bursts";
import type { EventKind, EventOptions, Group, Scored } from "./event";
import { joinBursts, sensorsIn } from "./join-bursts";
import { placesIn } from "./measures";
import { beyondNetwork, networkEvent, sumsAt } from "./network-events";
import { shiftedRoutine, withShift } from "./shifts";

/** More sensors would not change the network's share in a lull. */
const ENOUGH_SENSORS = 64;

/** `times` are the steps' times, so that no short event runs across a night that the data leaves out. */
export type Finding = EventOptions & { times?: ArrayLike<number> };

function shareOf(scored: Scored, baseline: Series, sensors: number[], start: number, end: number): number {
  const sums = sensors.map((sensor) => sumsAt(scored, baseline, sensor, { start, end }));
  return (
    sums.reduce((total, [excess]) => total + excess, 0) / sums.reduce((total, [, size]) => total + size, 0)
  );
}

/** The peak is the cell with the highest score. */
function groupOf(bursts: Burst[], kind: EventKind): Group {
  const bySensor = new Map<number, Pick<Burst, "sensor" | "start" | "end" | "strength">>();
  const peak = bursts.reduce((most, burst) =>
    Math.abs(burst.peakScore) > Math.abs(most.peakScore) ? burst : most,
  );
  for (const { sensor, start, end, strength } of bursts) {
    const before = bySensor.get(sensor) ?? { start, end, strength: 0 };
    bySensor.set(sensor, {
      sensor,
      start: Math.min(before.start, start),
      end: Math.max(before.end, end),
      strength: before.strength + strength,
    });
  }
  const ranked = [...bySensor.values()].sort((first, second) => second.strength - first.strength);
  return {
    start: ranked.reduce((first, { start }) => Math.min(first, start), Infinity),
    end: ranked.reduce((last, { end }) => Math.max(last, end), 0),
    sensors: ranked.map(({ sensor }) => sensor),
    onsets: ranked.map(({ start }) => start),
    ends: ranked.map(({ end }) => end),
    peakSensor: peak.sensor,
    peakStep: peak.peakStep,
    peakScore: peak.peakScore,
    strength: ranked.reduce((sum, { strength }) => sum + Math.sqrt(strength), 0),
    kind,
    level: bursts.reduce((most, { level }) => Math.max(most, level), 0),
    isShift: Boolean(bursts[0].isShift),
  };
}

function burstsOfSensors(scored: Scored, baseline: Series, rules: Rules): Burst[] {
  const { score, tested = score, residual = tested, shifts = [] } = scored;
  const rowOf = (sensor: number): Row => ({
    sensor,
    scores: sensorRow(score, sensor),
    tested: sensorRow(tested, sensor),
    residuals: sensorRow(residual, sensor),
    shareOf: (start, end) => shareOf(scored, baseline, [sensor], start, end),
  });
  const bursts = Array.from({ length: score.sensors }, (_, sensor) => findBursts(rowOf(sensor), rules));
  for (const shift of shifts)
    bursts[shift.sensor] = withShift(bursts[shift.sensor], shift, rowOf(shift.sensor), rules);
  return bursts.flat();
}

function burstsOfNetwork(scored: Scored, baseline: Series, rules: Rules): Burst[] {
  const { networkScore: scores, networkResidual: residuals = scores } = scored;
  if (!scores || !residuals) return [];
  let sample: number[] | undefined;
  const share = (start: number, end: number): number =>
    shareOf(scored, baseline, (sample ??= sampleSensors(scored.filled, ENOUGH_SENSORS)), start, end);
  const bursts = findBursts({ sensor: 0, scores, tested: scores, residuals, shareOf: share }, rules);
  return bursts.filter(({ level }) => level >= rules.threshold);
}

/** The measures at one place are joined as one sensor. A shift at most of the places is the network's, whatever the links. */
function joinPlaces(bursts: Burst[], scored: Scored, links: readonly Link[], rules: Rules): Group[] {
  const places = placesIn(scored);
  const rowOf = new Map(bursts.map((burst) => [{ ...burst, sensor: burst.sensor % places }, burst]));
  const describe = (group: Burst[], kind: EventKind): Group =>
    groupOf(
      group.map((burst) => rowOf.get(burst)!),
      kind,
    );
  const shifts = [...rowOf.keys()].filter(({ isShift }) => isShift);
  const wide = joinBursts(shifts, [], rules).filter(
    (group) => places >= rules.parameters["network.sensors"] && sensorsIn(group) > places / 2,
  );
  const taken = new Set(wide.flat());
  const local = joinBursts(
    [...rowOf.keys()].filter((burst) => !taken.has(burst)),
    links,
    rules,
  );
  return [
    ...wide.map((group) => describe(group, "network")),
    ...local.map((group) => describe(group, lasts(group[0], rules) ? "lasting" : "short")),
  ];
}

/** Strongest first. */
export function groupEvents(
  scored: Scored,
  { threshold = THRESHOLD, links = [], times }: Finding = {},
): Group[] {
  const { score, routinePeriod: day = DAY_WITHOUT_PERIOD } = scored;
  const { direction = "both", longest = Infinity } = scored.search ?? {};
  const parameters = parametersOf(scored.options);
  const rules = { threshold, parameters, day, clock: clockOf(score.steps, parameters["events.calm"], times) };
  const isWanted = (burst: Burst): boolean => burst.way * WAYS[direction] >= 0 && lengthOf(burst) <= longest;
  const baseline = shiftedRoutine(scored);

  const wide = burstsOfNetwork(scored, baseline, rules)
    .filter(isWanted)
    .flatMap((burst) => networkEvent(burst, scored, baseline, rules) ?? []);
  const bursts = burstsOfSensors(scored, baseline, rules).filter(isWanted);
  const local = joinPlaces(beyondNetwork(bursts, wide, scored, baseline, rules), scored, links, rules);
  return [...wide, ...local].sort((first, second) => second.strength - first.strength);
}
