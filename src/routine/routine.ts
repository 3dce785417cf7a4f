// What a sensor does on other days of the same kind. docs/routine.md describes the method.
import { countRoot } from "../series/counts";
import { clamp } from "../series/quantile";
import { blendDays, type Group, groupDays, groupMedians, slotWidths } from "./blend";
import { type Calendar, foldRow } from "./calendar";
import { driftOf } from "./drift";
import { openingOf } from "./opening";
import type { Week } from "./week";

/** A day learns from at most so many days of its kind, and so many of its own weekday. */
const [OF_KIND, OF_WEEKDAY] = [24, 12];

/** In squared deviations: the evidence that the same weekday needs before it counts for half. */
const WEEKDAY_PRIOR = 6;

/** The weekday is judged on the slots within this share of a day. */
const WEEKDAY_REACH = 1 / 16;

export class Routine {
  private readonly kinds: Group[];
  /** Empty where the same weekday could add nothing. */
  private readonly weekdays: Group[];

  constructor(
    private readonly calendar: Calendar,
    private readonly week: Week,
    private readonly counts: boolean,
  ) {
    this.kinds = groupDays(week.kindOf, OF_KIND);
    const isFiner = new Set(week.placeOf).size > new Set(week.kindOf).size && calendar.days > 2 * week.length;
    this.weekdays = isFiner ? groupDays(week.placeOf, OF_WEEKDAY) : [];
  }

  /** By step, and NaN where the other days do not tell. `least` is the sensor's least noise; counts come as roots. */
  of(row: Float64Array, least: number): Float64Array {
    const { period, cellOf } = this.calendar;
    const folded = foldRow(row, this.calendar);
    const opening = this.openingOf(row);
    folded.fill(NaN, 0, cellOf[opening]);
    const drift = driftOf(folded, period, this.week.length > 1 ? this.week.length : 7);
    if (drift) for (let cell = 0; cell < folded.length; cell++) folded[cell] -= drift[cell];

    const medians = groupMedians(folded, period, this.kinds);
    const widths = slotWidths(folded, period, this.kinds, medians, least);
    const usual = blendDays(folded, period, this.kinds, medians, widths);
    if (this.weekdays.length > 0) {
      const own = groupMedians(folded, period, this.weekdays);
      leanTowards(usual, blendDays(folded, period, this.weekdays, own, widths), folded, widths);
    }
    const [routine, zero] = [new Float64Array(row.length), countRoot(0)];
    for (let step = 0; step < row.length; step++) {
      const cell = cellOf[step];
      const value = step < opening ? zero : usual[cell] + (drift ? drift[cell] : 0);
      routine[step] = this.counts && value < zero ? zero : value;
    }
    return routine;
  }

  /** The step at which the station opened: 0, as a rule. */
  openingOf(row: Float64Array): number {
    return this.counts ? openingOf(row, this.calendar) : 0;
  }
}

/** Moves `usual` towards the same weekday's values, by as much as they predict the data better around each slot. */
function leanTowards(
  usual: Float64Array,
  weekday: Float64Array,
  folded: Float64Array,
  widths: Float64Array,
): void {
  const period = widths.length;
  const [products, squares] = [new Float64Array(period), new Float64Array(period)];
  for (let cell = 0; cell < usual.length;) {
    for (let slot = 0; slot < period; slot++, cell++) {
      const offered = clamp((weekday[cell] - usual[cell]) / widths[slot], 5);
      const product = offered * clamp((folded[cell] - usual[cell]) / widths[slot], 5);
      if (Number.isNaN(product)) continue;
      products[slot] += product;
      squares[slot] += offered * offered;
    }
  }
  const reach = Math.max(1, Math.round(period * WEEKDAY_REACH));
  const shares = products.map((_, slot) => {
    let product = 0;
    let square = WEEKDAY_PRIOR;
    for (let near = slot - reach + period; near <= slot + reach + period; near++) {
      product += products[near % period];
      square += squares[near % period];
    }
    return Math.max(0, Math.min(1, product / square));
  });
  for (let cell = 0; cell < usual.length;) {
    for (let slot = 0; slot < period; slot++, cell++) {
      const offered = weekday[cell] - usual[cell];
      if (Number.isNaN(offered)) continue;
      // Where the weekday has shown its worth, a difference far beyond the noise is taken whole.
      const excess = shares[slot] > 0.5 ? offered - clamp(offered, 3 * widths[slot]) : 0;
      usual[cell] += excess + shares[slot] * (offered - excess);
    }
  }
}
