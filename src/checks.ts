// Checks on the options of the metrics and the generators.
import { InputError } from "./errors";

const shown = (value: unknown): string =>
  value === undefined ? "missing" : typeof value === "number" ? String(value) : JSON.stringify(value);

export function refuse(name: string, value: unknown, wanted: string): never {
  throw new InputError(`\`${name}\` is ${shown(value)}; give ${wanted}`);
}

/** A misspelt option would otherwise pass as its default. */
export function requireKnown(caller: string, options: object, names: readonly string[]): void {
  const taken = names.map((name) => `\`${name}\``).join(", ");
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError(
      `the options of ${caller} are ${shown(options)}; give an object with any of ${taken}`,
    );
  }
  const odd = Object.entries(options).find(([name, value]) => value !== undefined && !names.includes(name));
  if (odd) throw new InputError(`${caller} does not take \`${odd[0]}\`; it takes ${taken}`);
}

const range = (least: number, most: number): string =>
  most === Infinity ? `, ${least} or more` : ` from ${least} to ${most}`;

export function requireWhole(name: string, value: number, least: number, most = Infinity): void {
  if (Number.isSafeInteger(value) && value >= least && value <= most) return;
  refuse(name, value, `a whole number${range(least, most)}`);
}

export function requireWithin(name: string, value: number, least: number, most = Infinity): void {
  if (Number.isFinite(value) && value >= least && value <= most) return;
  refuse(name, value, `a finite number${range(least, most)}`);
}
