// Forecasts with terms: they are taken out of the history, the engine forecasts the rest, and they are put back.
import { withHolidays } from "../../routine/occasions";
import { type Causes, causesOf } from "../../routine/causes";
import { parametersOf } from "../../routine/parameters";
import { termsCalendar } from "../../routine/plan";
import { fitTerms, namesOf, type Terms } from "../../routine/terms/terms";
import { areTiedToUtc } from "../../routine/terms/covariates";
import { timelineFor } from "../../routine/wall-clock";
import { NO_DIAGNOSTICS, type Diagnostics, diagnosticsInto } from "../../routine/diagnostics";
import { DAY } from "../../series/duration";
import { resolutionOf } from "../../series/resolution";
import { bySensor, difference, sensorRow, type Series, sliceSteps } from "../../series/series";
import { nextPosition, timeAt } from "../../series/grid";
import { Engine } from "../engine";
import { historyBefore, pushStep } from "../history";
import { type History, learn, type LearnOptions, type Learnt } from "../learn";
import { errorSize, recencyOf } from "./fit";
import { Forecaster, type Outlook } from "./forecaster";
import { DEFAULT_LEVEL } from "./request";
import { ceilingOf, normalWidth, widen } from "./widths";

export type PredictOptions = Omit<LearnOptions, "direction">;

/** In a backtest, the terms are fitted anew when the history has grown by this share. */
const REFIT_SHARE = 1 / 12;

/** In periods: about how old the steps are that the engine takes its level from. */
const AGE = 10;

export class Predictor {
  learnt: Learnt;
  /** Of the first learning. */
  readonly account = { notes: [] as string[], warnings: [] as string[] };
  private readonly causes: Causes;
  private forecaster!: Forecaster;
  private terms?: Terms;
  /** The recording less its terms. */
  private plain: History;
  private ceilings: number[] = [];
  private resolutions: number[] = [];
  private fittedAt = 0;

  /** Learns from the first `known` steps. Forecasts may reach `ahead` steps past the recording's end. */
  constructor(
    private readonly recording: History,
    private readonly options: PredictOptions,
    private known: number,
    private readonly ahead = 0,
  ) {
    // The engine does not see the covariates, which have a say in the zone of the times.
    const said = { notes: [], warnings: [] };
    const history = historyBefore(recording, known);
    const { writtenIn } =
      timelineFor(history.series, history, options, areTiedToUtc(options.covariates)) ?? {};
    this.plain = this.recording = { ...recording, writtenIn };
    this.learnt = learn({ ...history, writtenIn }, { ...options, covariates: undefined });
    const { clock, position } = this.learnt.engine.state;
    const times = clock && Array.from(recording.times!);
    for (let more = 0, at = position; times && more < ahead; more++)
      times.push(timeAt(clock, (at = nextPosition(clock, at))));
    this.causes = causesOf(recording.series, { ...recording, times }, options, diagnosticsInto(said), ahead);
    this.refit(diagnosticsInto(said));
    this.account.notes.push(...new Set([...this.learnt.notes, ...said.notes]));
    this.account.warnings.push(...new Set([...this.learnt.warnings, ...said.warnings]));
  }

  private refit(diagnostics: Diagnostics): void {
    const { recording, known, causes } = this;
    const { series } = recording;
    const { isPeriodic, period } = this.learnt.engine.state.settings;
    const { timeline: { wall } = {}, holidays, covariates } = causes;
    const past = wall && Float64Array.from(wall).subarray(0, known);
    const history = known < series.steps ? sliceSteps(series, 0, known) : series;
    const calendar = withHolidays(
      termsCalendar(known, isPeriodic ? period : undefined, past),
      holidays,
      past,
      history,
    );
    const timing = { calendar, wall, steps: series.steps + this.ahead };
    const terms = fitTerms(
      { data: history, timing, covariates, parameters: parametersOf(this.options.set) },
      diagnostics,
    );
    const isChanged = (terms ?? this.terms) !== undefined;
    [this.terms, this.fittedAt] = [terms, known];
    if (isChanged) {
      const rowOf = (sensor: number): Float64Array =>
        sensorRow(series, sensor).map((value, step) => terms?.[sensor]?.remove(value, step) ?? value);
      this.plain = { ...recording, series: bySensor(series, rowOf) };
      this.ceilings = Array.from({ length: series.sensors }, (_, sensor) =>
        ceilingOf(sensorRow(history, sensor)),
      );
      this.resolutions = this.ceilings.map((_, sensor) => resolutionOf(sensorRow(history, sensor)));
      this.learnt = learn(historyBefore(this.plain, known), {
        ...this.options,
        period: isPeriodic ? period : undefined,
        covariates: undefined,
      });
    }
    if (isChanged || !this.forecaster) this.forecaster = new Forecaster(this.learnt.engine);
  }

