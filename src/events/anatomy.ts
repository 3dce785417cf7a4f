// An event's story: where it began, how fast it spread, what it cost and when it was over. docs/anatomy.md has the method.
import { usualInterval } from "../series/duration";
import { linkDistances } from "../series/network";
import { orZero } from "../series/quantile";
import { baselineOf } from "./baseline";
import type { AnomalyEvent, EventOptions, EventPart, ExplainedEvent, NetTotal, Scored } from "./event";
import { fitFront, type Layout } from "./front";
import { eventIn, measureOf, placesIn } from "./measures";
import { marginOf, netOf, shiftsFor, type Span, totalOf } from "./placebos";

/** A total stands out from this many times the noise of its placebos. */
const STANDS_OUT = 3;

/** An event is over once so many steps in a row do not stand out. */
const CALM_STEPS = 3;

/** Gains are looked for within so many links of a sensor that lost. */
const NEIGHBOUR_LINKS = 2;

const HOUR = 3_600_000;

/** One event's sensors are measured against the `routine` of `scored`, with placebos at these shifts. */
interface Gauge {
  scored: Scored;
  shifts: number[];
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const ifKnown = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

const byOnset = (one: Span, other: Span): number => one.onset - other.onset;

const spansOf = ({ end, sensors, onsets, ends }: AnomalyEvent): Span[] =>
  sensors.map((sensor, index) => ({ sensor, onset: onsets[index], end: ends?.[index] ?? end }));

/**
 * `move` is the first departure of half the largest size, so that a rebound does not turn a drop into a rise.
 * `weight` is the sum of the scores' sizes.
 */
function traceOf(
  { filled, score, lowRank, routine = lowRank }: Scored,
  { sensor, onset, end }: Span,
): Span & Record<"peakStep" | "peakScore" | "move" | "weight", number> {
  const trace = { sensor, onset, end, peakStep: onset, peakScore: 0, move: 0, weight: 0 };
  for (let step = end, cell = sensor * score.steps + end, largest = 0; step >= onset; step--, cell--) {
    const size = Math.abs(score.values[cell]);
    if (Number.isNaN(size)) continue;
    const move = filled.values[cell] - routine.values[cell];
    largest = Math.max(largest, Math.abs(move));
    if (Math.abs(move) >= largest / 2) trace.move = move;
    if (size >= Math.abs(trace.peakScore)) [trace.peakStep, trace.peakScore] = [step, score.values[cell]];
    trace.weight += size;
  }
  return trace;
}

/**
 * For how many steps after their own ends the sensors together still stand out, as in a rebound, and the calm step
 * after that. There is none if the record ends first, or if none comes within a day or the event's own length.
 */
function tailOf({ scored, shifts }: Gauge, spans: Span[]): { tail: number; recovered?: number } {
  const last = spans.reduce((most, { end }) => Math.max(most, end), 0);
  const first = spans.reduce((least, { onset }) => Math.min(least, onset), last);
  const longest = Math.max(last - first, scored.routinePeriod ?? 0) + CALM_STEPS;
  let [tail, calm]: [number, number[]] = [0, []];
  for (let lag = 1; lag <= longest && last + lag < scored.score.steps; lag++) {
    const cells = spans.map(({ sensor, end }) => ({ sensor, onset: end + lag, end: end + lag }));
    const { net, noise } = totalOf(scored, cells, shifts);
    if (Number.isNaN(net)) continue;
    if (Math.abs(net) > STANDS_OUT * noise) [tail, calm] = [lag, []];
    else if (calm.push(last + lag) === CALM_STEPS) break;
  }
  return { tail, recovered: calm[0] };
}

/** Whether a sensor's own total stands out, upwards or downwards as `way` says. */
function standsOut({ scored, shifts }: Gauge, span: Span, way: number): boolean {
  if (!(way * netOf(scored, [span]) > 0)) return false;
  const { net, noise } = totalOf(scored, [span], shifts);
  return way * net > STANDS_OUT * noise;
}

/** The `doubtful` sensors may be in the event by chance, so the interval widens by their totals. */
function netTotal({ scored, shifts }: Gauge, spans: Span[], doubtful: Span[] = []): NetTotal {
  const total = totalOf(scored, spans, shifts);
  const net = orZero(total.net);
  // Without a routine the baseline is L, which was fitted to the very cells that would be placebos.
  const margin = doubtful.reduce(
    (wider, span) => Math.hypot(wider, orZero(netOf(scored, [span]))),
    scored.routinePeriod ? marginOf(total) : NaN,
  );
  return { net, netLow: ifKnown(net - margin), netHigh: ifKnown(net + margin) };
}

function explain(
  event: AnomalyEvent,
  scored: Scored,
  layout: Layout,
  neighboursOf: (sensor: number) => Map<number, number>,
): ExplainedEvent {
  const gauge = { scored, shifts: shiftsFor(scored, event) };
  const throughout = (sensor: number): Span => ({ sensor, onset: event.start, end: event.end });
  const traces = event.kind === "network" ? [] : spansOf(event).map((span) => traceOf(scored, span));
  const way = Math.sign(sum(traces.map(({ move }) => move)));
  const along = traces.filter(({ move }) => way * move > 0);

  const near = new Set(way < 0 ? along.flatMap(({ sensor }) => [...neighboursOf(sensor).keys()]) : []);
  for (const sensor of event.sensors) near.delete(sensor);
  const gainers = new Set(
    [...traces.filter(({ move }) => way < 0 && move > 0), ...Array.from(near, throughout)].filter((span) =>
      standsOut(gauge, span, 1),
    ),
  );
  // The sensors that moved with the network are a biased sample of it.
  const own =
    event.kind === "network"
      ? Array.from({ length: scored.score.sensors }, (_, sensor) => throughout(sensor))
      : traces.filter((trace) => !gainers.has(trace));

  const { tail, recovered } = tailOf(gauge, own);
  const spans = own.map(({ sensor, onset, end }) => ({ sensor, onset, end: end + tail }));
  const { front, distances } = fitFront(along, layout);
  const partOf = (span: Span, role: EventPart["role"]): EventPart => {
    const { sensor, onset, end, peakStep, peakScore } = traceOf(scored, span);
    const net = orZero(netOf(scored, [span]));
    return { sensor, onset, end, peakStep, peakScore, net, links: distances?.get(sensor), role };
  };
  const gains = Array.from(gainers, (span) => partOf(span, "gained"));
  return {
    ...event,
    ...front,
    ...netTotal(
      gauge,
      spans,
      traces.filter((trace) => !gainers.has(trace) && !standsOut(gauge, trace, way)),
    ),
    recovered,
    gained: sum(gains.map(({ net }) => net)),
    parts: [...spans.map((span) => partOf(span, "affected")), ...gains].sort(byOnset),
  };
}

function explainMeasure(events: readonly AnomalyEvent[], scored: Scored, layout: Layout): ExplainedEvent[] {
  const neighboursOf = linkDistances(layout.links, NEIGHBOUR_LINKS);
  const spans = events.filter(({ kind }) => kind !== "network").flatMap(spansOf);
  const { routine, routinePeriod } = scored;
  const local =
    routine && routinePeriod ? { ...scored, routine: baselineOf(scored, routine, spans) } : scored;
  return events.map((event) =>
    explain(event, event.kind === "network" ? scored : local, layout, neighboursOf),
  );
}

export function explainEvents(
  events: readonly AnomalyEvent[],
  scored: Scored,
  { links = [], stations = [], times }: EventOptions & { times?: ArrayLike<number> } = {},
): ExplainedEvent[] {
  const layout = { links, stations, hoursPerStep: times ? usualInterval(times) / HOUR : NaN };
  const { measures } = scored;
  if (!measures) return explainMeasure(events, scored, layout);
  const places = placesIn(scored);
  const byMeasure = measures.map((_, measure) =>
    explainMeasure(
      events.map((event) => eventIn(event, measure, places)),
      measureOf(scored, measure),
      layout,
    ),
  );
  return events.map((event, rank) => {
    const all = byMeasure.map((explained) => explained[rank]);
    const leading = Math.floor(event.peakSensor / places);
    const { origin } = all[leading];
    const linksAt = new Map(all[leading].parts.map(({ sensor, links }) => [sensor, links]));
    const recoveries = all.map(({ recovered }) => recovered ?? NaN);
    return {
      ...all[leading],
      ...event,
      origin: origin === undefined ? undefined : leading * places + origin,
      recovered: ifKnown(Math.max(...recoveries)),
      parts: all
        .flatMap(({ parts }, measure) =>
          parts.map((part) => ({
            ...part,
            sensor: measure * places + part.sensor,
            links: linksAt.get(part.sensor),
          })),
        )
        .sort(byOnset),
      measure: measures[leading],
      totals: Object.fromEntries(
        all.map(({ net, netLow, netHigh }, at) => [measures[at], { net, netLow, netHigh }]),
      ),
    };
  });
}
