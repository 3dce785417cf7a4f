// How a score and its events agree with the events that someone labelled. docs/labels.md defines each figure.
import type { AnomalyEvent, EventOptions } from "../events/event";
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
  /** Over the observed cells. */
  averagePrecision: number | null;
  /** The share of the labelled events with a score above the threshold. */
  eventRecall: number | null;
  /** Steps from a labelled event's start to its first such score, on average over those found. */
  eventDelay: number | null;
  /** Reported events that meet no label. */
  falseAlarms: number;
  /** Without dates, a period counts as a day. */
  falseAlarmsPerDay: number | null;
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
  period?: number;
  times?: ArrayLike<number>;
}

export function labelledCells({ sensors, steps }: Series, labels: readonly TrueEvent[]): Series {
  const values = new Float64Array(sensors * steps);
  for (const { start, end, sensors: rows } of labels)
    for (const row of rows) values.fill(1, row * steps + start, row * steps + end + 1);
  return { sensors, steps, values };
}

function precisionOf(score: Series, data: Series, marks: Series): number | null {
  const [anomalous, regular]: number[][] = [[], []];
  for (let cell = 0; cell < data.values.length; cell++)
    if (!Number.isNaN(data.values[cell]))
      (marks.values[cell] ? anomalous : regular).push(Math.abs(score.values[cell]) || 0);
  return anomalous.length > 0 ? precisionOfRanking(anomalous, regular) : null;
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

function meets(event: AnomalyEvent, label: TrueEvent, rows: Set<number>): boolean {
  return event.start <= label.end && label.start <= event.end && event.sensors.some((row) => rows.has(row));
}

/** `events` are those that `score` gave at `threshold`. */
export function compareScore(
  data: LabelledData,
  score: Series,
  events: readonly AnomalyEvent[],
  threshold: number,
): LabelComparison {
  const { series, labels } = data;
  const labelled = labels.map((label) => ({ ...label, delay: firstFlag(score, label, threshold) ?? null }));
  const delays = labelled.flatMap(({ delay }) => delay ?? []);
  const rows = labels.map(({ sensors }) => new Set(sensors));
  const places = labels.map((_, place) => place);
  const matches = events.map((event) => places.filter((place) => meets(event, labels[place], rows[place])));
  const falseAlarms = matches.filter((met) => met.length === 0).length;
  const days = daysOf(data);
  return {
    averagePrecision: precisionOf(score, series, labelledCells(series, labels)),
    eventRecall: labels.length > 0 ? delays.length / labels.length : null,
    eventDelay: delays.length > 0 ? mean(delays) : null,
    falseAlarms,
    falseAlarmsPerDay: days ? falseAlarms / days : null,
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
      const averagePrecision = precisionOf(score, data.series, marks);
      if (averagePrecision === null || averagePrecision <= (best?.averagePrecision ?? -1)) continue;
      best = { name: width > 1 ? `${rule}, smoothed over ${width} steps` : rule, score, averagePrecision };
    }
  }
  return best;
}

/** `compareScore`, with the best simple rule beside it at the same threshold. */
export function compareWithRule(
  data: LabelledData,
  score: Series,
  events: readonly AnomalyEvent[],
  options: EventOptions & { threshold: number },
): LabelComparison {
  const comparison = compareScore(data, score, events, options.threshold);
  const rule = bestSimpleRule(data);
  if (!rule) return comparison;
  // Only the events' places are read, so the data can stand in for L.
  const scored = { filled: data.series, lowRank: data.series, score: rule.score };
  const alarms = groupEvents(scored, { ...options, times: data.times });
  const figures = figuresOf(compareScore(data, rule.score, alarms, options.threshold));
  return { ...comparison, bestRule: { name: rule.name, ...figures } };
}

export function figuresOf(comparison: LabelFigures): LabelFigures {
  const { averagePrecision, eventRecall, eventDelay, falseAlarms, falseAlarmsPerDay } = comparison;
  return { averagePrecision, eventRecall, eventDelay, falseAlarms, falseAlarmsPerDay };
}
