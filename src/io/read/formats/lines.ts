import { InputError } from "../../../errors";
import { MAX_LINE_LENGTH } from "../limits";

// Python's csv module on Windows can end lines with \r\r\n, and old spreadsheets with \r alone.
const LINE_END = /\r{1,2}\n|\r/g;

/** A text in blocks of whole lines, each ending in \n. A last one with no line end goes to `onCut`, if that is given. */
export async function* wholeLines(
  pieces: AsyncIterable<string>,
  name: string,
  onCut?: (line: string) => void,
): AsyncGenerator<string> {
  let unfinished = "";
  // A return ends its line at once, though the next piece may start with its \n.
  let returns = "";
  for await (const piece of pieces) {
    const [typed, counted] = [returns + piece, Number(returns !== "")];
    returns = typed.endsWith("\r\r") ? "\r\r" : typed.endsWith("\r") ? "\r" : "";
    const text = typed.includes("\r")
      ? (returns ? `${typed}\n` : typed).replace(LINE_END, "\n").slice(counted)
      : typed;
    const end = text.lastIndexOf("\n") + 1;
    yield end > 0 ? unfinished + text.slice(0, end) : "";
    unfinished = end > 0 ? text.slice(end) : unfinished + text;
    if (unfinished.length > MAX_LINE_LENGTH)
      throw new InputError(
        `${name} has a line of more than ${MAX_LINE_LENGTH} characters, which is the limit; write it with time down the rows`,
      );
  }
  if (unfinished !== "" && onCut) onCut(unfinished);
  else if (unfinished !== "") yield `${unfinished}\n`;
}

export const linesOf = (block: string): string[] => block.split("\n").slice(0, -1);
