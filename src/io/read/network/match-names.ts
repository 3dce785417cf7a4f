// Which station is which sensor.
import { finderOf, numbersFrom, plainName } from "../../../series/names";
import type { ReadContext } from "../options";
import { roleOf } from "../table/headings";
import { listed, quoted } from "../../../words";
import type { Place } from "./places";

/** Two spellings of a name differ in at most this share of their letters. */
const NEAR = 0.15;
/** Near matches are sought among no more pairs than this. */
const MOST_PAIRS = 250_000;

function editDistance(first: string, second: string): number {
  let row = Array.from({ length: second.length + 1 }, (_, at) => at);
  for (let i = 0; i < first.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < second.length; j++)
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(first[i] !== second[j])));
    row = next;
  }
  return row[second.length];
}

/** "Terminal 1" is not "Terminal 2", nor "Gate A" "Gate B", nor "North" "South". */
function areNear(first: string, second: string): boolean {
  const marks = (name: string): string =>
    (name.toLowerCase().match(/\d+|\b([a-z]|[ivx]+|[nsew]b|in|out)\b|north|south|east|west/g) ?? []).join();
  const [a, b] = [plainName(first), plainName(second)];
  const reach = Math.floor(NEAR * Math.max(a.length, b.length));
  return (
    reach > 0 &&
    a.length < 200 &&
    Math.abs(a.length - b.length) <= reach &&
    marks(first) === marks(second) &&
    editDistance(a, b) <= reach
  );
}

function matchBy(key: string, names: readonly string[], places: readonly Place[]): (Place | undefined)[] {
  const find = finderOf(places.map(({ keys }) => keys.get(key)));
  return names.map((name) => places[find(name) ?? -1]);
}

function matchNear(
  found: (Place | undefined)[],
  names: readonly string[],
  places: readonly Place[],
  { name, warnings }: ReadContext,
): void {
  const taken = new Set(found);
  const free = places.filter((place) => !taken.has(place));
  const open = names.flatMap((_, sensor) => (found[sensor] ? [] : [sensor]));
  if (open.length * free.length > MOST_PAIRS) return;
  const pairs = open.flatMap((sensor) =>
    free
      .filter(({ keys }) => [...keys.values()].some((text) => areNear(names[sensor], text)))
      .map((place) => ({ sensor, place })),
  );
  const sure = pairs.filter(
    (pair) =>
      !pairs.some((other) => other !== pair && (other.sensor === pair.sensor || other.place === pair.place)),
  );
  for (const { sensor, place } of sure) found[sensor] = place;
  if (sure.length === 0) return;
  const shown = sure.map(({ sensor, place }) => `${quoted(names[sensor])} as ${quoted(place.name)}`);
  warnings.push(`${name} spells some names differently; taken by likeness: ${listed(shown, 20)}`);
}

const countOf = (found: readonly unknown[]): number => found.filter(Boolean).length;

/** Sensors that have only numbers go by an id column, or else by their order. */
function matchNumbered(
  count: number,
  keys: string[],
  places: readonly Place[],
  context: ReadContext,
): (Place | undefined)[] {
  const ids = keys.filter((key) => ["sensor", "index"].includes(roleOf(key) ?? ""));
  const from = (first: number): (Place | undefined)[] =>
    ids
      .map((key) => matchBy(key, numbersFrom(first, count), places))
      .sort((a, b) => countOf(b) - countOf(a))[0] ?? [];
  const [fromZero, fromOne] = [from(0), from(1)];
  if (!fromZero[0] && countOf(fromOne) === count && places.length === count) {
    context.warnings.push(
      `${context.name} numbers its stations from 1, so its station 1 is taken as sensor 0`,
    );
    return fromOne;
  }
  if (countOf(fromZero) > count / 2 || places.length !== count)
    return Array.from({ length: count }, (_, sensor) => fromZero[sensor]);
  context.notes.push(`The stations of ${context.name} are matched to the sensors by their order.`);
  return [...places];
}

/** Each sensor's place. The column that matches most comes first, and others fill in. */
export function matchPlaces(
  count: number,
  names: readonly string[] | undefined,
  places: readonly Place[],
  context: ReadContext,
): (Place | undefined)[] {
  const keys = [...new Set(places.flatMap((place) => [...place.keys.keys()]))];
  if (!names) return matchNumbered(count, keys, places, context);
  const tries = keys.map((key) => matchBy(key, names, places)).sort((a, b) => countOf(b) - countOf(a));
  // A number may turn up in any column by chance, so numbers go by the best one alone.
  const found = names.map(
    (name, sensor) =>
      (/^[\d.]+$/.test(name) ? tries.slice(0, 1) : tries).find((each) => each[sensor])?.[sensor],
  );
  matchNear(found, names, places, context);
  return found;
}
