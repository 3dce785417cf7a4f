// A live stream's lines as cells. Each line stands alone, so that a stray quote costs one row and not the rest.
import { InputError } from "../errors";
import { MAX_LINE_LENGTH } from "../io/read/limits";

/** The lines that each chunk completes. Of a line over the limit only the start is kept. */
export async function* streamLines(
  chunks: AsyncIterable<Buffer>,
  encoding = "utf-8",
): AsyncGenerator<string[]> {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    throw new InputError(`\`encoding\` is ${JSON.stringify(encoding)}; give one such as utf-8 or gbk`);
  }
  let unfinished = "";
  for await (const chunk of chunks) {
    const lines = decoder.decode(chunk, { stream: true }).split("\n");
    lines[0] = unfinished.length > MAX_LINE_LENGTH ? unfinished : unfinished + lines[0];
    unfinished = lines.pop()!;
    yield lines;
  }
  yield [unfinished + decoder.decode()];
}

/** The mark that a header has most of, outside quotes. */
export function delimiterOf(header: string): string {
  const bare = header.replace(/"[^"]*"/g, "");
  return [",", "\t", ";", "|"].reduce((best, mark) =>
    bare.split(mark).length > bare.split(best).length ? mark : best,
  );
}

/** Undefined where a quote is not closed. */
export function splitCells(line: string, delimiter: string): string[] | undefined {
  if (!line.includes('"')) return line.split(delimiter);
  const { parse, CsvError } = require("csv-parse/sync") as typeof import("csv-parse/sync");
  try {
    return (parse(line, { delimiter, relax_quotes: true, trim: delimiter !== "\t" }) as string[][])[0];
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}
