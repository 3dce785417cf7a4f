// Sensors' names as another file may spell them.
import { quoted } from "../words";

/** Without case, accents, spaces and punctuation; 007 and 7.0 are 7. */
export function plainName(name: string): string {
  if (/^\d{1,15}(\.0*)?$/.test(name)) return String(Number(name));
  const plain = name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/(?<=\d)[^\p{L}\d]+(?=\d)/gu, "_")
    .replace(/[\u0300-\u036f]|[^\p{L}\p{N}\p{M}_]|(?<!\d)_|_(?!\d)/gu, "");
  return plain || name;
}

export type Finder = (text: string) => number | undefined;

/** The result gives the place of the first name that is spelled as a text, or else of the first that is plainly the same. */
export function finderOf(names: readonly (string | undefined)[]): Finder {
  const [exact, plain] = [String, plainName].map(
    (spell) =>
      new Map(names.flatMap((name, place) => (name ? [[spell(name), place] as const] : [])).reverse()),
  );
  return (text) => exact.get(text) ?? plain.get(plainName(text));
}

/** As sensors with no names are called. */
export const numbersFrom = (first: number, count: number): string[] =>
  Array.from({ length: count }, (_, place) => String(first + place));

/** Shows in a message what the sensors are called. */
export const someNames = (count: number, names?: readonly string[]): string =>
  names ? `names such as ${quoted(names[0])}` : `numbers from 0 to ${count - 1}`;
