// One event's story: where it began, how fast it spread, what it cost and when it was over. docs/method.md has the method.
import { orZero } from "../series/quantile";
import type { AnomalyEvent, EventPart, ExplainedEvent, Group, NetTotal } from "./event";
import { fitFront, type Layout } from "./front";
import { type Readings, marginOf, netOf, shiftsFor, type Span, totalOf } from "./control-days";
import { sum } from "../series/averages";

export interface Setting extends Layout {
  readings: Readings;
  /** By cell: 1 where an event is. An event adds the cells of its tail. */
  isTaken: Uint8Array;
  /** False where the baseline is L, which was fitted to the very cells that would be controls. */
  hasControls: boolean;
  neighboursOf(sensor: number): Map<number, number>;
}

/** One event's sensors are measured against control days at these shifts. */
type Comparison = Setting & { shifts: number[] };

export const ifKnown = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

export const byOnset = (one: Span, other: Span): number => one.onset - other.onset;

export const spansOf = ({ sensors, onsets, ends }: Group): Span[] =>
  sensors.map((sensor, index) => ({ sensor, onset: onsets[index], end: ends[index] }));

/** With its total, its peak, and as `weight` the sum of its scores' sizes. */
function traceOf(readings: Readings, span: Span): Omit<EventPart, "role"> & { weight: number } {
  const { sensor, onset, end } = span;
  const { values, steps } = readings.score;
  let [peakStep, peakScore, weight] = [onset, 0, 0];
  for (let step = onset; step <= end; step++) {
    const score = orZero(values[sensor * steps + step]);
    if (Math.abs(score) > Math.abs(peakScore)) [peakStep, peakScore] = [step, score];
    weight += Math.abs(score);
  }
  return { sensor, onset, end, peakStep, peakScore, net: orZero(netOf(readings, [span])), weight };
}

/**
 * For how many steps after their own ends the sensors together still stand out, as in a rebound, and whether a calm step
 * follows. None does if the record ends first, or another event begins, or within a day or the event's own length.
 */
function tailOf(
  { readings, shifts, isTaken, parameters }: Comparison,
  spans: Span[],
): { tail: number; isOver: boolean } {
  const { steps } = readings.score;
  const last = spans.reduce((most, { end }) => Math.max(most, end), 0);
  const first = spans.reduce((least, { onset }) => Math.min(least, onset), last);
  const mostCalm = parameters["events.calm"];
  const longest = Math.max(last - first, readings.day) + mostCalm + 1;
  let [tail, calm] = [0, 0];
  for (let lag = 1; lag <= longest && last + lag < steps && calm <= mostCalm; lag++) {
    if (spans.some(({ sensor, end }) => isTaken[sensor * steps + end + lag])) break;
    const cells = spans.map(({ sensor, end }) => ({ sensor, onset: end + lag, end: end + lag }));
    const { net, noise } = totalOf(readings, cells, shifts);
    if (Number.isNaN(net)) continue;
    if (Math.abs(net) > parameters["events.standsOut"] * noise) [tail, calm] = [lag, 0];
    else calm++;
  }
  return { tail, isOver: calm > 0 };
}

/** Whether a sensor's own total stands out, upwards or downwards as `way` says. */
function standsOut({ readings, shifts, parameters }: Comparison, span: Span, way: number): boolean {
  const { net, noise } = totalOf(readings, [span], shifts);
  return way * net > parameters["events.standsOut"] * noise;
}

/** The `doubtful` totals may be in the event by chance, so the interval widens by them. */
function netTotal(
  { readings, shifts, hasControls }: Comparison,
  spans: Span[],
  doubtful: number[],
): NetTotal {
  const total = totalOf(readings, spans, shifts);
  const net = orZero(total.net);
  const margin = doubtful.reduce((wider, own) => Math.hypot(wider, own), hasControls ? marginOf(total) : NaN);
  return { net, netLow: ifKnown(net - margin), netHigh: ifKnown(net + margin) };
}

