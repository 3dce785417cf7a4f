// From scores to a ranked list of what happened. docs/method.md describes the rules.
import { DAY_WITHOUT_PERIOD } from "../routine/calendar";
import { Scale } from "../routine/scale";
import { clipped } from "../scores/departures";
import { WAYS } from "../scores/score";
import { spread } from "../series/noise";
import { difference, evenSample, sensorRow, type Series } from "../series/series";
import { type Burst, clockOf, findBursts, lasts, lengthOf, type Row } from "./bursts";
import type { AnomalyEvent, EventKind, EventOptions, Scored } from "./event";
import { type Group, joinBursts } from "./join-bursts";
import { placesIn } from "./measures";
import { chooseThreshold, surpriseRow } from "./threshold";

/** The network's edges in time are read from so many sensors, each clipped at so many noise levels. */
const [ENOUGH_SENSORS, CLIP] = [64, 3];

/** A mild slump everywhere would otherwise outrank a line that stands still. */
const NETWORK_WEIGHT = 0.45;

/** The steps at either end of an event that hold under this share of its squared scores are strays. */
const STRAY_SHARE = 0.01;

/** A sensor's distance from a baseline, in noise levels; NaN in gaps. */
export function residualsOf(
  { filled, score, routinePeriod }: Scored,
  baseline: Series,
  sensor: number,
): Float64Array {
  const scores = sensorRow(score, sensor);
  const values = sensorRow(filled, sensor).slice();
  for (let step = 0; step < values.length; step++) values[step] += 0 * scores[step];
  const scale = new Scale({ sensors: 1, steps: filled.steps, values }, "auto", routinePeriod);
  const [row, fitted] = [scale.row(0), scale.row(0, sensorRow(baseline, sensor))];
  return difference(row, fitted, Math.max(spread(row, fitted), scale.leastNoise[0]), row);
}

function shareOf(
  { filled, score, lowRank, routine = lowRank }: Scored,
  sensors: number[],
  start: number,
  end: number,
): number {
  let [excess, usual] = [0, 0];
  for (const sensor of sensors) {
    for (let cell = sensor * score.steps + start; cell <= sensor * score.steps + end; cell++) {
      if (Number.isNaN(score.values[cell])) continue;
      excess += filled.values[cell] - routine.values[cell];
      usual += Math.abs(routine.values[cell]);
    }
  }
  return excess / usual;
}

/** A blip at one of many sensors is not to move the start of a large event. */
function withoutStrays(bursts: Burst[]): Burst[] {
  const least = STRAY_SHARE * bursts.reduce((sum, { strength }) => sum + strength, 0);
  const edgeOf = (inOrder: Burst[]): Burst => {
    let passed = 0;
    return inOrder.find(({ strength }) => (passed += strength) > least)!;
  };
  const { start } = edgeOf(bursts.toSorted((one, other) => one.start - other.start));
  const { end } = edgeOf(bursts.toSorted((one, other) => other.end - one.end));
  return bursts
    .map((burst) => ({ ...burst, start: Math.max(start, burst.start), end: Math.min(end, burst.end) }))
    .filter((burst) => lengthOf(burst) > 0);
}

/** Totals by measure, since their units differ. An event takes those of its peak's. */
function tally(scored: Scored): (sensor: number) => Record<"deficit" | "surplus", number> {
  const totals = Array.from(scored.measures ?? [""], () => ({ deficit: 0, surplus: 0 }));
  return (sensor) => totals[Math.floor(sensor / placesIn(scored))];
}

/** Totals are against L. The peak is the cell with the highest score. */
function describe(bursts: Burst[], scored: Scored, kind: EventKind): AnomalyEvent {
  const { filled, score, lowRank } = scored;
  const totalsAt = tally(scored);
  const bySensor = new Map<number, { sensor: number; onset: number; end: number; strength: number }>();
  const event = { start: Infinity, end: 0, peakSensor: 0, peakStep: 0, peakScore: 0, deficit: 0, surplus: 0 };
  for (const { sensor, start, end, strength } of bursts) {
    const before = bySensor.get(sensor) ?? { onset: Infinity, end, strength: 0 };
    bySensor.set(sensor, {
      sensor,
      onset: Math.min(before.onset, start),
      end: Math.max(before.end, end),
      strength: before.strength + strength,
    });
    event.start = Math.min(event.start, start);
    event.end = Math.max(event.end, end);
    for (let step = start, cell = sensor * score.steps + start; step <= end; step++, cell++) {
      if (Number.isNaN(score.values[cell])) continue;
      const excess = filled.values[cell] - lowRank.values[cell];
      totalsAt(sensor)[excess < 0 ? "deficit" : "surplus"] += Math.abs(excess);
      if (Math.abs(score.values[cell]) > Math.abs(event.peakScore))
        [event.peakSensor, event.peakStep, event.peakScore] = [sensor, step, score.values[cell]];
    }
  }
  const ranked = [...bySensor.values()].sort((first, second) => second.strength - first.strength);
  return {
    ...event,
    ...totalsAt(event.peakSensor),
    sensors: ranked.map(({ sensor }) => sensor),
    onsets: ranked.map(({ onset }) => onset),
    strength: ranked.reduce((sum, { strength }) => sum + Math.sqrt(strength), 0),
    kind,
    ends: ranked.map(({ end }) => end),
  };
}

