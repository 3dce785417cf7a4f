// Takes one step at a time. All that it knows is in its state, so a restored engine goes on exactly as the saved one.
import { InputError } from "../errors";
import type { Link } from "../series/network";
import { orZero } from "../series/quantile";
import { AlarmKeeper, type Alarms, type EventChange } from "./alarms";
import {
  type Clock,
  type Moment,
  dateAt,
  nextPosition,
  noteStep,
  positionAt,
  positionBefore,
  statusAt,
  timeAt,
  wallShift,
} from "./clock";
import { refineComponents } from "./components";
import { checkLevels, checkRuns, type Health, type Notice } from "./health";
import { adoptLevel, countDaysOff, SETTLING_DAYS, trustHabits } from "./routine/change";
import { learnWeek, sourcesOf } from "./routine/kinds";
import {
  type Day,
  type DayLabel,
  dropFloors,
  emptyDay,
  EXCUSED,
  fromHeld,
  type Memory,
  toHeld,
} from "./routine/memory";
import { noteSquare, planNoise } from "./routine/noise";
import { makeOffers } from "./routine/offers";
import { judgeCorrections, planUsual, solveBlend } from "./routine/usual";
import { calmSteps, type Scorer, scoreStep } from "./scores";
import { followSpells, isAnomaly, type Spells, type Unusual } from "./spells";

export interface State {
  sensorNames?: readonly string[];
  links: readonly Link[];
  /** As days since 1970. */
  holidays: number[];
  clock?: Clock;
  /** The last step taken, counted from the history's first, and its position on the clock. */
  step: number;
  position: number;
  memory: Memory;
  scorer: Scorer;
  spells: Spells;
  alarms: Alarms;
  /** By sensor: the days in a row that it has been above its routine, or minus those below. */
  daysOff: Int32Array;
  /** The step after which forecasts were last fitted, and its day's number and slot. */
  fitted: { step: number; number: number; slot: number };
  /** Absent while the history is learnt. */
  health?: Health;
}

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

/** Where a step lies in the routine. */
export interface Place extends DayLabel {
  slot: number;
}

/** Days that the components remember. */
const COMPONENT_DAYS = 20;

/** Of a longer outage, only this many days are stepped through: by then nothing is left to fade. */
const LONGEST_GAP = 7;

/** Forecasts are fitted anew when this share of the remembered days is new. */
export const REFIT_SHARE = 1 / 8;

export function placeAt(
  { memory, clock, holidays }: Pick<State, "memory" | "clock" | "holidays">,
  step: number,
  position: number,
): Place {
  const index = memory.isDated ? position + wallShift(clock!, position) : step;
  const number = Math.floor(index / memory.period);
  return {
    number,
    slot: index - number * memory.period,
    isHoliday: memory.isDated && clock !== undefined && holidays.includes(number),
  };
}

/** Whether a step is a holiday that is only part of a period, as in daily data. */
export function isExcused({ memory, clock, holidays }: State, position: number): boolean {
  return !memory.isDated && clock !== undefined && holidays.includes(dateAt(clock, position));
}

export class Engine {
  readonly keeper: AlarmKeeper;
  /** Hears of each step's spells while the history is learnt. */
  onSpells?: (step: number, unusual: Unusual[]) => void;

  constructor(readonly state: State) {
    this.keeper = new AlarmKeeper(state.memory.sensors, state.links);
  }

  /** The position of a time, if a step can be there. */
  positionOf(time: number): number | undefined {
    const { clock, memory } = this.state;
    if (!clock) throw new InputError("the history has no times, so a step cannot have one; leave it out");
    const position = positionAt(clock, time);
    // Where slots are counted in steps, one on a closed day would shift all the later ones.
    return position === undefined || (!memory.isDated && statusAt(clock, position) === "closed")
      ? undefined
      : position;
  }

  /** False for a past position from before the history, or on a day that was passed over whole. */
  mayHaveSeen(position: number): boolean {
    const { clock, memory } = this.state;
    if (!clock) return position >= 0;
    const { number } = placeAt(this.state, 0, position);
    const isPassed =
      memory.isDated && number > memory.days[0].number && !memory.days.some((day) => day.number === number);
    return timeAt(clock, position) >= clock.origin && !isPassed;
  }

  /** Takes the values of a later position, by default the next. The steps between are gaps. */
  push(values: ArrayLike<number>, moment?: Moment): StepResult {
    const { state } = this;
    const { position, lead }: Moment = moment ?? { position: nextPosition(state.clock, state.position) };
    const { sensors, period } = state.memory;
    if (state.clock) noteStep(state.clock, state.position, position);
    const skipped: StepResult[] = [];
    for (let next; (next = nextPosition(state.clock, state.position)) < position;) {
      if (skipped.length < LONGEST_GAP * period) {
        const result = this.take(new Float64Array(sensors).fill(NaN), next);
        skipped.push({ ...result, expected: new Float64Array(), scores: new Float64Array() });
      } else [state.step, state.position] = [state.step + 1, next];
    }
    const { clock } = state;
    const shift = clock && wallShift(clock, state.position);
    if (clock && lead !== undefined) clock.lead = lead;
    const result = this.take(values, position);
    // An hour that comes twice is remembered as it was the second time.
    if (clock && shift !== wallShift(clock, position)) this.fitAnew();
    if (skipped.length === 0) return result;
    const all = [...skipped, result];
    return {
      ...result,
      events: all.flatMap(({ events }) => events),
      newRoutine: all.flatMap(({ newRoutine }) => newRoutine),
      notices: all.flatMap(({ notices }) => notices),
    };
  }

