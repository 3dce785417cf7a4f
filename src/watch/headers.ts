// A feed's headers: telling them from rows, inferring the layout under one, and matching its columns to the sensors.
import { InputError } from "../errors";
import { splitLines } from "../io/read/formats/csv";
import { declaredDelimiter, guessDelimiter } from "../io/read/formats/delimiter";
import type { ReadContext, ReadOptions } from "../io/read/options";
import { TableBuilder } from "../io/read/table/builder";
import { findColumn } from "../io/read/table/columns";
import { kindOf } from "../io/read/table/head";
import { plainHeading, roleOf } from "../io/read/table/headings";
import { inferLayout, type TableLayout } from "../io/read/table/layout";
import { cellsOf } from "../io/read/table/row";
import { listed, quoted } from "../words";

export const looseCells = (line: string): string[] =>
  (cellsOf(line, guessDelimiter([line], {})) ?? [line]).map((cell) => cell.trim());

export class Headers {
  private readonly exact: Map<string, number>;
  private readonly loose = new Map<string, number>();

  /** Sensors are not named where the history only numbered them. */
  constructor(
    readonly names: readonly string[],
    private readonly areNamed: boolean,
  ) {
    this.exact = new Map(names.map((name, sensor) => [name, sensor]));
    names
      .map(plainHeading)
      .forEach((name, sensor) => this.loose.set(name, this.loose.has(name) ? -1 : sensor));
  }

  /** The sensor of a name, or -1. Capitals and punctuation count only where they tell two apart. */
  find(name: string): number {
    return this.exact.get(name) ?? this.loose.get(plainHeading(name)) ?? -1;
  }

  /** Whether a line that is no row heads a time, or mostly sensors. A title, a note or a spoilt row does neither. */
  isHeader(line: string): boolean {
    const cells = looseCells(line);
    const namesMost = (texts: string[]): boolean =>
      this.areNamed
        ? new Set([-1, ...texts.map((text) => this.find(text))]).size - 1 > texts.length / 2
        : texts.join().endsWith(this.names.join());
    if (namesMost(cells) || namesMost(line.trim().split(/ +/))) return true;
    return (
      cells.length > 1 && cells.some((cell) => roleOf(cell) === "time") && !cells.map(kindOf).includes("time")
    );
  }

  /** The sensor of each of a wide layout's columns of values, or -1. Twins take the columns of their name in order. */
  match({ headings, values }: TableLayout): number[] {
    const taken = new Set<number>();
    const sensors = values.map((column) => {
      const heading = headings?.[column - 1] ?? "";
      let sensor = this.find(heading);
      if (sensor >= 0 && this.exact.size < this.names.length)
        sensor = this.names.findIndex((name, at) => name === this.names[sensor] && !taken.has(at));
      return taken.size < taken.add(sensor).size ? sensor : -1;
    });
    const areByPlace = !this.areNamed && values.length === this.names.length && sensors.includes(-1);
    return areByPlace ? [...values.keys()] : sensors;
  }

  /** The layout of a first row, and of the lines `above` it, as a file of those lines would have it. */
  infer(above: readonly string[], row: string, { name, options }: ReadContext): TableLayout {
    const lines = [...above.filter((line) => !declaredDelimiter(line)), row];
    // In a file the rows outnumber the lines above them.
    const sample = [...lines, ...lines.map(() => row)];
    const delimiter = above.map(declaredDelimiter).find(Boolean) ?? guessDelimiter(sample, options);
    const header = above.some((line) => this.isHeader(line)) ? "yes" : undefined;
    const own: ReadOptions = { missing: options.missing, decimal: options.decimal, header, timeAxis: "rows" };
    const context: ReadContext = { name, options: own, notes: [], warnings: [] };
    const builder = new TableBuilder(context, { unit: "line", delimiter });
    splitLines(`${lines.join("\n")}\n`, 1, delimiter, builder, name);
    const table = builder.finish();
    // An option may have been meant for the history alone.
    for (const option of ["time", "sensor", "value"] as const) {
      const given = options[option];
      if (given && (findColumn(table, given) || given.split(",").every((each) => findColumn(table, each))))
        own[option] = given;
    }
    const byPlace = this.areNamed ? undefined : inferLayout(table, context);
    if (byPlace?.kind === "wide" && byPlace.values.length === this.names.length) return byPlace;
    const layout = inferLayout(table, context, (text) => this.find(text) >= 0);
    if (layout.kind === "long" || this.match(layout).some((sensor) => sensor >= 0)) return layout;
    throw new InputError(
      `${name} has no header that names its sensors (${listed(this.names.map(quoted), 4)}); ` +
        "send one first, with a time and either the sensors' names or a sensor and a value",
    );
  }
}
