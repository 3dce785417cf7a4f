// What a file may hold. docs/data-formats.md states these figures.
import { InputError } from "../../errors";
import { machineBytes } from "../../tensor/memory";

export const MAX_CELLS = 250_000_000;
/** Sensors, steps, or different texts in one column. */
export const MAX_LABELS = 10_000_000;
/** A binary file or one of its parts, unpacked. */
export const MAX_BYTES = 2 ** 31 - 1;
/** A workbook, unpacked, or a GeoJSON file: their parsers hold them as text. */
export const MAX_DOCUMENT_BYTES = 256 * 2 ** 20;
export const MAX_LINE_LENGTH = 32 * 2 ** 20;
export const MAX_EMPTY_LINES = 1_000_000;

/** Reading holds up to three copies of eight bytes a cell. */
export function mostCells(): number {
  return Math.min(MAX_CELLS, Math.floor(machineBytes() / 24));
}

/** `what` is the subject and verb, as in "flows.npy holds". */
export function requireCells(cells: number, what: string): void {
  if (cells <= mostCells()) return;
  throw new InputError(
    `${what} ${cells} cells, and the limit is ${mostCells()}; split it, or use longer steps or fewer sensors`,
  );
}

export function requireBytes(bytes: number, what: string, most = MAX_BYTES): void {
  if (bytes <= most) return;
  const mebibytes = (count: number): string => `${Math.ceil(count / 2 ** 20)} MiB`;
  throw new InputError(`${what} ${mebibytes(bytes)}, and the limit is ${mebibytes(most)}; split it`);
}

export function requireLabels(count: number, what: string, noun: string): void {
  if (count <= MAX_LABELS) return;
  throw new InputError(`${what} more than ${MAX_LABELS} ${noun}, which is the limit; split it`);
}
