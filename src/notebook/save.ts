// A notebook's file with new outputs in it, and all else as it was.
import { randomUUID } from "node:crypto";
import {
  type Cell,
  isRunnable,
  joinLines,
  type Notebook,
  type Output,
  PLOTLY_TYPE,
  TABLE_TYPE,
} from "./ipynb";

/** The types that nbformat stores as lists of lines. */
const SPLIT_TYPES = /^text\/|^application\/javascript$|^image\/svg\+xml$/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

const splitLines = (text: unknown): unknown =>
  typeof text === "string" ? (text.match(/[^\n]*\n|[^\n]+/g) ?? []) : text;

/** A figure keeps its SVG alone, which every viewer shows, at a fraction of the size. */
function storedOutput(output: Output): object {
  if (output.output_type === "stream") return { ...output, text: splitLines(output.text) };
  const isFigure = PLOTLY_TYPE in output.data && "image/svg+xml" in output.data;
  const dropped = isFigure ? [PLOTLY_TYPE, "text/html"] : [TABLE_TYPE];
  const forms = Object.entries(output.data)
    .filter(([type]) => !dropped.includes(type))
    .map(([type, content]) => [type, SPLIT_TYPES.test(type) ? splitLines(content) : content]);
  return { ...output, data: Object.fromEntries(forms) };
}

/**
 * `text` is the file as it is now, which someone may have edited during the run. So a cell takes the outputs
 * of the next one that ran with the same source, and keeps its own if there is none.
 */
export function withOutputs(text: string, executed: Notebook): string {
  // JSON.parse would round a long integer, and turn 1.0 into 1.
  const mark = randomUUID();
  const notebook: Notebook = JSON.parse(
    text.replace(STRING_OR_NUMBER, (token) => (token.startsWith('"') ? token : `"${mark}${token}"`)),
  );
  const ran: Cell[] = executed.cells.filter(isRunnable);
  for (const cell of notebook.cells.filter(isRunnable)) {
    const index = ran.findIndex(({ source }) => source === joinLines(cell.source));
    if (index < 0) continue;
    const [{ execution_count, outputs = [] }] = ran.splice(index, 1);
    Object.assign(cell, { execution_count, outputs: outputs.map(storedOutput) });
  }
  return `${JSON.stringify(notebook, null, 1).replace(new RegExp(`"${mark}([^"]*)"`, "g"), "$1")}\n`;
}
