import { StringDecoder } from "node:string_decoder";

// Python's csv module on Windows can end lines with \r\r\n, and old spreadsheets with \r alone.
const LINE_END = /\r{0,2}\n|\r/;

/** Calls `onLine` for each line of UTF-8 text. A final line end closes its line and starts no other. */
export async function forEachLine(
  chunks: AsyncIterable<Buffer>,
  onLine: (line: string) => void,
): Promise<void> {
  const decoder = new StringDecoder();
  let unfinished = "";
  const take = (text: string): void => {
    const lines = text.split(text.includes("\r") ? LINE_END : "\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    for (const line of lines) onLine(line);
  };

  // Returns at the end of a chunk wait for the next one, which may start with their \n.
  let returns = "";
  for await (const chunk of chunks) {
    const text = returns + decoder.write(chunk);
    returns = text.endsWith("\r\r") ? "\r\r" : text.endsWith("\r") ? "\r" : "";
    take(text.slice(0, text.length - returns.length));
  }
  take(returns + decoder.end());
  if (unfinished !== "") onLine(unfinished);
}
