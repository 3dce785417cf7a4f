import fs from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { checkFolder } from "../io/write/check-folder";
import { stampsOf, stepAt, stepText, timeTexts } from "../watch/stamps";
import { csvLike } from "../io/write/csv";
import { effectLines } from "../io/write/effects";
import { type Chunks, writeFolder } from "../io/write/folder";
import { runBacktest } from "../online/backtest";
import { type ForecastErrors, forecastErrors, someHorizons } from "../online/forecast/accuracy";
import type { Outlook } from "../online/forecast/forecaster";
import { type PredictOptions, Predictor } from "../online/forecast/predictor";
import { parseDecimal } from "../io/decimal";
import { checkAhead, checkHorizon, stepsAhead, DEFAULT_LEVEL, levelOf } from "../online/forecast/request";
import type { ForecastContent } from "../report/forecast-page";
import { cellText } from "../report/table";
import { type Content, timeLabel } from "../series/recording";
import { numberParser, respell, runFlag } from "./flags";
import { INPUT_HELP } from "./inspect";
import { withPlainInterrupt } from "./interrupt";
import { printLines, printWarning } from "./messages";
import {
  addOnlineFlags,
  type Input,
  type OnlineFlags,
  readInput,
  readOptionsOf,
  runRecord,
} from "./online-input";
import { RUN_OPTIONS } from "../io/run-options";

interface ForecastFlags extends OnlineFlags {
  out: string;
  horizon: number | string;
  level: number;
  report: boolean;
}

const OWN_FILE = /^((forecast|lower|upper)(-\d+)?\.csv|effects\.csv|forecast\.(html|json))$/;

/** The darker band of a fan holds this share, times that of the lighter one. */
const INNER = 5 / 9;

export function addCommand(program: Command, signal: AbortSignal): void {
  const parseLevel = numberParser("level", "a share, such as 0.9");
  const command = program
    .command("forecast")
    .description("forecast the steps after a file's end, or test such forecasts on its last part")
    .argument("<INPUT>", INPUT_HELP)
    .requiredOption("--out <DIR>", "folder for the results")
    .option(
      "--horizon <H>",
      "steps ahead, or a time such as 1d",
      (text): number | string => (Number.isNaN(parseDecimal(text)) ? text : parseDecimal(text)),
      1,
    )
    .option(
      "--level <SHARE>",
      "the share of values that the intervals should hold",
      (text) => parseLevel(text.replace(/%$/, "")),
      DEFAULT_LEVEL,
    )
    .option("--from <STEP>", "backtest: forecast every step from this one (counted from 0, or a time) on")
    .addOption(runFlag("covariates", `${RUN_OPTIONS.covariates.help}, through the steps ahead`))
    .option("--no-report", "do not write forecast.html");
  addOnlineFlags(command);
  command.action((input: string, flags: ForecastFlags) => forecast(input, flags, signal));
}

interface Made {
  files: Record<string, Chunks>;
  page: Pick<ForecastContent, "first" | "outlook" | "inner" | "times" | "errors" | "effects" | "labels">;
  notes: string[];
  warnings: string[];
}

function outlookFiles(like: Content, outlook: Outlook, suffix = ""): [string, Chunks][] {
  return (["forecast", "lower", "upper"] as const).map((part) => [
    `${part}${suffix}.csv`,
    csvLike(like)(outlook[part]),
  ]);
}

type Request = Input & { options: PredictOptions };

function lookAhead({ recording, options }: Request, horizon: number, level: number): Made {
  checkHorizon(horizon, recording.series.sensors);
  const predictor = new Predictor(recording, options, recording.series.steps, horizon);
  const [outlook, inner] = [level, INNER * level].map((share) => predictor.forecast(horizon, share));
  const [effects, { engine }] = [predictor.effectsOn(outlook), predictor.learnt];
  const [stamps, first] = [{ ...stampsOf(recording), clock: engine.state.clock }, recording.series.steps];
  const later = outlook.times
    ? timeTexts(stamps, outlook.times)
    : Array.from({ length: horizon }, (_, ahead) => stepText(stamps, first + ahead));
  const timeLabels = recording.timeLabels && later;
  const times = outlook.times ? [...recording.times!, ...outlook.times] : recording.timeLabels?.concat(later);
  const files = Object.fromEntries(outlookFiles({ ...recording, timeLabels }, outlook));
  if (effects) files["effects.csv"] = effectLines({ ...recording, timeLabels: later }, effects);
  return {
    files,
    page: { first, outlook, inner: { ...inner, level: INNER * level }, times, effects, labels: later },
    ...predictor.account,
  };
}

