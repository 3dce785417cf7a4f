// Which sensors the labels cover. Nobody looked at the others, so an alarm there is neither true nor false.
import { InputError } from "../../../errors";
import type { Coverage, LabelledEvent } from "../../../metrics/label-comparison";
import { counted, listed, quoted } from "../../../words";
import type { TextRow } from "../side-table";
import { sensorFinder } from "./list";
import type { LabelContext } from "./times";

const STATEMENT = /^#\s*covers\s*[:=]\s*/i;

/** From lines such as `# covers: north|south`. */
export function coverageIn(comments: readonly TextRow[]): Coverage | undefined {
  const named = comments.flatMap(({ cells }) =>
    STATEMENT.test(cells[0]) ? cells.map((cell) => cell.replace(STATEMENT, "")) : [],
  );
  return named.length > 0 ? named.filter(Boolean) : undefined;
}

export function eventsAt<Event extends LabelledEvent>(
  events: readonly Event[],
  covers?: readonly number[],
): Event[] {
  const rows = covers && new Set(covers);
  return events
    .map((event) => ({ ...event, sensors: event.sensors.filter((row) => rows?.has(row) ?? true) }))
    .filter(({ sensors }) => sensors.length > 0);
}

/** `covers` is absent where they cover every sensor. */
export function withinCoverage(
  all: LabelledEvent[],
  coverage: Coverage | undefined,
  { data, name, notes, warnings }: LabelContext,
): { events: LabelledEvent[]; covers?: number[] } {
  if (coverage === undefined) return { events: all };
  const find = sensorFinder(data);
  const found = [coverage].flat().flatMap((typed) => {
    if (typeof typed === "number") return find(typed);
    return /^labell?ed$/i.test(typed) ? all.flatMap(({ sensors }) => sensors) : find(String(typed));
  });
  const unknown = found.filter((sensor) => typeof sensor === "string");
  if (unknown.length > 0)
    throw new InputError(
      `${name}: covers names ${listed(unknown.map(quoted))}, which the data lacks; give its sensors, or the word labelled`,
    );
  const covers = [...new Set(found as number[])].sort((a, b) => a - b);
  const { sensors } = data.series;
  if (covers.length === sensors) return { events: all };
  const events = eventsAt(all, covers);
  if (events.length === 0)
    throw new InputError(`${name}: no label is at a sensor that covers names; add their sensors to it`);
  if (events.length < all.length)
    warnings.push(
      `left out of ${name} for the comparison, ${counted(all.length - events.length, "label")} at sensors that it does not cover`,
    );
  notes.push(`The labels cover ${covers.length} of the ${sensors} sensors, and only those are scored.`);
  return { events, covers };
}
