// Forecasts from an engine's state. It is fitted only on request, and holds nothing that the state could not give again.
import { countOfRoot } from "../../series/counts";
import type { Series } from "../../series/series";
import { nextPosition, timeAt } from "../clock";
import { isExcused, type Place, placeAt, REFIT_SHARE, type State } from "../engine";
import { sourcesOf } from "../routine/kinds";
import { even, fromHeld, latestValue, leastNoise, type Plan, slopeAt } from "../routine/memory";
import { planNoise, unfamiliarNoise } from "../routine/noise";
import { makeOffers } from "../routine/offers";
import { planUsual } from "../routine/usual";
import { type Cell, chanceOfEnding } from "./features";
import { type Fit, fitAhead, guess, rowOver, type Training } from "./fit";
import { asHoliday } from "./holidays";
import { errorRange } from "./intervals";
import { learnSurroundings, readCell, Walker } from "./past";
import { checkHorizon } from "./request";
import { ceilingOf, normalWidth, wanderOf, widen } from "./widths";

/** Each is sensors x steps ahead, and NaN for a sensor that has had no value. */
export interface Outlook<Values = Series> {
  forecast: Values;
  lower: Values;
  upper: Values;
  /** The plain mean of the same slot on earlier days of the same kind, anomalies left out. */
  routine: Values;
  /** Milliseconds since 1970 on the data's own clock, where the history had times. */
  times?: Float64Array;
}

/** Distances ahead that have a fit of their own. Between two, forecasts are blended. */
const RUNGS = [1, 2, 3, 4, 6, 9, 14, 24, 48, 96, 192];

/** The most that the first period widens later intervals by. A disruption widens its own by far more. */
const MOST_HELD = 1.4;

/** One fitting: its steps, its fits by distance, and the trails from its first step to the last that was asked from. */
interface Fitting {
  from: State["fitted"];
  training: Training;
  fits: Map<number, Fit>;
  walker: Walker;
  walked: number;
  /** By sensor, in held units. */
  ceilings: number[];
  wanders?: number[];
}

export class Forecaster {
  private fitting?: Fitting;
  private plans = { today: NaN, byNumber: new Map<number, Plan>() };

  constructor(private readonly state: State) {}

  private currentFitting(): Fitting {
    const { memory, fitted, links } = this.state;
    if (this.fitting?.from === fitted) return this.fitting;
    const end = memory.days.findIndex(({ number }) => number === fitted.number) + 1;
    // Only days that will be remembered until the next fitting, so that it does not matter when a fit is asked for.
    const days = memory.days.slice(
      Math.max(0, end - memory.mostDays + Math.ceil(REFIT_SHARE * memory.mostDays) + 1),
      end,
    );
    const whole = fitted.slot === memory.period - 1 ? days : days.slice(0, -1);
    const surroundings = learnSurroundings(memory, whole, links);
    const training = {
      memory,
      surroundings,
      days,
      steps: (days.length - 1) * memory.period + fitted.slot + 1,
    };
    return (this.fitting = {
      from: fitted,
      training,
      fits: new Map(),
      walker: new Walker(memory, surroundings),
      walked: 0,
      ceilings: Array.from({ length: memory.sensors }, (_, sensor) => ceilingOf(rowOver(training, sensor))),
    });
  }

  private catchUp(fitting: Fitting): void {
    const { memory, step, position } = this.state;
    const { period } = memory;
    const days = memory.days.slice(memory.days.indexOf(fitting.training.days[0]));
    const steps = (days.length - 1) * period + placeAt(this.state, step, position).slot + 1;
    for (const { ceilings, walker } = fitting; fitting.walked < steps; fitting.walked++) {
      const [day, slot] = [days[Math.floor(fitting.walked / period)], fitting.walked % period];
      walker.take(day, slot);
      for (let sensor = 0; sensor < ceilings.length; sensor++)
        if (day.values[sensor * period + slot] > ceilings[sensor]) ceilings[sensor] = Infinity;
    }
  }

  /** Today's plan stands. A later day's is made from the days that are over, or from today where there is no other. */
  private planOf(label: Place): Plan {
    const { memory } = this.state;
    const today = memory.days.at(-1)!;
    if (this.plans.today !== today.number) this.plans = { today: today.number, byNumber: new Map() };
    const known = this.plans.byNumber.get(label.number);
    if (known) return known;
    const [plain, usual, noise] = [0, 1, 2].map(() => new Float32Array(today.usual.length));
    const plan = { plain, usual, noise };
    const isOver = placeAt(this.state, this.state.step, this.state.position).slot === memory.period - 1;
    const sources = sourcesOf(memory, label, memory.days.length - Number(!isOver));
    planUsual(memory, makeOffers(memory, sources), plan);
    planNoise(memory, sources, label, plan);
    for (let cell = 0; cell < usual.length; cell++) {
      if (label.number !== today.number && !Number.isNaN(usual[cell] + noise[cell])) continue;
      [usual[cell], noise[cell]] = [today.usual[cell], today.noise[cell]];
      if (Number.isNaN(plain[cell])) plain[cell] = usual[cell];
    }
    this.plans.byNumber.set(label.number, plan);
    return plan;
  }

