// From a history to an engine. Its first days are learnt together, each held against the others; the rest are stepped through.
import { refuse, requireWhole } from "../checks";
import { InputError } from "../errors";
import { DAY, holidayDates } from "../routine/calendar";
import type { CauseOptions } from "../routine/causes";
import { type Holidays, listHolidays } from "../routine/holiday-names";
import { voiceInto } from "../routine/voice";
import { type Clocks, clocksOf, describeClock } from "../routine/wall-clock";
import { type CountsChoice, takesAsCounts } from "../series/counts";
import { resolutionOf, sharedResolution, sizeOf } from "../series/resolution";
import { checkLinks, type Link } from "../series/network";
import { detectPeriod } from "../series/period";
import { observedValues, quantileInPlace } from "../series/quantile";
import type { NamesAndTimes } from "../series/recording";
import { sensorRow, type Series } from "../series/series";
import { startAlarms } from "./alarms";
import { type Clock, learnClock, noteStep, positionAt, stepsInDay } from "./clock";
import { refineComponents } from "./components";
import { Engine, isExcused, placeAt, type State } from "./engine";
import { startHealth } from "./health";
import { faintPeriod } from "./routine/faint-period";
import { countDaysOff, trustHabits } from "./routine/change";
import { learnWeek, type Source, sourcesOf } from "./routine/kinds";
import { type Day, daysToKeep, emptyDay, EXCUSED, type Memory, toHeld } from "./routine/memory";
import { noteSquare, planNoise } from "./routine/noise";
import { makeOffers } from "./routine/offers";
import { screenDays } from "./routine/screen";
import { emptyBlend, judgeCorrections, planUsual, solveBlend } from "./routine/usual";
import { calmSteps, startScorer } from "./scores";
import { startSpells } from "./spells";
import { calibrate, logSpells, type SpellLog } from "./threshold";

export interface LearnOptions extends Omit<CauseOptions, "covariates"> {
  /** Steps in a day, or a like cycle. By default it is found as `decompose` finds it. */
  period?: number;
  /** Whether the values are counts. By default they are taken so, in any unit, if their noise grows with their level. */
  counts?: CountsChoice;
  links?: readonly Link[];
  /** False treats anomalies as ordinary data, to show what setting them apart is worth. */
  robust?: boolean;
}

export const LEARN_OPTIONS = ["period", "counts", "links", "holidays", "robust", "timeZone"];

export interface History extends NamesAndTimes {
  readonly series: Series;
  /** The clock's `zone`, and its `lead` by step. */
  readonly summerTime?: { zone: number; leads: number[] };
}

export interface Learnt {
  engine: Engine;
  log: SpellLog;
  notes: string[];
  warnings: string[];
}

export const LEAST_STEPS = 8;

/** Steps that stand for a day where there is no period. */
const BLOCK = 24;

/** As a share of a sensor's range. */
const FINEST_COUNT = 1e-5;

/** For a history that is derived from another: the size of one count in that. */
export interface KnownUnits {
  units?: Float64Array;
}

/** The days that are learnt together. */
const FIRST_DAYS = 21;

function checkOptions({ series }: History, { period, counts, links, robust }: LearnOptions): void {
  if (series.steps < LEAST_STEPS)
    throw new InputError(
      `the history has ${series.steps} of the ${LEAST_STEPS} steps that it needs at least; give a longer one`,
    );
  if (series.values.every(Number.isNaN))
    throw new InputError("the history holds only gaps; give one with values");
  if (period !== undefined) requireWhole("period", period, 2, series.steps);
  if (counts !== undefined && !["auto", "yes", "no"].includes(counts))
    refuse("counts", counts, "auto, yes or no");
  if (robust !== undefined && typeof robust !== "boolean") refuse("robust", robust, "true or false");
  if (links !== undefined) checkLinks(links, series.sensors);
}

/** A place's holidays are listed for this long after the history's start. */
const HOLIDAY_SPAN = 30 * 366 * DAY;

