// Forecasts from an engine's state. It is fitted only on request, and holds nothing that the state could not give again.
import { foretell, type Surroundings } from "../../regression/follow";
import { findPartners } from "../../regression/partners";
import { spread } from "../../series/noise";
import { observedValues } from "../../series/quantile";
import { resolutionOf } from "../../series/resolution";
import { bySensor, sensorRow, type Series, sliceSteps } from "../../series/series";
import type { Engine } from "../engine";
import { wholeDays, withRoom } from "../past";
import { type Plan, planFor } from "../plan";
import type { Past } from "../state";
import { errorSize, type Fit, fitAhead, type Training, trainingOf, unrestOf } from "./fit";
import { errorRange } from "./intervals";
import { checkHorizon } from "./request";
import { Residuals } from "./residuals";
import { ceilingOf, normalWidth, wanderOf, widen } from "./widths";

/** Each is sensors x steps ahead, and NaN for a sensor that has had no value. */
export interface Outlook<Values = Series> {
  forecast: Values;
  lower: Values;
  upper: Values;
  /** What is expected of such a day, whatever the last steps did. */
  routine: Values;
  /** Milliseconds since 1970 on the data's own clock, where the history had times. */
  times?: Float64Array;
}

/** Distances ahead that have a fit of their own. Between two, forecasts are blended. */
const RUNGS = [1, 2, 3, 4, 6, 9, 14, 24, 48, 96, 192];

/** The most that the first period widens later intervals by. A disruption widens its own by far more. */
const MOST_HELD = 1.4;

/** The latest steps that a forecast reads, if a period is not longer. */
const CONTEXT = 256;

/** In noise levels: a departure beyond this is a disruption, which may end at any step. */
const DISRUPTED = 4;

/** What is learnt from one plan. */
interface Fitting {
  past: Past;
  fitted: number;
  plan: Plan;
  residuals: Residuals;
  training: Training;
  surroundings: Surroundings;
  fits: Map<number, Fit>;
  /** By sensor: the value that it does not pass, the step of its readings, and the variance that its level gains with a step. */
  ceilings: number[];
  resolutions: number[];
  wanders?: number[];
}

/** How one distance ahead is forecast: the places of two fits and the second's weight, and their errors' quantiles. */
interface Blend {
  near: number;
  far: number;
  share: number;
  /** Of what the last steps add, beyond the furthest fit. */
  fade: number;
  ranges: [number, number][];
}

export class Forecaster {
  private fitting?: Fitting;

  constructor(private readonly engine: Engine) {}

  private fittingFor(horizon: number): Fitting {
    const { state } = this.engine;
    const { past } = state;
    const { period } = state.settings;
    const fitted = wholeDays(state);
    // An hour may come twice, and the routine's bend reads a step beyond the last.
    const length = fitted + Math.max(2 * period, past.known - fitted) + Math.max(period, horizon) + 1;
    const known = this.fitting;
    if (known?.past === past && known.fitted === fitted && known.plan.routine.steps === length) return known;
    const plan = planFor(state, withRoom(state, fitted, length));
    const { threads, parameters, links } = plan;
    const residuals = new Residuals(plan, past.data);
    residuals.takeUpTo(fitted);
    const training = trainingOf(residuals, fitted, period);
    const partners = findPartners(training.calm, threads, links);
    const rows = Array.from(partners, (_, sensor) => sensorRow(past.data, sensor).subarray(0, fitted));
    return (this.fitting = {
      past,
      fitted,
      plan,
      residuals,
      training,
      surroundings: { partners, period, threads, parameters },
      fits: new Map(),
      ceilings: rows.map(ceilingOf),
      resolutions: rows.map((row) => (row.includes(0) && resolutionOf(row)) || 0),
    });
  }

  /** The fits that the horizon needs, and how each distance blends them. */
  private blendsFor(fitting: Fitting, horizon: number, level: number): [Fit[], Blend[]] {
    const { past, fitted, plan, training, surroundings, fits } = fitting;
    const all = RUNGS.filter((rung) => rung === 1 || rung <= Math.min(2 * surroundings.period, fitted / 3));
    const rungs = all.filter((_, place) => place === 0 || all[place - 1] < horizon);
    for (const rung of rungs) if (!fits.has(rung)) fits.set(rung, fitAhead(training, rung, surroundings));
    const { slotOf, period } = plan.calendar;
    const blends = Array.from({ length: horizon }, (_, at): Blend => {
      const near = rungs.findLastIndex((rung) => rung <= at + 1);
      const far = rungs[near] === at + 1 ? near : Math.min(near + 1, rungs.length - 1);
      const ranges = [near, far].map((place) =>
        errorRange(fits.get(rungs[place])!.errors, slotOf[past.known + at], period, level),
      );
      const share = far === near ? 0 : (at + 1 - rungs[near]) / (rungs[far] - rungs[near]);
      return { near, far, share, fade: Math.exp(Math.min(0, 1 - (at + 1) / rungs[far])), ranges };
    });
    return [rungs.map((rung) => fits.get(rung)!), blends];
  }

