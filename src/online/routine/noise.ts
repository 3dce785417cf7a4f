// How far each sensor strays from its routine, slot by slot.
import type { Source } from "./kinds";
import { type Day, type DayLabel, even, leastNoise, type Memory, type Plan, slopeAt } from "./memory";
import { fadeOver, SlotMeans, WHOLE_DAY } from "./smooth";

/** Days over which a day's weight falls by e, and the weight of a day of another kind. */
const [MEMORY, OTHER_KIND] = [20, 0.15];

/** In standard deviations: a larger departure counts as this. */
const CAP = 3.5;

/** In days: the weight of the neighbouring slots, in the shape that the whole network's noise has there. */
const PRIOR_DAYS = 20;

/** Neighbouring slots are those within about this share of a day. */
const REACH = 1 / 12;

/** On a holiday, or the first day of its kind, the routine may be off by this share of itself. */
const UNFAMILIAR = 0.3;

/** On the even scale. Values that are no counts are held in units of their range. */
export function unfamiliarNoise({ counts, zeros }: Memory, sensor: number, usual: number): number {
  return UNFAMILIAR * (counts ? usual / slopeAt(usual, true) : Math.min(1, usual - zeros[sensor]));
}

export function noteSquare({ counts, robust }: Memory, day: Day, cell: number): void {
  const square = (even(day.values[cell], counts) - even(day.usual[cell], counts)) ** 2;
  const most = (CAP * day.noise[cell]) ** 2;
  day.squares[cell] = robust && square > most ? most : square;
}

function gather(sources: Source[], byDay: number[], first: number, means: SlotMeans): void {
  const { totals, weights } = means;
  means.clear();
  for (let index = 0; index < sources.length; index++) {
    const { squares } = sources[index].day;
    const weight = byDay[index];
    for (let slot = 0; slot < totals.length; slot++) {
      const square = squares[first + slot];
      if (Number.isNaN(square)) continue;
      totals[slot] += weight * square;
      weights[slot] += weight;
    }
  }
}

/** The shape is taken from at most so many sensors. */
const ENOUGH_SENSORS = 300;

/** By slot: the variance over that of the slots around it, across the network. A timetable shows here. */
function networkShape(memory: Memory, sources: Source[], byDay: number[], fade: number): Float64Array {
  const { sensors, period } = memory;
  const [means, around] = [new SlotMeans(period), new Float64Array(period)];
  const [totals, weights] = [0, 1].map(() => new Float64Array(period).fill(4 * PRIOR_DAYS));
  for (let sensor = 0; sensor < sensors; sensor += Math.ceil(sensors / ENOUGH_SENSORS)) {
    gather(sources, byDay, sensor * period, means);
    means.smooth(fade, around);
    for (let slot = 0; slot < period; slot++) {
      if (!(around[slot] > 0)) continue;
      totals[slot] += means.totals[slot] / around[slot];
      weights[slot] += means.weights[slot];
    }
  }
  return totals.map((total, slot) => total / weights[slot]);
}

/** Fills in the plan's `noise`. NaN for a sensor that has not yet been held against a routine. */
export function planNoise(
  memory: Memory,
  sources: Source[],
  label: DayLabel,
  plan: Omit<Plan, "plain">,
): void {
  const { sensors, period, counts, isPeriodic } = memory;
  const byDay = sources.map(
    ({ age, isSameKind }) => Math.exp(-Math.abs(age) / MEMORY) * (isSameKind ? 1 : OTHER_KIND),
  );
  const fade = isPeriodic ? fadeOver(Math.max(2, REACH * period)) : WHOLE_DAY;
  const shape = networkShape(memory, sources, byDay, fade);
  const isUnfamiliar = label.isHoliday || !sources.some(({ isSameKind }) => isSameKind);
  const [means, around] = [new SlotMeans(period), new Float64Array(period)];
  for (let sensor = 0; sensor < sensors; sensor++) {
    gather(sources, byDay, sensor * period, means);
    means.smooth(fade, around);
    for (let slot = 0, cell = sensor * period; slot < period; slot++, cell++) {
      const usual = plan.usual[cell];
      let variance = isPeriodic
        ? (means.totals[slot] + PRIOR_DAYS * around[slot] * shape[slot]) / (means.weights[slot] + PRIOR_DAYS)
        : around[slot];
      if (isUnfamiliar) variance += unfamiliarNoise(memory, sensor, usual) ** 2;
      plan.noise[cell] = Math.max(Math.sqrt(variance), leastNoise(usual, counts));
    }
  }
}
