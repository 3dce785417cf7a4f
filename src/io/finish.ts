// What is done to data of every format once it is sensors x time.
import { sensorRow, type Series } from "../series/series";
import { type ReadContext, refuseOptions } from "./read-options";
import type { Content, Recording } from "../series/recording";
import { givenTimes } from "./time/given-times";
import { listed, quoted } from "./words";

/** Numbers that stand for a gap in many data sets. */
const SENTINELS = [-1, -99, -999, -9999];
/** The hint looks at no more cells than this. */
const SAMPLE_CELLS = 2_000_000;

/**
 * A true zero comes among small values. One that stands for a gap comes where the sensor is busy:
 * next to a large value, or all through a period.
 */
function zerosLookLikeGaps(series: Series, period = Infinity): boolean {
  let [suspects, cells] = [0, 0];
  const stride = Math.ceil(series.values.length / SAMPLE_CELLS);
  for (let sensor = 0; sensor < series.sensors; sensor += stride) {
    const row = sensorRow(series, sensor);
    cells += row.length;
    if (!row.includes(0)) continue;
    const others = row.filter((value) => value !== 0 && !Number.isNaN(value)).sort();
    if (!(others[0] > 0)) continue;
    const [low, typical] = [others[Math.floor(others.length / 50)], others[others.length >> 1]];
    const isBusy = (value: number): boolean =>
      value > typical / 2 && (value >= 20 || !Number.isInteger(value));
    for (let first = row.indexOf(0), end = first; first >= 0; first = end = row.indexOf(0, end)) {
      while (row[end] === 0) end++;
      const comesDaily = row[first - period] === 0 && row[first + period] === 0;
      const isAbrupt = (isBusy(row[first - 1]) && isBusy(row[end])) || low > typical / 10;
      if (end - first >= period ? typical >= 20 : isAbrupt && !comesDaily && isBusy(typical))
        suspects += end - first;
    }
  }
  return suspects >= Math.max(3, 0.005 * cells);
}

function hintAtGaps({ series, period }: Content, { name, warnings }: ReadContext): void {
  const { values } = series;
  if (zerosLookLikeGaps(series, period)) {
    warnings.push(
      `${name} has zeros where its sensors are otherwise busy; if they stand for gaps, give \`missing\` 0`,
    );
  }
  let negative = 0;
  for (let cell = 0; cell < values.length; cell++) {
    if (!(values[cell] < 0)) continue;
    if (negative !== 0 && values[cell] !== negative) return;
    negative = values[cell];
  }
  if (SENTINELS.includes(negative)) {
    warnings.push(
      `the only negative number in ${name} is ${negative}; if it stands for a gap, give \`missing\` ${negative}`,
    );
  }
}

function warnOfTwins({ sensorNames = [] }: Content, { name, warnings }: ReadContext): void {
  const seen = new Set<string>();
  const twins = sensorNames.filter((each) => seen.has(each.toLowerCase()) || !seen.add(each.toLowerCase()));
  if (twins.length === 0) return;
  const names = listed([...new Set(twins)].map(quoted));
  warnings.push(
    `${name} has more than one sensor named ${names}, capitals aside; each stays a sensor of its own`,
  );
}

export function finishReading(content: Content, context: ReadContext): Recording {
  const { name, options, notes, warnings } = context;
  const { steps, values } = content.series;
  if (options.missing === undefined) hintAtGaps(content, context);
  else
    for (let cell = 0; cell < values.length; cell++) if (values[cell] === options.missing) values[cell] = NaN;
  warnOfTwins(content, context);
  if (content.times) refuseOptions(options, ["start"], `${name} has its own times`);
  return { ...content, ...(!content.times && givenTimes(steps, content.period, context)), notes, warnings };
}
