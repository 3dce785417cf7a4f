// Delimited text to rows of cells.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import type { Source } from "../source";
import type { RowSink } from "../table/table";
import { declaredDelimiter, type Delimiter, guessDelimiter } from "./delimiter";
import { decodeText } from "./encoding";
import { ScannedLine } from "./scanned-line";
import { linesOf, wholeLines } from "./lines";

const LENGTH_TO_GUESS_FROM = 60_000;
/** A quoted cell may run over this many lines. */
const MOST_LINES_A_RECORD = 1000;

/** Of a block of whole lines, the first being `line`. Gives what is left: a last record whose quote is still open. */
export function splitLines(
  block: string,
  line: number,
  delimiter: Delimiter,
  sink: RowSink,
  name: string,
): { rest: string; line: number } {
  const evenly = (text: string): string =>
    `${text.trim().replace(/("[^"]*")| +/g, (_, cell) => cell ?? " ")}\n`;
  const row = new ScannedLine(delimiter === " " ? linesOf(block).map(evenly).join("") : block, delimiter);
  for (; row.scan(); line++) if (!sink.addScanned?.(row, line)) sink.add(row.cells(), line);
  const rest = row.text.slice(row.next);
  if (rest === "") return { rest, line };

  const { parse, CsvError } = require("csv-parse/sync") as typeof import("csv-parse/sync");
  // Spaces after a cell's closing quote are padding.
  const mark = `\\u{${delimiter.codePointAt(0)!.toString(16)}}`;
  const padded = new RegExp(`(?<=^|${mark})( *"[^"]*(?:""[^"]*)*")(?: +(?=${mark}|$))?`, "gmu");
  let taken = 0;
  const take = (cells: string[]): null => {
    sink.add(cells, line + taken++);
    for (const cell of cells) if (cell.includes("\n")) taken += cell.split("\n").length - 1;
    return null;
  };
  try {
    parse(delimiter === " " ? rest : rest.replace(padded, "$1"), {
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
    if (error.code !== "CSV_QUOTE_NOT_CLOSED") throw strayQuote(name, line + taken);
  }
  return { rest: rest.split("\n").slice(taken).join("\n"), line: line + taken };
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
  let [rest, line] = ["", 1];

  const flush = (): Sink => {
    if (!reader) {
      const lines = linesOf(rest);
      const [first = ""] = lines;
      if (/^\s*(\{\s*("|$)|\[\s*([[{]|$))/.test(first))
        throw new InputError(`${name} is JSON; save the data as CSV`);
      const declared = declaredDelimiter(first);
      if (declared) [rest, line] = [rest.slice(first.length + 1), 2];
      const delimiter = declared ?? guessDelimiter(lines, options);
      reader = { delimiter, sink: open(delimiter) };
    }
    ({ rest, line } = splitLines(rest, line, reader.delimiter, reader.sink, name));
    if (linesOf(rest).length > MOST_LINES_A_RECORD) throw strayQuote(name, line);
    return reader.sink;
  };

  for await (const block of wholeLines(decodeText(source.chunks, context), name)) {
    options.signal?.throwIfAborted();
    rest += block;
    if (reader || rest.length >= LENGTH_TO_GUESS_FROM) flush().expect?.(source.shareRead());
  }
  const sink = flush();
  if (rest !== "") throw strayQuote(name, line);
  return sink;
}
