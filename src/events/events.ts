// From scores to a list of what happened, where and when. docs/method.md describes the rules.
import { DAY_WITHOUT_PERIOD } from "../routine/calendar";
import { parametersOf } from "../routine/parameters";
import { THRESHOLD, WAYS } from "../scores/search";
import type { Link } from "../series/network";
import { sampleSensors } from "../series/sample";
import { sensorRow } from "../series/series";
import { type Burst, clockOf, findBursts, lasts, lengthOf, type Row, type Rules, Stretches } from "./bursts";
import type { EventKind, EventOptions, Group, Scored } from "./event";
import { joinBursts, sensorsIn } from "./join-bursts";
import { placesIn } from "./measures";
import { beyondNetwork, networkEvent, sumsAt } from "./network-events";
import { shiftedRoutine, withShift } from "./shifts";

/** More sensors would not change the network's share in a lull. */
const ENOUGH_SENSORS = 64;

/** `times` are the steps' times, so that no short event runs across a night that the data leaves out. */
export type Finding = EventOptions & { times?: ArrayLike<number> };

function shareOf(
  scored: Scored,
  baseline: readonly Float64Array[],
  sensors: number[],
  start: number,
  end: number,
): number {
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

/** Takes a step at a time, and can say at any point what the events are. */
export class EventBuilder {
  readonly rules: Rules;
  readonly sensors: number;
  private readonly baseline: readonly Float64Array[];
  /** By sensor, and last for the network. */
  private readonly stretches: Stretches[];
  private taken = 0;
  private sample?: number[];

  constructor(
    private readonly scored: Scored,
    private readonly finding: Finding = {},
  ) {
    const { threshold = THRESHOLD, times } = finding;
    const { score, routinePeriod: day = DAY_WITHOUT_PERIOD } = scored;
    const parameters = parametersOf(scored.options);
    this.rules = {
      threshold,
      parameters,
      day,
      clock: clockOf(score.steps, parameters["events.calm"], times),
    };
    this.sensors = score.sensors;
    this.baseline = shiftedRoutine(scored);
    this.stretches = Array.from({ length: score.sensors + 1 }, () => new Stretches());
  }

  /** Takes the steps before `end` that it has not yet taken. */
  takeUpTo(end: number): this {
    const { score, tested = score, networkScore } = this.scored;
    for (let sensor = 0; sensor < score.sensors; sensor++)
      this.stretches[sensor].take(tested.values, sensor * score.steps, this.taken, end, this.rules);
    if (networkScore) this.stretches[score.sensors].take(networkScore, 0, this.taken, end, this.rules);
    this.taken = end;
    return this;
  }

  /** The network's comes after the last sensor's. */
  rowOf(sensor: number): Row {
    const { scored, baseline } = this;
    const { score, tested = score, residual = tested, networkScore, networkResidual = networkScore } = scored;
    const isNetwork = sensor === score.sensors;
    const members = isNetwork ? (this.sample ??= sampleSensors(scored.filled, ENOUGH_SENSORS)) : [sensor];
    const rows = isNetwork
      ? [networkScore!, networkScore!, networkResidual!]
      : [score, tested, residual].map((matrix) => sensorRow(matrix, sensor));
    return {
      sensor,
      scores: rows[0],
      tested: rows[1],
      residuals: rows[2],
      shareOf: (start, end) => shareOf(scored, baseline, members, start, end),
    };
  }

  /** Strongest first. `sinceOf` gives the step of each row before which nothing is wanted. */
  groups(sinceOf: (sensor: number) => number = () => 0): Group[] {
    const { scored, baseline, rules } = this;
    const { direction = "both", longest = Infinity } = scored.search ?? {};
    const isWanted = (burst: Burst): boolean =>
      burst.way * WAYS[direction] >= 0 && lengthOf(burst) <= longest;
    const bursts = this.stretches.map(({ spans }, sensor) => {
      const since = sinceOf(sensor);
      const first = spans.findLastIndex(([, end]) => end < since) + 1;
      return first < spans.length ? findBursts(this.rowOf(sensor), spans.slice(first), rules) : [];
    });
    for (const shift of scored.shifts ?? [])
      bursts[shift.sensor] = withShift(bursts[shift.sensor], shift, this.rowOf(shift.sensor), rules);
    const wide = bursts
      .pop()!
      .filter((burst) => burst.level >= rules.threshold && isWanted(burst))
      .flatMap((burst) => networkEvent(burst, scored, baseline, rules) ?? []);
    const own = beyondNetwork(bursts.flat().filter(isWanted), wide, scored, baseline, rules);
    const local = joinPlaces(own, scored, this.finding.links ?? [], rules);
    return [...wide, ...local].sort((first, second) => second.strength - first.strength);
  }
}

/** Of a whole record. */
export function groupEvents(scored: Scored, finding: Finding = {}): Group[] {
  return new EventBuilder(scored, finding).takeUpTo(scored.score.steps).groups();
}