function kindOf({ bursts: [first], hasSpread }: Group, day: number): EventKind {
  if (hasSpread) return lengthOf(first) >= day / 2 ? "lasting" : "spreading";
  return lasts(first, day) ? "lasting" : "short";
}

/** A burst of the network's score, at the sensors that moved with it. It is sized against the routine. */
function describeNetwork(
  { start, end, strength }: Burst,
  scored: Scored,
  routine: Series,
  network: Float64Array,
): AnomalyEvent {
  const event = { start, end, peakSensor: 0, peakStep: start, peakScore: 0, deficit: 0, surplus: 0 };
  const moves: { sensor: number; along: number }[] = [];
  const totalsAt = tally(scored);
  let furthest = 0;
  for (let sensor = 0; sensor < routine.sensors; sensor++) {
    const [observed, usual, scores] = [scored.filled, routine, scored.score].map((each) =>
      sensorRow(each, sensor),
    );
    const totals = totalsAt(sensor);
    let along = 0;
    for (let step = start; step <= end; step++) {
      if (Math.abs(network[step]) > Math.abs(event.peakScore)) event.peakScore = network[step];
      if (Number.isNaN(scores[step])) continue;
      const [way, excess] = [Math.sign(network[step]), observed[step] - usual[step]];
      along += way * excess;
      // Noise against the network's direction is set off against the total, so that it does not swell both.
      if (way < 0) totals.deficit -= excess;
      else totals.surplus += excess;
      if (way * excess > furthest)
        [furthest, event.peakSensor, event.peakStep] = [way * excess, sensor, step];
    }
    if (along > 0) moves.push({ sensor, along });
  }
  const sensors = moves.sort((first, second) => second.along - first.along).map(({ sensor }) => sensor);
  return {
    ...event,
    deficit: Math.max(0, totalsAt(event.peakSensor).deficit),
    surplus: Math.max(0, totalsAt(event.peakSensor).surplus),
    sensors,
    onsets: sensors.map(() => start),
    // The network's score is that of its sensors together, so each has it over the root of their number.
    strength: NETWORK_WEIGHT * Math.sqrt(strength * sensors.length),
    kind: "network",
  };
}

function networkResiduals(scored: Scored, routine: Series): Float64Array {
  const total = new Float64Array(routine.steps);
  for (const sensor of evenSample(routine.sensors, ENOUGH_SENSORS)) {
    const row = clipped(residualsOf(scored, routine, sensor), CLIP);
    for (let step = 0; step < row.length; step++) total[step] += row[step];
  }
  const unit = Math.max(spread(total), 1);
  return total.map((value) => value / unit);
}

/** Strongest first. `times` are the steps' times, so that no short event runs across a night that the data leaves out. */
export function groupEvents(
  scored: Scored,
  {
    threshold = chooseThreshold(scored).threshold,
    links = [],
    times,
  }: EventOptions & { times?: ArrayLike<number> } = {},
): AnomalyEvent[] {
  const { score, lowRank, routine, networkScore, routinePeriod: day = DAY_WITHOUT_PERIOD } = scored;
  const { rankBy, direction = "both", longest = Infinity } = scored.search ?? {};
  const timing = { day, clock: clockOf(score.steps, times) };
  const burstsOf = (row: Row): Burst[] =>
    findBursts(row, threshold, timing).filter(
      (burst) => burst.total * WAYS[direction] >= 0 && lengthOf(burst) <= longest,
    );

  const bursts = Array.from({ length: score.sensors }, (_, sensor) =>
    burstsOf({
      sensor,
      scores: surpriseRow(scored, sensor),
      residualsOf: () => residualsOf(scored, lowRank, sensor),
      shareOf: (start, end) => shareOf(scored, [sensor], start, end),
    }),
  );
  // The measures at one place are joined as one sensor.
  const rowOf = new Map(
    bursts.flat().map((burst) => [{ ...burst, sensor: burst.sensor % placesIn(scored) }, burst]),
  );
  const local = joinBursts([...rowOf.keys()], day, links).map((group) =>
    describe(withoutStrays(group.bursts.map((burst) => rowOf.get(burst)!)), scored, kindOf(group, day)),
  );
  const wide =
    routine && networkScore
      ? burstsOf({
          sensor: 0,
          scores: networkScore,
          residualsOf: () => networkResiduals(scored, routine),
          shareOf: (start, end) => shareOf(scored, evenSample(score.sensors, ENOUGH_SENSORS), start, end),
        })
          .filter(({ leads }) => leads)
          .map((burst) => describeNetwork(burst, scored, routine, networkScore))
          .filter(({ sensors }) => sensors.length > 1)
      : [];
  // Sensors answer a storm unevenly. What is left at most of them is the same event again, and nothing local.
  const isEcho = ({ sensors, peakStep }: AnomalyEvent): boolean =>
    sensors.length > score.sensors / 2 && wide.some(({ start, end }) => start <= peakStep && peakStep <= end);
  const sizeOf = (event: AnomalyEvent): number =>
    rankBy === "volume" ? event.deficit + event.surplus : event.strength;
  return [...wide, ...local.filter((event) => !isEcho(event))].sort(
    (first, second) => sizeOf(second) - sizeOf(first),
  );
}
