// The list of events: each is measured, a loss is counted once, and they are ranked.
import { InputError } from "../errors";
import { DAY_WITHOUT_PERIOD } from "../routine/calendar";
import { parametersOf } from "../routine/parameters";
import { THRESHOLD } from "../scores/search";
import { usualInterval } from "../series/duration";
import { linkDistances } from "../series/network";
import { byOnset, explain, ifKnown, spansOf } from "./anatomy";
import { baselineOf } from "./baseline";
import { lengthOf } from "./bursts";
import type { ExplainedEvent, Group, Scored } from "./event";
import { type Finding, groupEvents } from "./events";
import { qAt, thresholdFor } from "./false-discoveries";
import type { Layout } from "./front";
import { eventIn, measureOf, placesIn } from "./measures";
import { shiftedRoutine } from "./shifts";
import { sensorRows } from "../series/series";

const HOUR = 3_600_000;

/** A copy of a row, with the `others` at the steps that are taken. */
function replaced(row: Float64Array, others: Float64Array, isTaken: Uint8Array): Float64Array {
  const copy = row.slice();
  for (let step = 0; step < copy.length; step++) if (isTaken[step]) copy[step] = others[step];
  return copy;
}

/**
 * A local event may lie within a network event, and either within a shift. So they are measured in that order, each against
 * what the next would leave, and then their cells are set to that baseline.
 */
function explainMeasure(groups: readonly Group[], scored: Scored, layout: Layout): ExplainedEvent[] {
  const { score, lowRank, routine = lowRank, routinePeriod } = scored;
  const shifted = shiftedRoutine(scored);
  const local = groups.filter(({ kind, isShift }) => kind !== "network" && !isShift);
  const tiers: [Group[], () => readonly Float64Array[]][] = [
    [local, () => (routinePeriod ? baselineOf(scored, shifted, local.flatMap(spansOf)) : shifted)],
    [groups.filter(({ kind, isShift }) => kind === "network" && !isShift), () => shifted],
    [groups.filter(({ isShift }) => isShift), () => sensorRows(routine)],
  ];
  const neighboursOf = linkDistances(layout.links, layout.parameters["events.links"]);
  const explained = new Map<Group, ExplainedEvent>();
  const filled = sensorRows(scored.filled);
  for (const [tier, baselineFor] of tiers.filter(([tier]) => tier.length > 0)) {
    const readings = { filled, baseline: baselineFor(), score, day: routinePeriod ?? DAY_WITHOUT_PERIOD };
    const isTaken = new Uint8Array(score.values.length);
    for (const { sensor, onset, end } of tier.flatMap(spansOf))
      isTaken.fill(1, sensor * score.steps + onset, sensor * score.steps + end + 1);
    const setting = { ...layout, readings, isTaken, neighboursOf, hasControls: routinePeriod !== undefined };
    for (const group of tier) explained.set(group, explain(group, setting));
    if (explained.size === groups.length) break;
    for (const sensor of new Set(tier.flatMap(({ sensors }) => sensors)))
      filled[sensor] = replaced(
        filled[sensor],
        readings.baseline[sensor],
        isTaken.subarray(sensor * score.steps),
      );
  }
  return groups.map((group) => explained.get(group)!);
}

/** One event from what each measure shows of it. The figures are those of the measure that holds its peak. */
function joinMeasures(group: Group, all: ExplainedEvent[], scored: Scored): ExplainedEvent {
  const [places, measures] = [placesIn(scored), scored.measures!];
  const leading = Math.floor(group.peakSensor / places);
  const { origin, parts: own } = all[leading];
  const linksAt = new Map(own.map(({ sensor, links }) => [sensor, links]));
  const parts = all.flatMap(({ parts }, measure) =>
    parts.map((part) => ({
      ...part,
      sensor: measure * places + part.sensor,
      links: linksAt.get(part.sensor),
    })),
  );
  const endAt = new Map(parts.map(({ sensor, end }) => [sensor, end]));
  return {
    ...all[leading],
    start: group.start,
    end: Math.max(...all.map(({ end }) => end)),
    sensors: group.sensors,
    onsets: group.onsets,
    ends: group.sensors.map((sensor) => endAt.get(sensor)!),
    origin: origin === undefined ? undefined : leading * places + origin,
    recovered: ifKnown(Math.max(...all.map(({ recovered }) => recovered ?? NaN))),
    parts: parts.sort(byOnset),
    measure: measures[leading],
    totals: Object.fromEntries(
      all.map(({ net, netLow, netHigh }, at) => [measures[at], { net, netLow, netHigh }]),
    ),
  };
}

export function explainEvents(
  groups: readonly Group[],
  scored: Scored,
  finding: Finding = {},
): ExplainedEvent[] {
  const { links = [], stations = [], times } = finding;
  const hoursPerStep = times ? usualInterval(times) / HOUR : NaN;
  const layout = { links, stations, hoursPerStep, parameters: parametersOf(scored.options) };
  if (!scored.measures) return explainMeasure(groups, scored, layout);
  const byMeasure = scored.measures.map((_, measure) =>
    explainMeasure(
      groups.map((group) => eventIn(group, measure, placesIn(scored))),
      measureOf(scored, measure),
      layout,
    ),
  );
  return groups.map((group, at) =>
    joinMeasures(
      group,
      byMeasure.map((explained) => explained[at]),
      scored,
    ),
  );
}

/** How many steps of a local event lie within a network event: 0 unless they are half of it, or it begins there and is no longer. */
function stepsWithin(event: ExplainedEvent, wide: ExplainedEvent): number {
  const shared = lengthOf({ start: Math.max(event.start, wide.start), end: Math.min(event.end, wide.end) });
  const beginsThere = event.start >= wide.start && lengthOf(event) <= lengthOf(wide);
  return shared > 0 && (beginsThere || 2 * shared >= lengthOf(event)) ? shared : 0;
}

function withParents(events: ExplainedEvent[]): ExplainedEvent[] {
  const wide = [...events.keys()].filter((place) => events[place].kind === "network");
  // Of two that hold an event alike, the shorter says more.
  wide.sort((one, other) => lengthOf(events[one]) - lengthOf(events[other]));
  return events.map((event) => {
    const shared = event.kind === "network" ? [] : wide.map((place) => stepsWithin(event, events[place]));
    const most = Math.max(0, ...shared);
    return most > 0 ? { ...event, partOf: wide[shared.indexOf(most)] } : event;
  });
}

/** The one that was given, or else the one that `fdr` chose, or else the default. */
export function thresholdOf({ falseDiscoveries: found }: Scored, { threshold, fdr }: Finding): number {
  if (fdr !== undefined && !found)
    throw new InputError("`fdr` needs runs of the model on noise; give it to `decompose` or `detect`");
  return threshold ?? (found ? thresholdFor(found, fdr ?? found.fdr) : THRESHOLD);
}

/** Strongest first, or largest first by `rankBy`. */
export function listEvents(scored: Scored, finding: Finding = {}): ExplainedEvent[] {
  const { falseDiscoveries } = scored;
  const groups = groupEvents(scored, { ...finding, threshold: thresholdOf(scored, finding) });
  const events = explainEvents(groups, scored, finding);
  if (falseDiscoveries) events.forEach((event, at) => (event.q = qAt(falseDiscoveries, groups[at].level)));
  if (scored.search?.rankBy === "volume")
    events.sort((one, other) => other.deficit + other.surplus - one.deficit - one.surplus);
  return withParents(events);
}
