import { InputError } from "../../../errors";
import { MAX_LINE_LENGTH } from "../limits";

// Python's csv module on Windows can end lines with \r\r\n, and old spreadsheets with \r alone.
const LINE_END = /\r{0,2}\n|\r/;

/** The lines of a text, a batch at a time. A final line end closes its line and starts no other. */
export async function* lineBatches(pieces: AsyncIterable<string>, name: string): AsyncGenerator<string[]> {
  let unfinished = "";
  const split = (text: string): string[] => {
    const lines = text.split(text.includes("\r") ? LINE_END : "\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    if (unfinished.length <= MAX_LINE_LENGTH) return lines;
    throw new InputError(
      `${name} has a line of more than ${MAX_LINE_LENGTH} characters, which is the limit; write it with time down the rows`,
    );
  };

  // Returns at the end of a piece wait for the next one, which may start with their \n.
  let returns = "";
  for await (const piece of pieces) {
    const text = returns + piece;
    returns = text.endsWith("\r\r") ? "\r\r" : text.endsWith("\r") ? "\r" : "";
    yield split(text.slice(0, text.length - returns.length));
  }
  const last = split(returns);
  yield unfinished === "" ? last : [...last, unfinished];
}