  forecast(horizon: number, level: number): Outlook {
    const { past, settings } = this.engine.state;
    const { data, known } = past;
    checkHorizon(horizon, data.sensors);
    const fitting = this.fittingFor(horizon);
    const { fitted, plan, residuals, surroundings } = fitting;
    residuals.takeUpTo(known);
    const [fits, blends] = this.blendsFor(fitting, horizon, level);
    // The fits hold each day against a routine that was made the day before, which a forecast of a later day lacks.
    if (horizon > settings.period) {
      const week = plan.calendar.period * plan.routinePlan.week.length;
      fitting.wanders ??= fitting.ceilings.map((_, sensor) =>
        wanderOf(sensorRow(data, sensor).subarray(0, fitted), week),
      );
    }
    const [forecast, lower, upper] = [0, 1, 2].map(() => bySensor({ ...data, steps: horizon }, () => []));
    const routine = sliceSteps(residuals.routine, known, known + horizon);
    const [first, width] = [Math.max(0, known - Math.max(CONTEXT, settings.period)), normalWidth(level)];
    const calm = sliceSteps(residuals.calm, first, known, known + horizon + 1 - first);
    const [next, unrests] = [known - first, new Float64Array(calm.steps)];

    const read = (sensor: number, made: Float64Array): void => {
      const [row, floor] = [sensorRow(data, sensor).subarray(0, known), plan.scale.floors[sensor]];
      const since = observedValues(row.subarray(fitted));
      const least = since.some((value) => value < 0) ? -Infinity : floor;
      const ceiling = since.some((value) => value > fitting.ceilings[sensor])
        ? Infinity
        : fitting.ceilings[sensor];
      const unrest = unrestOf(sensorRow(calm, sensor), unrests)[next - 1];
      const held = (value: number): number => Math.max(least, Math.min(ceiling, value));
      let firstSize = 0;
      blends.forEach(({ near, far, share, fade, ranges }, at) => {
        const mixed = (one: number, other: number): number => one + share * (other - one);
        const [cell, noise] = [
          sensor * horizon + at,
          residuals.noise.values[sensor * plan.routine.steps + known + at],
        ];
        const departure =
          fade * mixed(made[near * calm.steps + next + at], made[far * calm.steps + next + at]);
        const size = errorSize(1 + fade * (unrest - 1), departure);
        const [nearSize, farSize] = [
          size * fits[near].errors.sizes[sensor],
          size * fits[far].errors.sizes[sensor],
        ];
        let [below, above] = [
          mixed(nearSize * ranges[0][0], farSize * ranges[1][0]),
          mixed(nearSize * ranges[0][1], farSize * ranges[1][1]),
        ];
        // The sensor's present unrest fades from the forecast, which must not make later periods look surer than the first.
        if (at < settings.period) firstSize += (above - below) / settings.period;
        const kept =
          at < settings.period ? 1 : Math.max(1, Math.min(MOST_HELD, firstSize / (above - below) || 1));
        const drift = at < settings.period ? 0 : width * Math.sqrt(fitting.wanders![sensor] * (at + 1));
        [below, above] = [widen(kept * noise * below, drift), widen(kept * noise * above, drift)];
        const usual = routine.values[cell];
        let value = held(usual + noise * departure);
        if (Number.isNaN(usual)) {
          // In its first day a sensor has no routine.
          value = since.at(-1) ?? NaN;
          below = above =
            width *
            Math.max(spread(since.subarray(1), since), plan.parameters["watch.unfamiliar"] * Math.abs(value));
        }
        const ended = Math.abs(departure) > DISRUPTED ? usual : value;
        const bound = held(Math.min(ended, value - below));
        forecast.values[cell] = value;
        // A bound of a fraction of a count would shut out 0, the likeliest value there.
        lower.values[cell] = least === 0 && bound < fitting.resolutions[sensor] / 2 ? 0 : bound;
        upper.values[cell] = held(Math.max(ended, value + above));
      });
    };
    foretell(
      {
        residuals: calm,
        ahead: 1,
        last: next - 1,
        write(sensor, arrays) {
          residuals.write(sensor, first, arrays);
          arrays.targets.fill(NaN).fill(0, next, next + horizon);
        },
      },
      surroundings,
      fits.map(({ slopes }) => slopes),
      read,
    );
    return { forecast, lower, upper, routine, times: plan.times?.slice(known, known + horizon) };
  }
}