/** As days since 1970. */
export function checkHolidays(holidays: Holidays | undefined, clock?: Clock): number[] {
  const dates = [
    ...holidayDates(listHolidays(holidays, clock && [clock.origin - DAY, clock.origin + HOLIDAY_SPAN]) ?? []),
  ];
  if (dates.length === 0 || clock) return dates;
  throw new InputError("`holidays` are dates, and the data has no times; give it `start` and `interval`");
}

/** Undefined for times that keep the wall clock themselves. */
function localOf(clock: Clock, times: Float64Array, { utc, wall }: Clocks, timeZone: string): Clock["local"] {
  const offset = times[0] - utc![0];
  if (times.some((time, step) => time - utc![step] !== offset)) return undefined;
  // A day that leaves out its nights keeps its own start, and moves only with summer time.
  return { timeZone, offset, base: stepsInDay(clock) * clock.interval < DAY ? wall![0] - times[0] : 0 };
}

/** By step. Times that follow no timetable are refused, since nothing would say when the next step is due. */
function positionsOf(clock: Clock, times: Float64Array): number[] {
  const positions = Array.from(times, (time) => positionAt(clock, time) ?? NaN);
  positions.forEach((position, step) => {
    if (!(position > (positions[step - 1] ?? -Infinity)))
      throw new InputError(
        `the time of step ${step} is not a whole number of steps after the one before; give even times, or none`,
      );
    noteStep(clock, positions[step - 1] ?? position, position);
  });
  return positions;
}

/** By sensor: the size of one count. */
function countUnits(series: Series): number[] {
  const shared = sharedResolution(series);
  return Array.from({ length: series.sensors }, (_, sensor) => {
    const row = sensorRow(series, sensor);
    // Continuous readings have no step, and a quiet sensor may not have shown its own.
    return Math.max(resolutionOf(row), FINEST_COUNT * sizeOf(row)) || shared;
  });
}

function startMemory(
  series: Series,
  period: number | undefined,
  clock: Clock | undefined,
  options: LearnOptions & KnownUnits,
): Memory {
  const { sensors } = series;
  const counts = takesAsCounts(series, options.counts);
  const isDated = period !== undefined && clock?.slots?.length === period;
  const [centres, units, zeros] = [0, 1, 0].map((value) => new Float64Array(sensors).fill(value));
  if (counts && options.counts !== "yes") units.set(countUnits(series));
  if (counts && options.units) units.set(options.units);
  for (let sensor = 0; sensor < sensors && !counts; sensor++) {
    const values = observedValues(sensorRow(series, sensor));
    const [least, low, centre, high] = [0, 0.02, 0.5, 0.98].map(
      (share) => quantileInPlace(values, share) || 0,
    );
    centres[sensor] = centre;
    units[sensor] = high - low || Math.abs(centre) || 1;
    zeros[sensor] = least < 0 ? -Infinity : Math.fround(-centre / units[sensor]);
    if (values.length === 0) units[sensor] = NaN;
  }
  // A sensor that is still to start is taken to be signed if any other is.
  const isSigned = zeros.includes(-Infinity);
  return {
    ...{ sensors, counts, centres, units },
    zeros: zeros.map((zero, sensor) => (isSigned && Number.isNaN(units[sensor]) ? -Infinity : zero)),
    period: period ?? BLOCK,
    isPeriodic: period !== undefined,
    isDated,
    hasWeek: isDated || (period !== undefined && clock === undefined),
    robust: options.robust ?? true,
    days: [],
    mostDays: daysToKeep(sensors, period ?? BLOCK),
    week: { kindAt: [0], origin: 0, found: 0 },
    ...emptyBlend(sensors, period ?? BLOCK),
  };
}

