import { respell } from "./flags";

export function printLines(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${respell(line)}\n`).join(""));
}

export function printWarning(message: string): void {
  process.stderr.write(`warning: ${respell(message)}\n`);
}

/** Prefixed as commander prefixes usage errors. */
export function printError(message: string): void {
  process.stderr.write(`error: ${respell(message)}\n`);
}
