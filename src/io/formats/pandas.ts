// Frames and series as pandas stores them in HDF5, in its "fixed" and "table" formats.
import { InputError } from "../../errors";
import type { ReadContext } from "../read-options";
import { type FrameColumn, tableOfColumns } from "../table/frame";
import type { Cell, Table } from "../table/table";
import { DAY } from "../time/parse-time";
import { zonedText } from "../time/zone";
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
import type { Variable } from "./variables";

type Field = Metadata & { name: string; offset: number };

/** Python's number for 1 January 1970. */
const ORDINAL_OF_1970 = 719_163;
const TICKS_A_MILLISECOND: Record<string, number> = { s: 1e-3, ms: 1, us: 1e3, ns: 1e6 };
const NOT_A_TIME = -(2 ** 63);

const fromUtf8 = (bytes: string): string => Buffer.from(bytes, "latin1").toString();

/** The texts and whole numbers in a pickle of protocol 0, which has one a line. Nothing in it is run. */
function pickledItems(pickle = ""): string[] {
  const unescape = (text: string): string =>
    text.replace(/\\u(\w{4})|\\U(\w{8})/g, (_, short, long) =>
      String.fromCodePoint(parseInt(short ?? long, 16)),
    );
  return pickle.split("\n").flatMap((line) => {
    const [, text, quotedText, whole] = /^[a(s]*(?:V(.*)|S'(.*)'|[ILF](-?[\d.]+)L?)$/s.exec(line) ?? [];
    return text === undefined ? (quotedText ?? whole ?? []) : unescape(text);
  });
}

/** `kind` is pandas' name for the type, and `zone` a time zone's name or a pickle that holds it. */
function asCells(read: (row: number) => Cell, kind = "", zone?: string): (row: number) => Cell {
  if (kind === "date") return (row) => zonedText((Number(read(row)) - ORDINAL_OF_1970) * DAY);
  if (!kind.startsWith("datetime64")) return read;
  const ticks = TICKS_A_MILLISECOND[/\[(\w+)/.exec(kind)?.[1] ?? "ns"];
  const name =
    zone === undefined || zone === "N."
      ? undefined
      : (/[A-Z]\w+(\/[-+\w]+)+/.exec(zone.replace(/^[a(s]*V/gm, ""))?.[0] ?? "UTC");
  return (row) => (read(row) === NOT_A_TIME ? "" : zonedText(Math.round(Number(read(row)) / ticks), name));
}

/** Blocks group the columns by type. */
function inOrder(columns: FrameColumn[], headings: string[]): FrameColumn[] {
  const places = new Map(headings.map((heading, place) => [heading, place]));
  return columns.toSorted((a, b) => (places.get(a.heading) ?? 0) - (places.get(b.heading) ?? 0));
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
    const bytes = datasetBytes(this.library, table, this.file);
    const info = this.attribute(this.group, "info") ?? "";
    const zone = info.includes("Vtz\n") && /zoneinfo|pytz|timezone|dateutil/.test(info) ? info : undefined;
    const fields = table.metadata.compound_type?.members ?? [];
    const [index, ...columns] = fields.flatMap((field) => this.fieldColumns(table, bytes, field, zone));
    const [indexName = ""] = pickledItems(/Vindex_name\n.*\n(V.*)/.exec(info)?.[1]);
    // The first item is the number of the axis.
    const headings = pickledItems(this.attribute(this.group, "non_index_axes")).slice(1);
    return [{ ...index, heading: indexName }, ...inOrder(columns, headings)];
  }

  private fieldColumns(table: Dataset, bytes: Buffer, field: Field, zone?: string): FrameColumn[] {
    const element = field.type === TYPE.array ? field.array_type! : field;
    const read = this.reader(bytes, element);
    const [kind, type, meta] = ["kind", "dtype", "meta"].map((part) =>
      this.attribute(table, `${field.name}_${part}`),
    );
    const isIndex = field.name === "index";
    const category = meta === "category" ? this.categories(field.name) : undefined;
    const { size } = table.metadata;
    return (isIndex ? [""] : pickledItems(kind)).map((heading, column) => {
      const stored = (row: number): Cell => read(row * size + field.offset + column * element.size);
      return {
        heading,
        at: category ? (row) => category(Number(stored(row))) : asCells(stored, isIndex ? kind : type, zone),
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
    return asCells((index) => read(index * metadata.size), kind, this.attribute(dataset, "tz"));
  }

  private reader(bytes: Buffer, metadata: Metadata): (at: number) => Cell {
    const read = cellReader(bytes, metadata);
    if (read) return read;
    throw new InputError(
      `${this.file} has pickled columns, and unpickling could run code; save it with to_hdf(format="table") or to_csv`,
    );
  }

  private name(node: Group | Dataset): string {
    const name = this.attribute(node, "name") ?? "N.";
    return name === "N." || name.includes("\n") ? "" : fromUtf8(name);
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
  return { name, shape, load };
}
