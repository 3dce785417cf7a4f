// Whether a notebook's stored outputs are those of a new run, but for timings and the last digits.
import { createHash } from "node:crypto";
import { inflateSync } from "node:zlib";
import { type Cell, hasTag, joinLines, type Notebook, type Output } from "../../src/notebook/ipynb";

const RELATIVE = 0.002;
/** Numbers this small are rounding errors, which differ between machines. */
const ROUNDING = 1e-9;
const NUMBER = /[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?/g;
const DURATION =
  /[\d.]+(?= ?(?:ms|s|seconds?|times [^.,;]*\b(?:time|fast(?:er)?|slow(?:er)?|long|speed))\b)/g;
const TIMED_COLUMN = /\b(?:milli)?seconds\b|\(m?s\)/i;
/** What `publicData` shows when it is told to leave others' data out, or cannot get it. */
const WITHOUT_DATA = /(?: as stored, since the public data|, for want of its data).*/s;

const mean = (values: ArrayLike<number>) =>
  Array.from(values).reduce((sum, value) => sum + value, 0) / (values.length || 1);

/** A line for each trace and layer: its words, and the mean of its coordinates, colours and pixels. */
function figureLines(svg: string): string[] {
  return svg.split(/(?=<g class="(?:trace|hm|\w+layer))/).map((part) => {
    const found = (pattern: RegExp) => Array.from(part.matchAll(pattern), ([, text]) => text);
    const numbersIn = (pattern: RegExp) =>
      (found(pattern).join(" ").match(NUMBER) ?? []).map((text) => Math.abs(Number(text)));
    const pixels = found(/base64,([^"]*)/g).map((text) => {
      const png = Buffer.from(text, "base64");
      return mean(inflateSync(png.subarray(png.indexOf("IDAT") + 4)));
    });
    const means = [/ (?:d|transform|viewBox)="([^"]*)"/g, /rgb\(([^)]*)\)/g].map((pattern) =>
      mean(numbersIn(pattern)),
    );
    return [...found(/>([^<]+)</g), ...[...means, ...pixels].map((value) => value.toFixed(2))].join(" | ");
  });
}

function tableLines(html: string): string[] {
  const rows = html
    .split(/<tr>|<figcaption>/)
    .slice(1)
    .map((row) => row.split(/<\/t[dh]>/).map((cell) => cell.replace(/<[^>]*>/g, "")));
  return rows.map((row) =>
    row.filter((_, column) => row.length === 1 || !TIMED_COLUMN.test(rows[0][column] ?? "")).join(" | "),
  );
}

function linesOf(output: Output): string[] {
  if (output.output_type === "stream") return output.text.split("\n");
  const { data } = output;
  if ("image/svg+xml" in data) return figureLines(joinLines(data["image/svg+xml"]));
  return "text/csv" in data ? tableLines(joinLines(data["text/html"])) : [joinLines(data["text/plain"])];
}

function areClose(one: string, other: string): boolean {
  const [a, b] = [one, other].map((text) => Number(text.replace("−", "-")));
  const size = Math.max(Math.abs(a), Math.abs(b));
  // A decimal may round the other way. A count may not.
  const lastPlace = /^[^e]*\.[^e]*$/.test(one) ? 1.01 * 10 ** -one.split(".")[1].length : 0;
  return size < ROUNDING || Math.abs(a - b) <= Math.max(RELATIVE * size, lastPlace);
}

function agree(stored: string, fresh = ""): boolean {
  const [one, other] = [stored, fresh].map((line) => line.replace(DURATION, "some"));
  if (one.replace(NUMBER, "#") !== other.replace(NUMBER, "#")) return false;
  const numbers = other.match(NUMBER) ?? [];
  return (one.match(NUMBER) ?? []).every((number, at) => areClose(number, numbers[at]));
}

const NO_DATA = " with no public data";

const cellLines = ({ outputs = [] }: Cell) =>
  outputs
    .flatMap(linesOf)
    .filter(Boolean)
    .map((line) => line.replace(WITHOUT_DATA, NO_DATA));

const lacksData = (cell: Cell) => cellLines(cell).some((line) => line.endsWith(NO_DATA));

/**
 * Whether Math rounds as it does in Node 20 on x86-64. Models are exact given that, on any number of threads.
 * Elsewhere a last bit may differ, and PRMF with most cells missing turns it into several percent.
 */
export function hasUsualArithmetic(): boolean {
  const points = Float64Array.from({ length: 5000 }, (_, at) => (at + 1) / 97);
  const hash = createHash("sha256");
  for (const apply of [Math.sin, Math.cos, Math.exp, Math.log, (x: number) => x ** 1.1])
    hash.update(points.map(apply));
  return hash.digest("hex").startsWith("27b4bdad663f");
}

/** The first difference in each cell. */
export function staleOutputs(stored: Notebook, fresh: Notebook): string[] {
  // The stored run left public data out. Once the new run has some, the two show different things.
  const firstPublic = stored.cells.findIndex((cell, at) => lacksData(cell) && !lacksData(fresh.cells[at]));
  return stored.cells.slice(0, firstPublic < 0 ? undefined : firstPublic).flatMap((cell, at) => {
    if (hasTag(cell, "timing")) return [];
    const [old, now] = [cellLines(cell), cellLines(fresh.cells[at])];
    const line = [...old, ""].findIndex((text, index) => !agree(text, now[index]));
    return line < 0 ? [] : `cell ${at + 1} has "${old[line] ?? ""}" where the run has "${now[line] ?? ""}"`;
  });
}
