import { InputError } from "../../../errors";
import { MAX_LINE_LENGTH } from "../limits";

// Python's csv module on Windows can end lines with \r\r\n, and old spreadsheets with \r alone.
const LINE_END = /\r{0,2}\n|\r/;

/** The lines of a text, a batch at a time. A last one with no line end goes to `onCut`, if that is given. */
export async function* lineBatches(
  pieces: AsyncIterable<string>,
  name: string,
  onCut?: (line: string) => void,
): AsyncGenerator<string[]> {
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

  // A return ends its line at once, though the next piece may start with its \n.
  let returns = "";
  for await (const piece of pieces) {
    const [text, counted] = [returns + piece, Number(returns !== "")];
    returns = text.endsWith("\r\r") ? "\r\r" : text.endsWith("\r") ? "\r" : "";
    yield split(returns ? `${text}\n` : text).slice(counted);
  }
  if (unfinished !== "" && onCut) onCut(unfinished);
  else if (unfinished !== "") yield [unfinished];
}