/** Each departure counts by itself, or with `byStep` each step's sum, so that a whole network's noise does not swell both sides. */
function sidesOf(
  { filled, baseline, score }: Readings,
  spans: Span[],
  byStep: boolean,
): Pick<AnomalyEvent, "deficit" | "surplus"> {
  let deficit = 0;
  let surplus = 0;
  const first = spans.reduce((least, { onset }) => Math.min(least, onset), score.steps);
  const last = spans.reduce((most, { end }) => Math.max(most, end), first);
  const totals = new Float64Array(byStep ? last + 1 - first : 0);
  for (const { sensor, onset, end } of spans) {
    for (let step = onset, cell = sensor * score.steps + onset; step <= end; step++, cell++) {
      const excess = Number.isNaN(score.values[cell]) ? 0 : filled[sensor][step] - baseline[sensor][step];
      if (byStep) totals[step - first] += excess;
      else if (excess < 0) deficit -= excess;
      else surplus += excess;
    }
  }
  for (const total of totals)
    if (total < 0) deficit -= total;
    else surplus += total;
  return { deficit, surplus };
}

/** Where the strongest sensor lost: those whose rise stands out, near one whose loss does. */
function gainersOf<Trace extends Span & { net: number }>(
  comparison: Comparison,
  traces: Trace[],
): Set<Trace> {
  if (!(traces[0].net < 0) || comparison.links.length === 0 || traces.every(({ net }) => net < 0))
    return new Set();
  const losers = traces.filter((trace) => trace.net < 0 && standsOut(comparison, trace, -1));
  const isNear = ({ sensor, onset, end }: Trace): boolean =>
    losers.some(
      (loser) =>
        comparison.neighboursOf(sensor).has(loser.sensor) && loser.onset <= end && onset <= loser.end + 1,
    );
  return new Set(traces.filter((trace) => trace.net > 0 && isNear(trace) && standsOut(comparison, trace, 1)));
}

export function explain(group: Group, setting: Setting): ExplainedEvent {
  const { readings, isTaken } = setting;
  const { start, sensors, onsets, peakSensor, peakStep, peakScore, strength } = group;
  const comparison = { ...setting, shifts: shiftsFor(readings, group) };
  const isWide = group.kind === "network";
  const traces = spansOf(group).map((span) => traceOf(readings, span));
  const gainers = isWide ? new Set() : gainersOf(comparison, traces);
  const own = traces.filter((trace) => !gainers.has(trace));
  const { tail, isOver } = tailOf(comparison, own);
  const parts = traces.map((trace) => {
    const end = trace.end + (gainers.has(trace) ? 0 : tail);
    isTaken.fill(
      1,
      trace.sensor * readings.score.steps + trace.end,
      trace.sensor * readings.score.steps + end + 1,
    );
    return {
      ...traceOf(readings, { ...trace, end }),
      role: gainers.has(trace) ? "gained" : "affected",
    } as const;
  });
  const affected = parts.filter(({ role }) => role === "affected");
  const way = Math.sign(sum(affected.map(({ net }) => net)));
  const along = affected.filter(({ net }) => way * net > 0);
  const { front, distances } = isWide ? {} : fitFront(along, setting);
  const doubtful = isWide ? [] : own.filter((trace) => !standsOut(comparison, trace, way));
  const end = parts.reduce((last, part) => Math.max(last, part.end), 0);
  return {
    start,
    end,
    sensors,
    onsets,
    peakSensor,
    peakStep,
    peakScore,
    ...sidesOf(readings, affected, isWide),
    strength,
    kind: front ? "spreading" : group.kind,
    ends: parts.map((part) => part.end),
    ...front,
    ...netTotal(
      comparison,
      affected,
      doubtful.map(({ net }) => net),
    ),
    recovered: isOver && end + 1 < readings.score.steps ? end + 1 : undefined,
    gained: sum(parts.filter(({ role }) => role === "gained").map(({ net }) => net)),
    parts: parts
      .map(({ sensor, onset, end, peakStep, peakScore, net, role }) => {
        return { sensor, onset, end, peakStep, peakScore, net, links: distances?.get(sensor), role };
      })
      .sort(byOnset),
  };
}