  forecast(horizon: number, level: number): Outlook {
    const { state } = this;
    const { memory, clock } = state;
    const { sensors, period, counts } = memory;
    checkHorizon(horizon, sensors);
    if (placeAt(state, state.step, state.position).slot === period - 1) this.plans.today = NaN;
    const fitting = this.currentFitting();
    this.catchUp(fitting);
    const rungs = RUNGS.filter(
      (rung) => rung === 1 || rung <= Math.min(2 * period, fitting.training.steps / 3),
    );
    const fitOf = (rung: number): Fit =>
      fitting.fits.get(rung) ?? fitting.fits.set(rung, fitAhead(fitting.training, rung)).get(rung)!;
    const [forecast, lower, upper, routine] = [0, 1, 2, 3].map(() => ({
      sensors,
      steps: horizon,
      values: new Float64Array(sensors * horizon),
    }));
    const times = clock && new Float64Array(horizon);
    const width = normalWidth(level);
    const firstSizes = new Float64Array(sensors);
    const target: Cell = { usual: 0, noise: 0, level: 0 };
    for (let ahead = 1, position = state.position; ahead <= horizon; ahead++) {
      position = nextPosition(clock, position);
      if (times) times[ahead - 1] = timeAt(clock, position);
      const place = placeAt(state, state.step + ahead, position);
      const plan = this.planOf(place);
      const [near, far = near] = [
        rungs.findLast((rung) => rung <= ahead)!,
        rungs.find((rung) => rung >= ahead),
      ];
      const share = far === near ? 0 : (ahead - near) / (far - near);
      const fade = Math.exp(Math.min(0, 1 - ahead / far));
      const blended = [
        { rung: near, weight: 1 - share },
        { rung: far, weight: share },
      ]
        .filter(({ weight }) => weight > 0)
        .map(({ rung, weight }) => ({
          weight,
          ...fitOf(rung),
          range: errorRange(fitOf(rung).errors, place.slot, period, level),
        }));
      const holiday = isExcused(state, position)
        ? asHoliday(state, fitting.training, plan, place.slot, position)
        : undefined;
      // The fits hold each day against a routine that was made the day before, which a forecast of a later day lacks.
      if (ahead > period)
        fitting.wanders ??= Array.from({ length: sensors }, (_, sensor) =>
          wanderOf(fitting.training, sensor),
        );
      for (let sensor = 0; sensor < sensors; sensor++) {
        readCell(memory, plan, sensor, place.slot, target);
        if (holiday) target.usual = holiday[sensor].usual;
        const trail = fitting.walker.trails[sensor];
        let [value, below, above] = [0, 0, 0];
        for (const { weight, slopes, errors, range } of blended) {
          const made = guess(memory, slopes, sensor, trail, target, ahead, fade);
          value += weight * made.value;
          below += weight * range[0] * errors.sizes[sensor] * made.scale;
          above += weight * range[1] * errors.sizes[sensor] * made.scale;
        }
        if (Number.isNaN(value)) {
          // In its first days a sensor has no routine, or as yet no noise about it.
          value = Number.isNaN(target.usual) ? latestValue(memory, sensor) : target.usual;
          above = 2 * Math.max(unfamiliarNoise(memory, sensor, value), leastNoise(value, counts));
          below = -above;
        }
        // The sensor's present unrest fades from the forecast, which must not make later periods look surer than the first.
        const size = ((above - below) * slopeAt(target.usual, counts)) / target.noise;
        if (ahead <= period) firstSizes[sensor] += size / period;
        else if (firstSizes[sensor] > size) {
          const held = Math.min(MOST_HELD, firstSizes[sensor] / size);
          [below, above] = [held * below, held * above];
        }
        const doubt =
          width *
          Math.sqrt(
            (ahead > period ? fitting.wanders![sensor] * ahead : 0) + (holiday?.[sensor].noise ?? 0) ** 2,
          );
        if (doubt > 0) [below, above] = [-widen(below, doubt), widen(above, doubt)];
        const bound = (error: number): number =>
          counts ? countOfRoot(even(value, true) + error) : value + error;
        const at = sensor * horizon + ahead - 1;
        // Single precision holds a ceiling such as 100 only nearly.
        const ceiling = fitting.ceilings[sensor];
        const shown = (held: number): number =>
          held >= ceiling
            ? Number(fromHeld(memory, sensor, ceiling).toPrecision(counts ? 9 : 6))
            : fromHeld(memory, sensor, held);
        forecast.values[at] = shown(value);
        // The interval holds the routine too, once a disruption may well be over.
        const ended =
          chanceOfEnding(trail, ahead) > (1 - level) / 2 && !Number.isNaN(target.usual)
            ? target.usual
            : value;
        const least = Math.min(value, ended, bound(below));
        // A bound of a fraction of a count would shut out 0, the likeliest value there.
        lower.values[at] = counts && least < 0.5 ? 0 : shown(least);
        upper.values[at] = shown(Math.max(value, ended, bound(above)));
        routine.values[at] = fromHeld(memory, sensor, plan.plain[sensor * period + place.slot]);
      }
    }
    return { forecast, lower, upper, routine, times };
  }
}