/** Gives each remembered day the routine and the noise that the others suggest. */
function planFirstDays(memory: Memory): void {
  const { days, sensors, period } = memory;
  const itself = (day: Day): Source[] => [{ day, age: 1, isSameKind: true, isSamePlace: false }];
  const sources = days.map((day) => sourcesOf(memory, day));
  // The last day's are made last, and so stay in memory as today's.
  const offersOf = (index: number): Float32Array => makeOffers(memory, sources[index], memory.offers);
  const flat = { ...memory, isPeriodic: false };
  const noteSquares = (): void =>
    days.forEach((day) => {
      for (let cell = 0; cell < day.squares.length; cell++) {
        noteSquare(memory, day, cell);
        // Until there is a noise to cap them by, anomalies stay out.
        if (day.doubt[cell] !== 0 && Number.isNaN(day.noise[cell])) day.squares[cell] = NaN;
      }
    });
  // A sensor that only one day has seen is held against its own mean.
  const orOwn = (day: Day, field: "usual" | "noise", plan: (spare: Day) => void): void => {
    if (!day[field].some(Number.isNaN)) return;
    const spare = { ...day, [field]: new Float32Array(sensors * period) };
    plan(spare);
    day[field] = day[field].map((value, cell) => (Number.isNaN(value) ? spare[field][cell] : value));
  };
  const plan = (): void => {
    days.forEach((day, index) => {
      planUsual(memory, offersOf(index), day);
      orOwn(day, "usual", (spare) => planUsual(flat, makeOffers(flat, itself(day)), spare));
    });
    noteSquares();
    days.forEach((day, index) => {
      planNoise(memory, sources[index], day, day);
      orOwn(day, "noise", (spare) => planNoise(flat, itself(day), day, spare));
    });
  };
  plan();
  const noneOff = new Int32Array(sensors);
  days.forEach((day, index) => trustHabits(sources[index], day, noneOff));
  days.forEach((day, index) => judgeCorrections(memory, sources[index], offersOf(index), day));
  solveBlend(memory);
  plan();
  noteSquares();
}

