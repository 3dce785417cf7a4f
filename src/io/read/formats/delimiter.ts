import type { ReadOptions } from "../options";

/** A space stands for any run of spaces. */
export type Delimiter = string;

/** The rarer marks first: where a semicolon and a comma fit equally well, the comma is a decimal mark or in a name. */
const MARKS = ["\t", ";", "|", ","];
const SAMPLE_LINES = 100;
const SAMPLE_LENGTH = 2000;

const withoutQuotes = (line: string): string => line.slice(0, SAMPLE_LENGTH).replace(/"[^"]*("|$)/g, "q");

/** Excel's own way to name the separator, in a first line of its own. */
export function declaredDelimiter(line: string): Delimiter | undefined {
  return /^"?sep=(.)"?$/i.exec(line)?.[1];
}

const NUMBER = /^\s*[-+−]?(\d[\d.,'\s]*|\.\d+)([eE][-+]?\d+\s*)?$/;

const DATE = /^\s*\d+[-/.:]\d[-/.:+\dTZ ]*$/;

const shareOf = (lines: readonly string[], test: (line: string) => boolean): number =>
  lines.filter(test).length / lines.length;

/** Of the marks that most lines have, the one that sets the most numbers and dates free. */
function bestMark(lines: readonly string[]): Delimiter | undefined {
  const common = MARKS.filter((mark) => shareOf(lines, (line) => line.includes(mark)) >= 0.5);
  if (common.length < 2) return common[0];
  const numbers = common.map(
    (mark) =>
      lines.flatMap((line) => line.split(mark)).filter((cell) => NUMBER.test(cell) || DATE.test(cell)).length,
  );
  return common[numbers.indexOf(Math.max(...numbers))];
}

export function guessDelimiter(lines: readonly string[], { decimal }: ReadOptions): Delimiter {
  const sample = lines
    .filter((line) => line.trim() !== "")
    .slice(0, SAMPLE_LINES)
    .map(withoutQuotes);
  // Titles and notes have no number in a cell of its own, and no say.
  const withNumbers = sample.filter((line) => /(^|[\t;|,])\s*[-+]?[\d.]+\s*($|[\t;|,])/.test(line));
  const voters = withNumbers.length > 0 ? withNumbers : sample;
  const mark = bestMark(voters);
  if (mark === undefined) {
    const endsInTwoCells = (line: string): boolean => /\S +([-+]?[\d.]+(e[-+]?\d+)?|nan?)\s*$/i.test(line);
    return shareOf(sample, endsInTwoCells) > 0.5 ? " " : ",";
  }
  // One column of numbers with decimal commas: its heading has no comma, or the user said so.
  const mayBeOneColumn = mark === "," && shareOf(voters, (line) => /^\s*-?\d+(,\d+)?\s*$/.test(line)) > 0.5;
  const hasOneHeading =
    /^[^,#`]*\p{L}[^,]*$/u.test(sample[0]) && NUMBER.test(sample[1] ?? "") && lines[1] !== "";
  return mayBeOneColumn && (decimal === "comma" || hasOneHeading) ? ";" : mark;
}
