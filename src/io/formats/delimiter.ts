import type { ReadOptions } from "../read-options";

/** A space stands for any run of spaces. */
export type Delimiter = string;

/** The rarer marks first: where a semicolon and a comma both fit, the comma is a decimal mark or in a name. */
const MARKS = ["\t", ";", "|", ","];
const SAMPLE_LINES = 100;
const SAMPLE_LENGTH = 2000;

const withoutQuotes = (line: string): string => line.slice(0, SAMPLE_LENGTH).replace(/"[^"]*("|$)/g, "q");

/** Excel's own way to name the separator, in a first line of its own. */
export function declaredDelimiter(line: string): Delimiter | undefined {
  return /^"?sep=(.)"?$/i.exec(line)?.[1];
}

/** The mark that most lines have. Titles and notes are outvoted. */
export function guessDelimiter(lines: readonly string[], { decimal }: ReadOptions): Delimiter {
  const sample = lines
    .filter((line) => line.trim() !== "")
    .slice(0, SAMPLE_LINES)
    .map(withoutQuotes);
  // Lines that hold a number outside any prose, where there are some.
  const withNumbers = sample.filter((line) => /(^|[\t;|,])\s*[-+]?[\d.]+\s*($|[\t;|,])/.test(line));
  const voters = withNumbers.length > 0 ? withNumbers : sample;
  const share = (test: (line: string) => boolean): number => voters.filter(test).length / voters.length;
  const shares = MARKS.map((mark) => share((line) => line.includes(mark)));
  const most = Math.max(...shares);
  const mark = MARKS[shares.findIndex((each) => each >= 0.8 * most)];

  if (most >= 0.5) {
    // One column of numbers with commas in them: its heading has none, or the user said so.
    const isOneColumn =
      mark === "," &&
      share((line) => /^\s*-?[\d.]+(,\d+)?\s*$/.test(line)) > 0.5 &&
      (decimal === "comma" ||
        (/^[^,]*\p{L}[^,]*$/u.test(sample[0]) && share((line) => line.includes(",")) < 1));
    return isOneColumn ? ";" : mark;
  }
  const endsInTwoCells = (line: string): boolean => /\S +([-+]?[\d.]+(e[-+]?\d+)?|nan?)\s*$/i.test(line);
  return sample.filter(endsInTwoCells).length > sample.length / 2 ? " " : ",";
}
