// Takes one step at a time. All that it knows is in its state, so a restored engine goes on exactly as the saved one.
import { InputError } from "../errors";
import { EventBuilder } from "../events/events";
import { latestProfiles } from "../routine/holiday-profiles";
import type { Holiday } from "../routine/calendar";
import { DAY } from "../series/duration";
import type { Diagnostics } from "../routine/diagnostics";
import { type EventChange, updateAlarms } from "./alarms";
import { type Moment, noteStep, positionBefore } from "./clock";
import { nextPosition, positionAt, statusAt, timeAt } from "../series/grid";
import { checkLevels, checkRuns, type Notice } from "./health";
import { settledLevels } from "./levels";
import { dayAt, isEmpty, slide } from "./past";
import { type Plan, planFor } from "./plan";
import { Scorer } from "./scorer";
import { indexAt, isDated, type Past, type State } from "./state";
import { rangeOf } from "../series/resolution";

export interface StepResult {
  /** Counted from the history's first. */
  step: number;
  /** Milliseconds since 1970 on the data's own clock, where the history had times. */
  time?: number;
  /** By sensor: the value if nothing were amiss. */
  expected: Float64Array;
  /** By sensor, in standard deviations: negative below what was expected, and 0 in a gap. */
  scores: Float64Array;
  /** Those that opened, grew or closed, at this step or at skipped ones before it. */
  events: EventChange[];
  /** The sensors whose lasting level has just become their routine. */
  newRoutine: number[];
  /** Sensors that are silent, frozen or drifting. These are no alarms. */
  notices: Notice[];
}

/** Of a longer outage, only this many days are stepped through, and what is left of a week at its end. */
const LONGEST_GAP = 7;

const UNSCORED = { expected: new Float64Array(), scores: new Float64Array() };

export class Engine {
  /** These follow from the state's `past`, and are made when they are first needed. */
  private made: { plan?: Plan; scorer?: Scorer; builder?: EventBuilder } = {};

  constructor(readonly state: State) {}

  /** `diagnostics` is told how it was made, if that is now. */
  plan(diagnostics?: Diagnostics): Plan {
    return (this.made.plan ??= planFor(this.state, this.state.past, diagnostics));
  }

  scorer(): Scorer {
    const { past, settings } = this.state;
    if (this.made.scorer) return this.made.scorer;
    const scorer = new Scorer(this.plan(), past, settings.period);
    for (let step = past.fitted; step < past.known; step++) scorer.take(step);
    return (this.made.scorer = scorer);
  }

  /** Plans anew from all that has come. Call it after a change to the state. */
  replan(next?: [position: number, index: number]): void {
    const before = this.state.past;
    this.made = {};
    this.state.past = slide(this.state, before, next);
    this.learnHolidays(before);
  }

  /** Keeps the profiles of the holidays that are in `longer`, and no more in the window. */
  learnHolidays(longer: Past): void {
    const { state } = this;
    const { clock, holidays, past, holidayProfiles = [] } = state;
    if (!clock) return;
    const [first, end] = [longer, past].map(({ positions }) => timeAt(clock, positions[0]) / DAY);
    const isNew = ({ date }: Holiday): boolean =>
      first < end && first - 1 < date && date <= end && !holidayProfiles.some((known) => known.date === date);
    if (!holidays.some(isNew)) return;
    state.holidayProfiles = latestProfiles([
      ...holidayProfiles,
      ...planFor(state, longer).holidayProfiles.filter(isNew),
    ]);
  }

  /** Takes each level that has lasted for its sensor's routine, and returns those sensors. */
  adoptLevels(): number[] {
    const settled = this.state.settings.robust ? settledLevels(this.state, this.plan()) : new Map();
    if (settled.size > 0) this.replan();
    for (const rewrite of settled.values()) rewrite(this.state.past);
    return [...settled.keys()];
  }

  /** The position of a time, if a step can be there. */
  positionOf(time: number): number | undefined {
    const { clock } = this.state;
    if (!clock) throw new InputError("the history has no times, so a step cannot have one; leave it out");
    const position = positionAt(clock, time);
    // Where slots are counted in steps, one on a closed day would shift all the later ones.
    return position === undefined || (!isDated(this.state) && statusAt(clock, position) === "closed")
      ? undefined
      : position;
  }

