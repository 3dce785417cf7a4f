// How a score and its events agree with the events that someone labelled. docs/labels.md defines each figure.
import type { AnomalyEvent, EventOptions, Scored } from "../events/event";
import { groupEvents } from "../events/events";
import { mean } from "../series/averages";
import type { Series } from "../series/series";
import { precisionOfRanking } from "./detection-metrics";
import { firstFlag, type TrueEvent } from "./event-metrics";
import { medianScore, movingMean, periodSlots, sigmaScore, weekSlots } from "./slot-rules";

const DAY = 86_400_000;
const SMOOTHINGS = [1, 3, 9];

export interface LabelledEvent extends TrueEvent {
  description?: string;
}

/** Null stands for a figure that there is nothing to take from. */
export interface LabelFigures {
  /** Over the observed cells of the sensors that the labels cover. */
  averagePrecision: number | null;
  /** The share of the labelled events with a tested score above the threshold, or that a network event finds. */
  eventRecall: number | null;
  /** Steps from a labelled event's start to its first such score, on average over those found. */
  eventDelay: number | null;
  /** Reported events that meet no label. */
  falseAlarms: number;
  /** Without dates, a period counts as a day. */
  falseAlarmsPerDay: number | null;
  /** Of the reported events in their order. Each finds at most one labelled event, and each of those is found once. */
  eventAveragePrecision: number | null;
}

export interface LabelComparison extends LabelFigures {
  /** The labelled events, in their order, each with its delay in steps; null where it was missed. */
  labelled: (LabelledEvent & { delay: number | null })[];
  /** For each reported event, the places in `labelled` of those that it meets. */
  matches: number[][];
  /** The simple rule with the highest average precision on these very labels. Absent where none applies. */
  bestRule?: LabelFigures & { name: string };
}

/** The data that was labelled. */
export interface LabelledData {
  series: Series;
  labels: readonly LabelledEvent[];
  /** The rows that are scored; all by default. */
  covers?: readonly number[];
  period?: number;
  times?: ArrayLike<number>;
}

export function labelledCells({ sensors, steps }: Series, labels: readonly TrueEvent[]): Series {
  const values = new Float64Array(sensors * steps);
  for (const { start, end, sensors: rows } of labels)
    for (const row of rows) values.fill(1, row * steps + start, row * steps + end + 1);
  return { sensors, steps, values };
}

function precisionOf(score: Series, { series, covers }: LabelledData, marks: Series): number | null {
  const [anomalous, regular]: number[][] = [[], []];
  for (const row of covers ?? Array(series.sensors).keys())
    for (let cell = row * series.steps; cell < (row + 1) * series.steps; cell++)
      if (!Number.isNaN(series.values[cell]))
        (marks.values[cell] ? anomalous : regular).push(Math.abs(score.values[cell]) || 0);
  return anomalous.length > 0 ? precisionOfRanking(anomalous, regular) : null;
}

/** One to one, so that neither one vast event nor many pieces of one gain anything. */
function precisionOfEvents(matches: readonly number[][], labelCount: number): number {
  const found = new Set<number>();
  let sum = 0;
  matches.forEach((met, place) => {
    const fresh = met.find((label) => !found.has(label));
    if (fresh !== undefined) sum += found.add(fresh).size / (place + 1);
  });
  return sum / labelCount;
}

/** The days that the data covers, so that absent weekends raise no alarm and count for nothing. */
function daysOf({ series: { steps }, period, times }: LabelledData): number | undefined {
  if (!times || steps < 2) return period && steps / period;
  const gaps = Float64Array.from({ length: steps - 1 }, (_, step) => times[step + 1] - times[step]).sort();
  const interval = gaps[gaps.length >> 1];
  if (interval >= DAY) return (steps * interval) / DAY;
  // A day of data may start at any hour, and leave out the night.
  const slotsOfDay = new Set(Array.from(times, (time) => (time - times[0]) % DAY));
  return times[steps - 1] - times[0] < DAY ? (steps * interval) / DAY : steps / slotsOfDay.size;
}

type Reported = Pick<AnomalyEvent, "start" | "end" | "sensors"> & Partial<Pick<AnomalyEvent, "kind">>;

function meets(event: Reported, label: TrueEvent, rows: Set<number>): boolean {
  return event.start <= label.end && label.start <= event.end && event.sensors.some((row) => rows.has(row));
}