export function learn(history: History, options: LearnOptions & KnownUnits): Learnt {
  checkOptions(history, options);
  const { series, sensorNames, summerTime } = history;
  const times = history.times && Float64Array.from(history.times);
  const { sensors, steps } = series;
  const period =
    options.period ??
    detectPeriod(series, history.period) ??
    (history.period! >= 2 ? history.period : faintPeriod(series));
  const clock = times && learnClock(times, summerTime?.zone);
  const clocks = clocksOf(history, options.timeZone);
  if (options.timeZone !== undefined) clock!.local = localOf(clock!, times!, clocks, options.timeZone);
  const positions = clock ? positionsOf(clock, times!) : Array.from({ length: steps }, (_, step) => step);
  const memory = startMemory(series, period, clock, options);
  const state: State = {
    ...{ sensorNames, clock, memory, step: 0, position: 0 },
    links: (options.links ?? []).map(({ from, to }) => ({ from, to })),
    holidays: checkHolidays(options.holidays, clock),
    scorer: startScorer(sensors),
    spells: startSpells(sensors),
    alarms: startAlarms(Infinity),
    daysOff: new Int32Array(sensors),
    fitted: { step: 0, number: 0, slot: 0 },
  };
  const engine = new Engine(state);
  const column = (step: number): Float64Array =>
    new Float64Array(sensors).map((_, sensor) => series.values[sensor * steps + step]);

  const leadAt = (step: number): number => summerTime?.leads[step] ?? 0;

  // What is older than this would be forgotten by the history's end.
  const skipped = Math.max(0, steps - (memory.mostDays + FIRST_DAYS) * memory.period);
  const firsts: { step: number; day: Day; slot: number }[] = [];
  for (let step = skipped; step < steps; step++) {
    const { slot, ...label } = placeAt(
      { ...state, clock: clock && { ...clock, lead: leadAt(step) } },
      step,
      positions[step],
    );
    if (label.number > (memory.days.at(-1)?.number ?? -Infinity)) {
      if (memory.days.length === Math.min(FIRST_DAYS, memory.mostDays)) break;
      memory.days.push(emptyDay(memory, label));
    }
    if (clock) clock.lead = leadAt(step);
    const day = memory.days.at(-1)!;
    const doubt = isExcused(state, positions[step]) ? EXCUSED : 0;
    column(step).forEach((value, sensor) => {
      day.values[sensor * memory.period + slot] = toHeld(memory, sensor, value);
      day.doubt[sensor * memory.period + slot] = doubt;
    });
    firsts.push({ step, day, slot });
  }
  if (memory.hasWeek) learnWeek(memory);
  if (memory.robust) screenDays(memory);
  planFirstDays(memory);
  for (let round = 0; round < 6; round++)
    refineComponents(state.scorer.components, calmSteps(memory, memory.days), 0);
  for (const day of memory.days.slice(0, -1)) countDaysOff(memory, day, state.daysOff);

  const log: SpellLog = [];
  // The first round only lets each sensor's level and size settle.
  for (const isKept of [false, true]) {
    state.spells = startSpells(sensors);
    if (isKept) engine.onSpells = (step, unusual) => log.push(logSpells(step, unusual));
    for (const { step, day, slot } of firsts) {
      [state.step, state.position] = [step, positions[step]];
      engine.score(day, slot);
    }
  }
  for (let step = firsts.at(-1)!.step + 1; step < steps; step++)
    engine.push(column(step), { position: positions[step], lead: leadAt(step) });
  engine.onSpells = undefined;
  engine.fitAnew();
  state.health = startHealth(memory, clock);

  const notes = [
    memory.isPeriodic
      ? `The period is ${period} steps.${memory.hasWeek ? ` ${learnWeek({ ...memory })}` : ""}`
      : `The history shows no period, so the routine is a level, and a "day" is ${BLOCK} steps; give \`period\` if it has one.`,
  ];
  const warnings =
    steps < 3 * memory.period
      ? [
          `the history has under 3 ${memory.isPeriodic ? "periods" : "days"} (${steps} steps), so the routine is rough at first`,
        ]
      : [];
  describeClock(series, times, clocks, options.timeZone, voiceInto({ notes, warnings }));
  return { engine, log, notes, warnings };
}

/** With no rate given, the threshold is that of this many alarms a day, but no lower than the second. */
const [USUAL_RATE, USUAL_THRESHOLD] = [1, 6];

/** The history's first days are held against later ones too, so new days raise about this many times as many alarms. */
const HINDSIGHT = 1.35;

export function checkRate(alarmsPerDay: number | undefined): void {
  if (alarmsPerDay !== undefined && !(Number.isFinite(alarmsPerDay) && alarmsPerDay > 0))
    refuse("alarmsPerDay", alarmsPerDay, "a number above 0, such as 2 or 0.5");
}

export function setThreshold({ engine, log, notes, warnings }: Learnt, alarmsPerDay?: number): void {
  const { clock, memory, alarms } = engine.state;
  const days = log.length / (clock ? stepsInDay(clock) : memory.period);
  const least = alarmsPerDay === undefined ? USUAL_THRESHOLD : undefined;
  const { threshold, isReached, isCapped } = calibrate(
    log,
    engine.keeper,
    ((alarmsPerDay ?? USUAL_RATE) * days) / HINDSIGHT,
    least,
  );
  alarms.threshold = least && !isReached ? least : threshold;
  const rate = alarmsPerDay ?? `at most ${USUAL_RATE}`;
  notes.push(
    `An alarm needs a score of ${alarms.threshold.toFixed(1)}, set on the history for ${rate} a day.`,
  );
  if (isCapped)
    warnings.push(
      `the history is too short, for how often it scores high, to show the threshold for ${rate} a day, so it is the history's highest score; give a longer history, or a higher \`alarmsPerDay\``,
    );
  if (!isReached && !least)
    warnings.push(`no threshold gives ${alarmsPerDay} alarms a day on the history; lower \`alarmsPerDay\``);
}
