// Lists in a study, and the combinations of their values.
import type { Path } from "./mistakes";
import type { StudyValue } from "../types";

/** Leaves a setting to its default. */
export const DEFAULT = "default";

export type Settings = Record<string, StudyValue>;

/** One value for each setting of a section, and where each came from. */
export interface Choice {
  /** As typed, the word "default" included. */
  shown: Settings;
  /** What is passed on. */
  values: Settings;
  path: Path;
  places: Record<string, Path>;
}

/** The items of a list, or a lone value, each with its path. */
export function itemsOf<Item>(value: Item | readonly Item[], path: Path): [Item, Path][] {
  return Array.isArray(value)
    ? Array.from(value, (item, index) => [item, [...path, index]])
    : [[value as Item, path]];
}

export function givenEntries(section: object): [string, unknown][] {
  return Object.entries(section).filter(([, value]) => value !== undefined);
}

export function countChoices(section: object): number {
  return Object.values(section).reduce((count, value) => count * itemsOf(value, []).length, 1);
}

/** Every combination, the last setting changing fastest. */
export function choicesOf(section: object, path: Path): Choice[] {
  let choices: Choice[] = [{ shown: {}, values: {}, path, places: {} }];
  for (const [name, axis] of givenEntries(section)) {
    choices = choices.flatMap(({ shown, values, places }) =>
      itemsOf(axis as StudyValue, [...path, name]).map(([value, place]) => ({
        shown: { ...shown, [name]: value },
        values: value === DEFAULT ? values : { ...values, [name]: value },
        path,
        places: { ...places, [name]: place },
      })),
    );
  }
  return choices;
}

/** The place of the first setting that an error names, or else `fallback`. */
export function blame(error: Error, { places }: Choice, fallback: Path): Path {
  const names = Array.from(error.message.matchAll(/`(\w+)/g), ([, name]) => name);
  return names.map((name) => places[name]).find(Array.isArray) ?? fallback;
}

/** In the order of first appearance. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    if (groups.has(key)) groups.get(key)!.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

export function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Set(items)];
}

export function omit<Value>(record: Record<string, Value>, names: readonly string[]): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).filter(([name]) => !names.includes(name)));
}
