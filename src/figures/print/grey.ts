// Many readers print in grey, where colour alone does not tell two curves apart.
import { DASHES, PALETTE, type Spec } from "../theme";

/** Greys that differ by this share of black to white can be told apart in a thin line. */
const CONTRAST = 0.35;

/** NaN for a colour that is not written as #rrggbb, which is then taken to be like any other. */
function lightness(colour: unknown): number {
  const [red, green, blue] = [1, 3, 5].map((at) => Number(`0x${String(colour).slice(at, at + 2)}`) / 255);
  return 0.299 * red + 0.587 * green + 0.114 * blue;
}

interface Look {
  grey: number;
  dash: unknown;
  symbol: unknown;
}

const areAlike = (one: Look, other: Look): boolean =>
  one.dash === other.dash && one.symbol === other.symbol && !(Math.abs(one.grey - other.grey) >= CONTRAST);

/** Gives another dash to each named curve that would look like an earlier one. Curves of one name stay alike. */
export function apartInGrey(traces: Spec[]): Spec[] {
  const inLegend = new Set(traces.filter(({ showlegend }) => showlegend !== false).map(({ name }) => name));
  const looks = new Map<unknown, Look>();
  return traces.map((trace, index) => {
    const { type = "scatter", mode = "lines", name, fill } = trace;
    if (type !== "scatter" || !String(mode).includes("lines") || fill || !name || !inLegend.has(name))
      return trace;
    const line = (trace.line ?? {}) as Spec;
    if (!looks.has(name)) {
      const grey = lightness(line.color ?? PALETTE[index % PALETTE.length]);
      const symbol = String(mode).includes("markers") && ((trace.marker as Spec)?.symbol ?? "circle");
      const choices = [line.dash ?? "solid", ...DASHES].map((dash) => ({ grey, dash, symbol }));
      const isFree = (look: Look): boolean => ![...looks.values()].some((other) => areAlike(look, other));
      looks.set(name, choices.find(isFree) ?? choices[0]);
    }
    return { ...trace, line: { ...line, dash: looks.get(name)!.dash } };
  });
}
