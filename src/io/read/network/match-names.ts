// Which station is which sensor.
import { distance } from "fastest-levenshtein";
import { finderOf, numbersFrom, plainName } from "../../../series/names";
import type { ReadContext } from "../options";
import { roleOf } from "../table/headings";
import { listed, quoted } from "../../../words";
import { keysOf, type Place, type Sensors } from "./places";

/** Two spellings of a name differ in at most this share of their letters. */
const NEAR = 0.15;
/** Near matches are sought among no more pairs than this. */
const MOST_PAIRS = 250_000;

/** "Terminal 1" is not "Terminal 2", nor "Gate A" "Gate B", nor "North" "South". */
function areNear(first: string, second: string): boolean {
  const marks = (name: string): string =>
    (name.toLowerCase().match(/\d+|\b([a-z]|[ivx]+|[nsew]b|in|out)\b|north|south|east|west/g) ?? []).join();
  const [a, b] = [plainName(first), plainName(second)];
  const reach = Math.floor(NEAR * Math.max(a.length, b.length));
  return Math.abs(a.length - b.length) <= reach && marks(first) === marks(second) && distance(a, b) <= reach;
}

type Found = (Place | undefined)[];

const countOf = (found: Found): number => found.filter(Boolean).length;

/** Each name's place by each column in turn, the column that matches most first. */
function matchBy(keys: readonly string[], names: readonly string[], places: readonly Place[]): Found[] {
  return keys
    .map((key) => names.map(finderOf(places.map(({ keys }) => keys.get(key)))).map((at = -1) => places[at]))
    .sort((a, b) => countOf(b) - countOf(a));
}

function matchNear(
  found: Found,
  names: readonly string[],
  places: readonly Place[],
  context: ReadContext,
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
    ({ sensor, place }) =>
      pairs.filter((other) => other.sensor === sensor || other.place === place).length === 1,
  );
  for (const { sensor, place } of sure) found[sensor] = place;
  if (sure.length === 0) return;
  const shown = sure.map(({ sensor, place }) => `${quoted(names[sensor])} as ${quoted(place.name)}`);
  context.warnings.push(
    `${context.name} spells some names differently; taken by likeness: ${listed(shown, 20)}`,
  );
}

/** Sensors that have only numbers go by an id column, or else by their order. */
function matchNumbered(
  count: number,
  places: readonly Place[],
  { name, notes, warnings }: ReadContext,
): Found {
  const ids = keysOf(places).filter((key) => ["sensor", "index"].includes(roleOf(key) ?? ""));
  const [[fromZero = []], [fromOne = []]] = [0, 1].map((first) =>
    matchBy(ids, numbersFrom(first, count), places),
  );
  if (!fromZero[0] && countOf(fromOne) === count && places.length === count) {
    warnings.push(`${name} numbers its stations from 1, so its station 1 is taken as sensor 0`);
    return fromOne;
  }
  if (countOf(fromZero) > count / 2 || places.length !== count) return fromZero;
  notes.push(`The stations of ${name} are matched to the sensors by their order.`);
  return [...places];
}

/** Each sensor's place. The column that matches most comes first, and others fill in. */
export function matchPlaces(
  { count, names }: Sensors,
  places: readonly Place[],
  context: ReadContext,
): Found {
  if (!names) return matchNumbered(count, places, context);
  const tries = matchBy(keysOf(places), names, places);
  // A number may turn up in any column by chance, so numbers go by the best one alone.
  const triesOf = (name: string): Found[] => (/^[\d.]+$/.test(name) ? tries.slice(0, 1) : tries);
  const found = names.map((name, sensor) => triesOf(name).find((each) => each[sensor])?.[sensor]);
  matchNear(found, names, places, context);
  return found;
}