function lookBack({ recording, options }: Request, first: number, horizon: number, level: number): Made {
  const made = runBacktest(recording, first, horizon, level, options);
  const like = { ...recording, timeLabels: recording.timeLabels?.slice(first) };
  const files = Object.fromEntries(
    made.outlooks.flatMap((outlook, index) => outlookFiles(like, outlook, `-${index + 1}`)),
  );
  const errors = forecastErrors(recording.series, made);
  return {
    ...made,
    files,
    page: {
      first,
      outlook: made.outlooks[horizon - 1],
      errors,
      labels: Array.from({ length: recording.series.steps - first }, (_, at) =>
        timeLabel(recording, first + at),
      ),
      times: recording.times ?? recording.timeLabels,
    },
  };
}

function describeErrors(errors: ForecastErrors[], level: number): string[] {
  if (errors.length === 0) return ["No step from `from` on has both a value and a forecast."];
  const line = (cells: string[]): string =>
    cells
      .map((cell, column) => (column === 1 ? cell.padEnd(10) : cell.padStart(column ? 9 : 5)))
      .join("  ")
      .trimEnd();
  return [
    line(["ahead", "method", "RMSE", "MAE", `coverage of the ${cellText(100 * level)}% interval`]),
    ...someHorizons(errors).map(({ ahead, method, rmse, mae, coverage }) =>
      line([
        String(ahead),
        method,
        cellText(rmse),
        cellText(mae),
        coverage === undefined ? "" : `${(100 * coverage).toFixed(1)}%`,
      ]),
    ),
  ];
}

async function forecast(file: string, flags: ForecastFlags, signal: AbortSignal): Promise<void> {
  const { out } = flags;
  const level = levelOf(flags.level);
  checkAhead(flags.horizon);
  const present = fs.statSync(out, { throwIfNoEntry: false })?.isDirectory()
    ? fs.readdirSync(out).filter((name) => OWN_FILE.test(name))
    : [];
  checkFolder(out, present, file, flags.edges ?? "", flags.holidays ?? "", flags.covariates ?? "");
  const input = await readInput(file, flags, printLines);
  const horizon = stepsAhead(flags.horizon, input.recording.times);
  const from =
    flags.from === undefined
      ? undefined
      : stepAt(input.recording, flags.from, input.options, readOptionsOf(flags).dates);
  const made = await withPlainInterrupt(() =>
    from === undefined ? lookAhead(input, horizon, level) : lookBack(input, from, horizon, level),
  );
  const [notes, warnings] = [made.notes, made.warnings].map((messages) => messages.map(respell));
  const { errors } = made.page;
  const files = { ...made.files };
  if (flags.report) {
    const { forecastPage } = require("../report/forecast-page") as typeof import("../report/forecast-page");
    files["forecast.html"] = forecastPage({
      ...made.page,
      recording: input.recording,
      horizon,
      level,
      hasCovariates: flags.covariates !== undefined,
      // Of a backtest's many files, those of the distance that the page shows.
      files: [
        ...Object.keys(files).filter((name) => !errors || name.endsWith(`-${horizon}.csv`)),
        "forecast.json",
      ],
      notes,
      warnings,
    });
  }
  files["forecast.json"] = runRecord(input, flags, {
    horizon,
    level,
    from,
    errors,
    notes,
    warnings,
  });
  // Only beside a forecast.json is a file of such a name an earlier result, and not the user's own.
  await writeFolder(out, files, signal, fs.existsSync(path.join(out, "forecast.json")) ? present : []);
  warnings.forEach(printWarning);
  const written = errors
    ? [
        `forecast-h.csv, lower-h.csv and upper-h.csv for h = 1 to ${horizon}`,
        ...Object.keys(files).slice(3 * horizon),
      ]
    : Object.keys(files);
  printLines([
    ...notes,
    `Wrote ${written.join(", ")} to ${out}`,
    ...(errors ? describeErrors(errors, level) : []),
  ]);
}