  /** False for a past position from before the history, or on a day that was passed over whole. */
  mayHaveSeen(position: number): boolean {
    const { state } = this;
    const { clock, past, settings } = state;
    if (!clock) return position >= 0;
    const day = Math.floor(indexAt(state, 0, position) / settings.period);
    const hasValue = (at: number): boolean => dayAt(state, at) === day && !isEmpty(past.data, at);
    const isPassed = isDated(state) && day > dayAt(state, 0) && !past.indices.some((_, at) => hasValue(at));
    return timeAt(clock, position) >= clock.origin && !isPassed;
  }

  /** Takes the values of a later position, by default the next. The steps between are gaps. */
  push(values: Float64Array, moment?: Moment): StepResult {
    const { state } = this;
    const { clock, settings } = state;
    const { position, lead }: Moment = moment ?? { position: nextPosition(clock, state.position) };
    if (clock) noteStep(clock, state.position, position);
    let lacking = 0;
    for (let next = state.position; (next = nextPosition(clock, next)) < position;) lacking++;
    const skipped: StepResult[] = [];
    for (; lacking > 0; lacking--) {
      const next = nextPosition(clock, state.position);
      // Where days are not dated, only whole weeks can be passed over.
      const week = isDated(state) ? 1 : settings.period * this.plan().routinePlan.week.length;
      const isPassed = skipped.length >= LONGEST_GAP * settings.period && lacking % week === 0;
      for (; isPassed && lacking > 0; lacking--)
        [state.step, state.position] = [state.step + 1, nextPosition(clock, state.position)];
      if (isPassed) break;
      const result = this.take(new Float64Array(values.length).fill(NaN), next);
      skipped.push({ ...result, ...UNSCORED });
    }
    if (clock && lead !== undefined) clock.lead = lead;
    const result = this.take(values, position);
    if (skipped.length === 0) return result;
    const all = [...skipped, result];
    return {
      ...result,
      events: all.flatMap(({ events }) => events),
      newRoutine: all.flatMap(({ newRoutine }) => newRoutine),
      notices: all.flatMap(({ notices }) => notices),
    };
  }

  private take(values: Float64Array, position: number): StepResult {
    const { state } = this;
    const { clock, health, settings } = state;
    const index = indexAt(state, state.step + 1, position);
    const isNewDay = Math.floor(index / settings.period) > dayAt(state, state.past.known - 1);
    const newRoutine = isNewDay ? this.adoptLevels() : [];
    const notices = health
      ? [...(isNewDay ? checkLevels(health, state, newRoutine) : []), ...checkRuns(health, values)]
      : [];
    const { positions, indices, known } = state.past;
    if (positions[known] !== position || indices[known] !== index) this.replan([position, index]);
    const scorer = health && this.scorer();

    const { past } = state;
    const { sensors, steps } = past.data;
    const now = past.known++;
    [state.step, state.position] = [state.step + 1, position];
    for (let sensor = 0; sensor < sensors; sensor++) past.data.values[sensor * steps + now] = values[sensor];
    const { expected, scores } = scorer?.take(now, values) ?? UNSCORED;
    const events = scorer ? this.eventsAt(now, scores, newRoutine) : [];
    if (past.known >= past.due) this.replan();
    const time = clock && timeAt(clock, position);
    return { step: state.step, time, expected, scores, events, newRoutine, notices };
  }

  /** A builder of this plan's events. */
  builderAt(threshold: number): EventBuilder {
    const { links, times } = this.plan();
    return new EventBuilder(this.scorer().scored, { threshold, links, times });
  }

  private eventsAt(now: number, scores: Float64Array, adopted: number[]): EventChange[] {
    const { alarms, step } = this.state;
    const isHigh = (score = 0): boolean => Math.abs(score) >= alarms.threshold;
    const isCalm = !rangeOf(scores).some(isHigh) && !isHigh(this.scorer().scored.networkScore?.[now]);
    if (isCalm && alarms.open.length === 0) return [];
    const builder = (this.made.builder ??= this.builderAt(alarms.threshold)).takeUpTo(now + 1);
    return updateAlarms(alarms, builder, now, step, adopted).map((change) => this.dated(change));
  }

  /** Adds the times of a change's steps, counting back from the last step. */
  dated(change: EventChange): EventChange {
    const { clock, step: last, position } = this.state;
    if (!clock) return change;
    const [step, start, raised, end] = [change.step, change.start, change.raised, change.end].map((each) =>
      timeAt(clock, positionBefore(clock, position, last - each)),
    );
    return { ...change, times: { step, start, raised, end } };
  }
}