  /** Takes the recording's next step. */
  advance(): void {
    const { series } = this.recording;
    this.ceilings.forEach((ceiling, sensor) => {
      if (series.values[sensor * series.steps + this.known] > ceiling) this.ceilings[sensor] = Infinity;
    });
    pushStep(this.learnt.engine, this.plain, this.known++);
    if (this.known >= (1 + REFIT_SHARE) * this.fittedAt && this.known < series.steps)
      this.refit(NO_DIAGNOSTICS);
  }

  forecast(horizon: number, level: number): Outlook {
    const outlook = this.forecaster.forecast(horizon, level);
    const width = normalWidth(level);
    const { past, settings } = this.learnt.engine.state;
    const since = Math.max(this.known >> 1, this.known - AGE * settings.period);
    const weights = recencyOf(this.terms ? past.known : 0, settings.period).map((root) => root * root);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    this.terms?.forEach((effects, sensor) => {
      if (!effects) return;
      // An interval follows the noise of the remembered steps, and of the latest.
      let logNoise = 0;
      for (let at = 0, first = this.known - weights.length; at < weights.length; at++)
        logNoise += (weights[at] / total) * Math.log(effects.noiseAt(Math.max(0, first + at)));
      const typical = Math.exp(logNoise);
      const usualNoise = typical * errorSize((effects.noiseAt(this.known - 1) / typical) ** 2, 0);
      const [forecast, lower, upper, routine] = [
        outlook.forecast,
        outlook.lower,
        outlook.upper,
        outlook.routine,
      ].map((part) => sensorRow(part, sensor));
      for (let at = 0, step = this.known; at < horizon; at++, step++) {
        const termsError = width * Math.sqrt(effects.variance(forecast[at], since, this.known - 1, step));
        const noise = effects.noiseAt(step) / usualNoise;
        const value = effects.restore(forecast[at], step);
        const [below, above] = [lower[at], upper[at]].map((bound) =>
          widen(effects.restore(forecast[at] + noise * (bound - forecast[at]), step) - value, termsError),
        );
        [forecast[at], lower[at], upper[at], routine[at]] = [
          value,
          value - below,
          value + above,
          effects.restore(routine[at], step),
        ].map((each) => Math.max(effects.floor, Math.min(this.ceilings[sensor], each)));
        // A bound of a fraction of a count would shut out 0, the likeliest value there.
        if (effects.floor === 0 && lower[at] < this.resolutions[sensor] / 2) lower[at] = 0;
      }
    });
    return outlook;
  }

  /** What each term, and the holidays, add to a forecast of the steps ahead. Undefined if there is nothing to tell. */
  effectsOn({ forecast, times }: Outlook): Record<string, Series> | undefined {
    const { terms = [], known, causes } = this;
    const { steps } = forecast;
    const entries = namesOf(terms).map((name): [string, Series] => [
      name,
      bySensor(forecast, (sensor) => terms[sensor]?.effectOf(name, sensorRow(forecast, sensor), known) ?? []),
    ]);
    const { state } = this.learnt.engine;
    if (times && state.holidays.length > 0) {
      const [listed, ordinary] = [
        this.forecaster,
        new Forecaster(
          new Engine({
            ...state,
            holidays: state.holidays.filter(({ date }) => date * DAY < times[0] - DAY),
          }),
        ),
      ].map((forecaster) => forecaster.forecast(steps, DEFAULT_LEVEL).forecast.values);
      const values = difference(listed, ordinary);
      if (values.some((value) => Math.abs(value) > 0)) entries.push(["holidays", { ...forecast, values }]);
    }
    return entries.length + causes.covariates.length > 0 ? Object.fromEntries(entries) : undefined;
  }
}
