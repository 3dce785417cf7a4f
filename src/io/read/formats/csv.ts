// Delimited text to rows of cells.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import type { Source } from "../source";
import type { RowSink } from "../table/table";
import { declaredDelimiter, type Delimiter, guessDelimiter } from "./delimiter";
import { decodeText } from "./encoding";
import { lineBatches } from "./lines";
import { ScannedLine } from "./scanned-line";

const LINES_TO_GUESS_FROM = 30;
/** A quoted cell may run over this many lines. */
const MOST_LINES_A_RECORD = 1000;

/** Gives the number of lines taken, which leaves out a last record whose quote is still open. */
export function splitLines(
  lines: string[],
  first: number,
  delimiter: Delimiter,
  sink: RowSink,
  name: string,
): number {
  const row = new ScannedLine(delimiter);
  const evenly = (line: string): string => line.trim().replace(/("[^"]*")| +/g, (_, cell) => cell ?? " ");
  const tidy = delimiter === " " ? lines.map(evenly) : lines;
  let taken = 0;
  for (; taken < lines.length && row.scan(tidy[taken]); taken++)
    if (!sink.addScanned?.(row, first + taken)) sink.add(row.cells(), first + taken);
  if (taken === lines.length) return taken;

  const { parse, CsvError } = require("csv-parse/sync") as typeof import("csv-parse/sync");
  // Spaces after a cell's closing quote are padding.
  const mark = `\\u{${delimiter.codePointAt(0)!.toString(16)}}`;
  const padded = new RegExp(`(?<=^|${mark})( *"[^"]*(?:""[^"]*)*")(?: +(?=${mark}|$))?`, "gmu");
  const rest = tidy.slice(taken).join("\n");
  const text = delimiter === " " ? rest : rest.replace(padded, "$1");
  const take = (cells: string[]): null => {
    sink.add(cells, first + taken++);
    for (const cell of cells) if (cell.includes("\n")) taken += cell.split("\n").length - 1;
    return null;
  };
  try {
    parse(`${text}\n`, {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      // It would take a tab or a space for padding even where that is the delimiter.
      ltrim: delimiter.trim() !== "",
      on_record: take,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code !== "CSV_QUOTE_NOT_CLOSED") throw strayQuote(name, first + taken);
  }
  return taken;
}

function strayQuote(name: string, line: number): InputError {
  return new InputError(
    `${name}, line ${line} has a quote that is not closed at the end of its cell; close or remove it`,
  );
}

/** Gives each row to the sink that `open` makes once the delimiter is known. */
export async function readCsv<Sink extends RowSink>(
  source: Source,
  context: ReadContext,
  open: (delimiter: Delimiter) => Sink,
): Promise<Sink> {
  const { name, options } = context;
  let reader: { delimiter: Delimiter; sink: Sink } | undefined;
  let lines: string[] = [];
  let line = 1;

  const flush = (): Sink => {
    if (!reader) {
      if (/^\s*(\{\s*("|$)|\[\s*([[{]|$))/.test(lines[0] ?? "")) {
        throw new InputError(`${name} is JSON; save the data as CSV`);
      }
      const declared = declaredDelimiter(lines[0] ?? "");
      if (declared) [lines, line] = [lines.slice(1), 2];
      const delimiter = declared ?? guessDelimiter(lines, options);
      reader = { delimiter, sink: open(delimiter) };
    }
    const taken = splitLines(lines, line, reader.delimiter, reader.sink, name);
    [lines, line] = [lines.slice(taken), line + taken];
    if (lines.length > MOST_LINES_A_RECORD) throw strayQuote(name, line);
    return reader.sink;
  };

  for await (const batch of lineBatches(decodeText(source.chunks, context), name)) {
    options.signal?.throwIfAborted();
    lines = lines.concat(batch);
    const isEnough = lines.length >= LINES_TO_GUESS_FROM || lines.some((text) => text.length > 2000);
    if (reader || isEnough) flush().expect?.(source.shareRead());
  }
  const sink = flush();
  if (lines.length > 0) throw strayQuote(name, line);
  return sink;
}
