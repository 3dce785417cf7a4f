// The page's controls and empty lists. Their text is the project's own, so it needs no escaping.
import { tableElement } from "../table";

/** A control with a name has its value kept in the address. */
export function selectHtml(name: string, label: string, options: Record<string, string>): string {
  const choices = Object.entries(options).map(([value, text]) => `<option value="${value}">${text}</option>`);
  return `<select name="${name}" aria-label="${label}">${choices.join("")}</select>`;
}

/** ../browser/row-list.ts fills it. */
export function listHtml(id: string, headings: string[]): string {
  const numeric = headings.map((text) => /^(Links|Peak|Net)$/.test(text));
  return `<div class="list" id="${id}">${tableElement({ columns: headings, rows: [] }, numeric)}</div>`;
}