/** A network event is kept out of the cells' scores, so it finds a label of most sensors by itself. */
function delayOf(
  label: TrueEvent,
  tested: Series,
  events: readonly Reported[],
  threshold: number,
): number | null {
  const rows = new Set(label.sensors);
  const wide = rows.size > tested.sensors / 2 ? events.filter(({ kind }) => kind === "network") : [];
  const delays = wide
    .filter((event) => meets(event, label, rows))
    .map(({ start }) => Math.max(0, start - label.start));
  const delay = Math.min(firstFlag(tested, label, threshold) ?? Infinity, ...delays);
  return delay === Infinity ? null : delay;
}

/** `events` are those that `score` gave at `threshold`. */
export function compareScore(
  data: LabelledData,
  { score, tested = score }: Pick<Scored, "score" | "tested">,
  events: readonly Reported[],
  threshold: number,
): LabelComparison {
  const { series, labels } = data;
  const labelled = labels.map((label) => ({ ...label, delay: delayOf(label, tested, events, threshold) }));
  const delays = labelled.flatMap(({ delay }) => delay ?? []);
  const rows = labels.map(({ sensors }) => new Set(sensors));
  const places = labels.map((_, place) => place);
  const matches = events.map((event) => places.filter((place) => meets(event, labels[place], rows[place])));
  const covered = data.covers && new Set(data.covers);
  const judged = matches.filter((_, at) => events[at].sensors.some((row) => covered?.has(row) ?? true));
  const falseAlarms = judged.filter((met) => met.length === 0).length;
  const days = daysOf(data);
  return {
    averagePrecision: precisionOf(score, data, labelledCells(series, labels)),
    eventRecall: labels.length > 0 ? delays.length / labels.length : null,
    eventDelay: delays.length > 0 ? mean(delays) : null,
    falseAlarms,
    falseAlarmsPerDay: days ? falseAlarms / days : null,
    eventAveragePrecision: labels.length > 0 ? precisionOfEvents(judged, labels.length) : null,
    labelled,
    matches,
  };
}

function* simpleRules({ series, period, times }: LabelledData): Generator<[string, Series]> {
  if (period && 2 * period <= series.steps) {
    const slots = periodSlots(series.steps, Math.round(period));
    yield ["sigma rule", sigmaScore(series, slots)];
    yield ["slot median", medianScore(series, slots)];
  }
  const week = weekSlots(series.steps, period && Math.round(period), times);
  if (!week) return;
  yield ["weekday median", medianScore(series, week)];
  yield ["weekday median with a noise for each slot", medianScore(series, week, "slot")];
}

/** The labels choose the rule and its smoothing, which favours the rule. */
export function bestSimpleRule(
  data: LabelledData,
): { name: string; score: Series; averagePrecision: number } | undefined {
  const marks = labelledCells(data.series, data.labels);
  let best: ReturnType<typeof bestSimpleRule>;
  for (const [rule, raw] of simpleRules(data)) {
    for (const width of SMOOTHINGS) {
      const score = width > 1 ? movingMean(raw, width) : raw;
      const averagePrecision = precisionOf(score, data, marks);
      if (averagePrecision === null || averagePrecision <= (best?.averagePrecision ?? -1)) continue;
      best = { name: width > 1 ? `${rule}, smoothed over ${width} steps` : rule, score, averagePrecision };
    }
  }
  return best;
}

/** `compareScore`, with the best simple rule beside it at the same threshold. */
export function compareWithRule(
  data: LabelledData,
  found: Pick<Scored, "score" | "tested">,
  events: readonly Reported[],
  options: EventOptions & { threshold: number },
): LabelComparison {
  const comparison = compareScore(data, found, events, options.threshold);
  const rule = bestSimpleRule(data);
  if (!rule) return comparison;
  // Only the events' places are read, so the data can stand in for L.
  const scored = { filled: data.series, lowRank: data.series, score: rule.score };
  const alarms = groupEvents(scored, { ...options, times: data.times });
  const figures = figuresOf(compareScore(data, rule, alarms, options.threshold));
  return { ...comparison, bestRule: { name: rule.name, ...figures } };
}

export function figuresOf(comparison: LabelFigures): LabelFigures {
  const { averagePrecision, eventRecall, eventDelay, falseAlarms, falseAlarmsPerDay, eventAveragePrecision } =
    comparison;
  return { averagePrecision, eventRecall, eventDelay, falseAlarms, falseAlarmsPerDay, eventAveragePrecision };
}

/** The sensors that labels cover: "labelled", or sensors as a label names them. */
export type Coverage = string | number | readonly (string | number)[];
