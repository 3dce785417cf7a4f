// Mistakes in a study, each named with its place.
import { InputError } from "../../errors";

/** The way to a value, such as ["models", 0, "tau", 1]. */
export type Path = readonly (string | number)[];

/** Where a value, or with `atKey` its name, stands in the study's file: "study.yaml:4:21". */
export type Locate = (path: Path, atKey?: boolean) => string;

const MOST_SHOWN = 20;

/** Backticks would make the command respell a study's settings as flags. */
export function plainMessage(error: unknown): string {
  if (error instanceof InputError) return error.message.replace(/`(\w+(?:\.\w+)?)`/g, "$1");
  return error instanceof Error ? `${error.name}: ${error.message}` : String(error);
}

export class Mistakes {
  private readonly found = new Set<string>();

  constructor(private readonly locate?: Locate) {}

  describe(path: Path, message: string, atKey = false): string {
    const way = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("");
    return [this.locate?.(path, atKey), way.slice(1), message].filter(Boolean).join(": ");
  }

  add(path: Path, message: string, atKey = false): void {
    this.found.add(this.describe(path, message, atKey));
  }

  /** Notes the InputError that a check throws, and says whether it passed. */
  check(path: Path, check: () => unknown, atKey = false): boolean {
    try {
      check();
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.add(path, plainMessage(error), atKey);
      return false;
    }
  }

  throwIfAny(): void {
    const lines = [...this.found].slice(0, MOST_SHOWN);
    if (this.found.size > MOST_SHOWN) lines.push(`and ${this.found.size - MOST_SHOWN} more mistakes`);
    if (lines.length > 0) throw new InputError(lines.join("\n"));
  }
}
