import { parseDecimal } from "../decimal";

export type Field = string | number | boolean | null | undefined;

/**
 * One CSV field. Numbers keep every digit, and NaN and null are empty.
 * Text that a spreadsheet would run as a formula gets an apostrophe in front.
 */
export function csvField(value: Field): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  if (typeof value !== "string") return String(value);
  if (/^\w[\w:.+-]*(?: [\w:.+-]+)?$/.test(value)) return value;
  const isFormula = /^\s*[=+\-@]|^[\t\r]/.test(value) && !Number.isFinite(parseDecimal(value));
  const text = isFormula ? `'${value}` : value;
  // Semicolons and tabs too: a spreadsheet that splits at them would start a new cell there.
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(fields: readonly Field[]): string {
  return `${fields.map(csvField).join(",")}\n`;
}

export function csvTable(header: readonly string[], rows: readonly (readonly Field[])[]): string {
  return csvLine(header) + rows.map(csvLine).join("");
}
