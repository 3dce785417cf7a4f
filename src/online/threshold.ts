// The threshold at which the history would have raised so many alarms.
import { refuse } from "../checks";
import { InputError } from "../errors";
import { checkChoice } from "../events/false-discoveries";
import { THRESHOLD } from "../scores/search";
import { stepsInDay } from "./clock";
import type { Learnt } from "./learn";

export interface AlarmOptions {
  /** For the whole network. By default, at most 1. */
  alarmsPerDay?: number;
  /** In its place: the score that raises an alarm, as in `detect`. */
  threshold?: number;
}

/** With no rate given, the threshold is that of this many alarms a day, but no lower than `detect`'s. */
const USUAL_RATE = 1;

/** The history is scored by measures that were taken on it, so new days raise about this many times as many alarms. */
const HINDSIGHT = 1.35;

/** Thresholds are tried from the top, this factor apart: at low ones events run together, and their count falls again. */
const [HIGHEST, LOWEST, STRIDE] = [200, 2, 1.1];

/** Fewer alarms than this are chance, or real events, so a rarer rate follows the tail that the commoner ones show. */
const ENOUGH_ALARMS = 8;

/** A steeper tail is the step from noise up to real events, and is not followed beyond this many times the highest score. */
const [STEEP, FARTHEST] = [2, 1.5];

interface Calibration {
  threshold: number;
  /** False where no threshold gives so many alarms. */
  isReached: boolean;
  /** Whether it is the history's highest score, as the tail could not be followed. */
  isCapped?: boolean;
}

function calibrate(
  countAt: (threshold: number) => number,
  highest: number,
  wanted: number,
  least = LOWEST,
): Calibration {
  const known = new Map<number, number>();
  const count = (threshold: number): number =>
    known.get(threshold) ?? known.set(threshold, countAt(threshold)).get(threshold)!;
  const search = (alarms: number): Calibration => {
    let low = Math.max(least, Math.min(HIGHEST, highest));
    while (low > least && count(low) < alarms) low = Math.max(least, low / STRIDE);
    if (count(low) < alarms) {
      const [busiest] = [...known].reduce((best, each) => (each[1] >= best[1] ? each : best));
      return { threshold: busiest, isReached: false };
    }
    let high = low * STRIDE;
    for (let round = 0; round < 4; round++) {
      const middle = Math.sqrt(low * high);
      if (count(middle) < alarms) high = middle;
      else low = middle;
    }
    return { threshold: low, isReached: true };
  };
  if (wanted >= ENOUGH_ALARMS) return search(wanted);
  const [rare, common] = [search(ENOUGH_ALARMS), search(4 * ENOUGH_ALARMS)];
  if (!rare.isReached) return search(wanted);
  // A power law: each quartering of the rate raises the threshold by the same factor.
  const factor = Math.max(STRIDE, rare.threshold / common.threshold);
  const threshold = rare.threshold * factor ** (Math.log(ENOUGH_ALARMS / wanted) / Math.log(4));
  const isCapped = factor > STEEP && threshold > FARTHEST * highest;
  return { threshold: isCapped ? highest : threshold, isReached: true, isCapped };
}

export function checkAlarmOptions({ alarmsPerDay, threshold }: AlarmOptions): void {
  checkChoice({ threshold });
  if (alarmsPerDay !== undefined && !(Number.isFinite(alarmsPerDay) && alarmsPerDay > 0))
    refuse("alarmsPerDay", alarmsPerDay, "a number above 0, such as 2 or 0.5");
  if (alarmsPerDay !== undefined && threshold !== undefined)
    throw new InputError("`threshold` and `alarmsPerDay` both choose the alarms; give one of them");
}

export function setThreshold(
  { engine, notes, warnings }: Learnt,
  { alarmsPerDay, threshold: given }: AlarmOptions,
): void {
  const { clock, settings, past, alarms } = engine.state;
  if (given !== undefined) return void (alarms.threshold = given);
  const days = past.known / (clock ? stepsInDay(clock) : settings.period);
  const least = alarmsPerDay === undefined ? THRESHOLD : undefined;
  const { score, networkScore = [] } = engine.scorer().scored;
  let highest = 0;
  for (const scores of [score.values, networkScore])
    for (let cell = 0; cell < scores.length; cell++)
      if (Math.abs(scores[cell]) > highest) highest = Math.abs(scores[cell]);
  const { threshold, isReached, isCapped } = calibrate(
    (tried) => engine.builderAt(tried).takeUpTo(past.known).groups().length,
    highest,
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
