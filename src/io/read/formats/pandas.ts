// Frames and series as pandas stores them in HDF5, in its "fixed" and "table" formats.
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { type FrameColumn, tableOfColumns } from "../table/frame";
import type { Cell, Table } from "../table/table";
import { DAY } from "../../../series/duration";
import { periodStart, toMilliseconds, toSeconds } from "../../time/ticks";
import { timeTexts } from "../../time/zone";
import {
  attribute,
  cellReader,
  type Dataset,
  datasetBytes,
  type Group,
  type Library,
  type Metadata,
  TYPE,
} from "./hdf5-data";
import { frequencyOf, nameText, zoneOf } from "./pandas-objects";
import { Call, lookUp, type Pickled, unpickle } from "./pickle";
import type { Variable } from "./variables";

type Field = Metadata & { name: string; offset: number };

/** Python's number for 1 January 1970. */
const ORDINAL_OF_1970 = 719_163;

/** What pandas notes of an array beside its numbers. */
interface Meaning {
  /** pandas' name for the type. */
  readonly kind?: string;
  readonly zone?: Pickled;
  /** Whole numbers that have one are periods. */
  readonly frequency?: Pickled;
}

function asCells(
  read: (row: number) => Cell,
  { kind = "", zone, frequency }: Meaning,
  file: string,
): (row: number) => Cell {
  const unit = /\[(\w+)/.exec(kind)?.[1] ?? "ns";
  if (kind.startsWith("timedelta64")) return (row) => toSeconds(Number(read(row)), unit);
  const toTime = kind.startsWith("datetime64")
    ? (ticks: number): number => toMilliseconds(ticks, unit)
    : kind === "date"
      ? (day: number): number => (day - ORDINAL_OF_1970) * DAY
      : kind === "integer" && frequency instanceof Call && periodStart(frequencyOf(frequency), file);
  if (!toTime) return read;
  const text = timeTexts(zoneOf(zone, file));
  return (row) => text(toTime(Number(read(row))));
}

/** Blocks group the columns by type. Names may repeat. */
function inOrder(columns: FrameColumn[], headings: string[]): FrameColumn[] {
  const places = new Map<string, number[]>(headings.map((heading) => [heading, []]));
  headings.forEach((heading, place) => places.get(heading)!.push(place));
  return columns
    .map((column) => ({ column, place: places.get(column.heading)?.shift() ?? 0 }))
    .sort((a, b) => a.place - b.place)
    .map(({ column }) => column);
}

class Frame {
  constructor(
    private readonly library: Library,
    private readonly group: Group,
    private readonly file: string,
  ) {}

  /** An array a block of columns, and the index and the headings as arrays of their own. */
  fixedColumns(): FrameColumn[] {
    if (!this.has("axis0") && this.has("values"))
      return [
        ...this.index("index"),
        { heading: this.name(this.group) || "value", at: this.cells("values") },
      ];
    const columns: FrameColumn[] = [];
    for (let block = 0; this.has(`block${block}_values`); block++) {
      const [headings, at] = [this.headings(`block${block}_items`), this.cells(`block${block}_values`)];
      headings.forEach((heading, column) =>
        columns.push({ heading, at: (row) => at(row * headings.length + column) }),
      );
    }
    return [...this.index("axis1"), ...inOrder(columns, this.headings("axis0"))];
  }

  /** One data set of records, whose fields are the index and blocks of columns. */
  tableColumns(): FrameColumn[] {
    const table = this.dataset("table");
    // The HDF5 library cannot read the old type of time in which PyTables stores these.
    if (table.metadata.compound_type?.members.some(({ type }) => type === TYPE.time))
      throw new InputError(
        `${this.file} has Python dates for its index, which are not read; save it after pandas.to_datetime`,
      );
    const bytes = datasetBytes(this.library, table, this.file);
    const info = this.object(this.group, "info");
    const fields = table.metadata.compound_type?.members ?? [];
    const [index, ...columns] = fields.flatMap((field) =>
      this.fieldColumns(table, bytes, field, lookUp(info, field.name)),
    );
    const headings = this.names(lookUp(this.object(this.group, "non_index_axes"), 0, 1));
    return [
      { ...index, heading: nameText(lookUp(info, "index", "index_name"), this.file) },
      ...inOrder(columns, headings),
    ];
  }

  private fieldColumns(table: Dataset, bytes: Buffer, field: Field, info: Pickled): FrameColumn[] {
    const element = field.type === TYPE.array ? field.array_type! : field;
    const read = this.reader(bytes, element);
    const isIndex = field.name === "index";
    const meaning = {
      kind: this.attribute(table, isIndex ? "index_kind" : `${field.name}_dtype`),
      zone: lookUp(info, "tz"),
      frequency: lookUp(info, "freq"),
    };
    const isCategory = this.attribute(table, `${field.name}_meta`) === "category";
    const category = isCategory ? this.categories(field.name) : undefined;
    const headings = isIndex ? [""] : this.names(this.object(table, `${field.name}_kind`));
    if (headings.length !== Math.floor(field.size / element.size))
      throw new InputError(
        `${this.file} has column names that are not read; save it with columns.astype(str)`,
      );
    const { size } = table.metadata;
    return headings.map((heading, column) => {
      const stored = (row: number): Cell => read(row * size + field.offset + column * element.size);
      return {
        heading,
        at: category ? (row) => category(Number(stored(row))) : asCells(stored, meaning, this.file),
      };
    });
  }

  /** A categorical column holds codes, and their texts are a series of their own. */
  private categories(field: string): (code: number) => Cell {
    const series = new Frame(this.library, this.group.get(`meta/${field}/meta`) as Group, this.file);
    const [, { at }] = series.tableColumns();
    return (code) => (code < 0 ? "" : at(code));
  }

  /** Rows and columns, without reading them. */
  shape(): number[] {
    const length = (...names: string[]): number => {
      const name = names.find((each) => this.has(each));
      return name ? (this.dataset(name).shape?.[0] ?? 0) : 1;
    };
    if (this.has("table"))
      return [length("table"), Math.max(2, Math.floor(this.dataset("table").metadata.size / 8) - 1)];
    return [length("axis1", "axis1_label0", "values"), length("axis0", "axis0_label0")];
  }

  private index(key: string): FrameColumn[] {
    if (this.has(key)) return [{ heading: this.name(this.dataset(key)), at: this.cells(key) }];
    const levels: FrameColumn[] = [];
    for (let level = 0; this.has(`${key}_level${level}`); level++) {
      const [values, codes] = [this.cells(`${key}_level${level}`), this.cells(`${key}_label${level}`)];
      const known: Cell[] = [];
      const at = (code: number): Cell => (code < 0 ? "" : (known[code] ??= values(code)));
      levels.push({
        heading: this.name(this.dataset(`${key}_level${level}`)),
        at: (row) => at(Number(codes(row))),
      });
    }
    return levels;
  }

  private headings(key: string): string[] {
    const levels = this.index(key);
    const [count] = this.dataset(this.has(key) ? key : `${key}_label0`).shape!;
    return Array.from({ length: count }, (_, column) => levels.map(({ at }) => at(column)).join(" "));
  }

  private cells(key: string): (index: number) => Cell {
    const dataset = this.dataset(key);
    const { metadata } = dataset;
    // Pickled data is refused before it is read.
    this.reader(Buffer.alloc(0), metadata);
    const read = this.reader(datasetBytes(this.library, dataset, this.file), metadata);
    const kind = this.attribute(dataset, "value_type") ?? this.attribute(dataset, "kind");
    const meaning = { kind, zone: this.object(dataset, "tz"), frequency: this.object(dataset, "freq") };
    return asCells((index) => read(index * metadata.size), meaning, this.file);
  }

  private reader(bytes: Buffer, metadata: Metadata): (at: number) => Cell {
    const read = cellReader(bytes, metadata);
    if (read) return read;
    throw new InputError(
      `${this.file} has pickled columns, and unpickling could run code; save it with to_hdf(format="table") or to_csv`,
    );
  }

  private name(node: Group | Dataset): string {
    return nameText(this.object(node, "name"), this.file);
  }

  private names(list: Pickled): string[] {
    return Array.isArray(list) ? list.map((name) => nameText(name, this.file)) : [];
  }

  /** PyTables stores text as it is, and pickles all else. */
  private object(node: Group | Dataset, name: string): Pickled {
    const stored = this.attribute(node, name) ?? "N.";
    const pickled = unpickle(stored);
    return pickled === undefined ? Buffer.from(stored, "latin1").toString() : pickled;
  }

  private has(key: string): boolean {
    return this.group.keys().includes(key);
  }

  private dataset(key: string): Dataset {
    return this.group.get(key) as Dataset;
  }

  private attribute(node: Group | Dataset, name: string): string | undefined {
    return attribute(this.library, node, name);
  }
}

export function pandasVariable(library: Library, group: Group, name: string, file: string): Variable {
  const frame = new Frame(library, group, file);
  const shape = frame.shape();
  const load = (context: ReadContext): Table =>
    tableOfColumns(
      group.keys().includes("table") ? frame.tableColumns() : frame.fixedColumns(),
      shape[0],
      context,
    );
  return { name, shape, isTable: true, load };
}