  /** Has forecasts fitted anew, on the steps up to the last. */
  fitAnew(): void {
    const { state } = this;
    const { slot } = placeAt(state, state.step, state.position);
    state.fitted = { step: state.step, number: state.memory.days.at(-1)!.number, slot };
  }

  private take(values: ArrayLike<number>, position: number): StepResult {
    const { state } = this;
    const { memory, spells, clock, health } = state;
    const { sensors, period } = memory;
    const { slot, ...label } = placeAt(state, state.step + 1, position);
    const isNewDay = label.number > memory.days.at(-1)!.number;
    const newRoutine = isNewDay ? this.turnDay(label) : [];
    const notices = health
      ? [...(isNewDay ? checkLevels(health, memory, newRoutine) : []), ...checkRuns(health, values)]
      : [];
    [state.step, state.position] = [state.step + 1, position];
    const today = memory.days.at(-1)!;
    for (let sensor = 0; sensor < sensors; sensor++)
      today.values[sensor * period + slot] = toHeld(memory, sensor, values[sensor]);
    const { expected, scores, unusual } = this.score(today, slot);
    for (let sensor = 0; sensor < sensors; sensor++) {
      noteSquare(memory, today, sensor * period + slot);
      expected[sensor] = fromHeld(memory, sensor, expected[sensor]);
      scores[sensor] = orZero(scores[sensor]);
    }
    for (const { sensor, score, since } of memory.robust ? unusual : []) {
      if (score === 0 || !isAnomaly(spells, sensor)) continue;
      // The steps that led up to an anomaly were part of it.
      const from = Math.max(0, slot - (state.step - since));
      today.doubt.fill(Math.sign(score), sensor * period + from, sensor * period + slot + 1);
    }
    if (isExcused(this.state, position))
      for (let cell = slot; cell < today.doubt.length; cell += period) today.doubt[cell] = EXCUSED;
    const events = this.keeper
      .update(state.alarms, state.step, unusual, newRoutine)
      .map((change) => this.dated(change));
    return {
      step: state.step,
      time: clock && timeAt(clock, position),
      expected,
      scores,
      events,
      newRoutine,
      notices,
    };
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

  /** Scores the state's last step, whose values `day` holds. */
  score(day: Day, slot: number): { expected: Float64Array; scores: Float64Array; unusual: Unusual[] } {
    const { memory, scorer, spells, step, position } = this.state;
    const scored = scoreStep(scorer, memory, day, slot, (sensor) => isAnomaly(spells, sensor));
    const unusual = isExcused(this.state, position)
      ? []
      : followSpells(spells, memory, day, slot, step, scored);
    this.onSpells?.(step, unusual);
    return { ...scored, unusual };
  }

  /** Learns from the day that is over, and returns the sensors whose level it has adopted. */
  private closeDay(today: Day): number[] {
    const { memory, scorer, spells, daysOff } = this.state;
    const sources = sourcesOf(memory, today);
    judgeCorrections(memory, sources, memory.offers, today);
    solveBlend(memory);
    const kept = Math.min(scorer.components.steps, COMPONENT_DAYS * memory.period);
    refineComponents(scorer.components, calmSteps(memory, [today]), kept);
    countDaysOff(memory, today, daysOff);
    trustHabits(sources, today, daysOff);
    const adopted = [...daysOff.keys()].filter((sensor) => Math.abs(daysOff[sensor]) >= SETTLING_DAYS);
    for (const sensor of adopted) {
      adoptLevel(memory, sensor, Math.abs(daysOff[sensor]));
      daysOff[sensor] = spells.peaks[sensor] = scorer.levels[sensor] = 0;
    }
    if (memory.hasWeek && today.number - memory.week.found >= memory.days.length / 4) learnWeek(memory);
    return adopted;
  }

  private turnDay(label: DayLabel): number[] {
    const { state } = this;
    const { memory } = state;
    const { days, period } = memory;
    // An outage must not push out the days that hold something.
    const isEmpty = days.length > 1 && days.at(-1)!.values.every(Number.isNaN);
    const adopted = isEmpty ? [] : this.closeDay(days.at(-1)!);
    const hasFloorGone = dropFloors(memory, days.at(-1)!);
    const spare = isEmpty ? days.pop() : days.length >= memory.mostDays ? days.shift() : undefined;
    const isStale =
      state.step - state.fitted.step >= period * Math.max(1, Math.floor(REFIT_SHARE * days.length));
    // Whatever changes how the past is read calls for a new fit.
    if (isStale || isEmpty || hasFloorGone || adopted.length > 0)
      state.fitted = { step: state.step, number: days.at(-1)!.number, slot: period - 1 };
    const [today, sources] = [emptyDay(memory, label, spare), sourcesOf(memory, label)];
    planUsual(memory, makeOffers(memory, sources, memory.offers), today);
    planNoise(memory, sources, label, today);
    days.push(today);
    return adopted;
  }
}
