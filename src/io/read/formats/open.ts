// From a file's bytes to rows of cells, an array or a frame. Each format's code loads when it is met.
import { InputError } from "../../../errors";
import { MAX_DOCUMENT_BYTES, requireBytes } from "../limits";
import { type ReadContext, refuseOptions } from "../options";
import { allBytes, bufferSource, gunzipped, type Source } from "../source";
import type { Origin } from "../table/builder";
import type { RowSink, Table } from "../table/table";
import { listed, quoted } from "../../words";
import { readCsv } from "./csv";
import { sniff } from "./sniff";
import type { NumericArray } from "./axes";

/** Text and sheets give their rows to a sink; other formats hold an array or a whole table. */
export type Opened<Sink> = { sink: Sink } | { loaded: NumericArray | Table };
type NewSink<Sink> = (origin: Origin) => Sink;

/** A file may be packed twice by mistake, but not without end. */
const MOST_WRAPPINGS = 3;

const load = {
  hdf5: (): typeof import("./hdf5") => require("./hdf5"),
  mat: (): typeof import("./mat") => require("./mat"),
  netCdf: (): typeof import("./netcdf-classic") => require("./netcdf-classic"),
  npy: (): typeof import("./npy") => require("./npy"),
  parquet: (): typeof import("./parquet") => require("./parquet"),
  tsf: (): typeof import("./tsf") => require("./tsf"),
  workbook: (): typeof import("./workbook") => require("./workbook"),
  zip: (): typeof import("./zip") => require("./zip"),
};

class Opener<Sink extends RowSink> {
  private wrappings = 0;

  constructor(
    private readonly context: ReadContext,
    private readonly newSink: NewSink<Sink>,
  ) {}

  async open(source: Source): Promise<Opened<Sink>> {
    const { context } = this;
    const { name } = context;
    switch (sniff(source.head, name)) {
      case "text":
        this.refuse(["sheet", "variable"], "a text file");
        return {
          sink: await readCsv(source, context, (delimiter) => this.newSink({ unit: "line", delimiter })),
        };
      case "gzip":
        return this.unwrapped(await gunzipped(source, name));
      case "zip":
        return this.zip(await allBytes(source, name));
      case "xls":
        return this.workbook(await allBytes(source, name, MAX_DOCUMENT_BYTES));
      case "npy":
        this.refuse(["sheet", "variable"], "a single array");
        return { loaded: await load.npy().readNpy(source, context) };
      case "mat":
        this.refuse(["sheet"], "a MAT-file");
        return { loaded: load.mat().readMat(await allBytes(source, name), context) };
      case "netcdf":
        this.refuse(["sheet"], "a NetCDF file");
        return { loaded: load.netCdf().readClassicNetCdf(await allBytes(source, name), context) };
      case "parquet":
        this.refuse(["sheet", "variable"], "a Parquet file");
        return { loaded: await load.parquet().readParquet(source, context) };
      case "tsf":
        this.refuse(["sheet", "variable"], "a .tsf file");
        return { loaded: await load.tsf().readTsf(source, context) };
      case "hdf5":
        this.refuse(["sheet"], "an HDF5 file");
        return { loaded: await load.hdf5().readHdf5(source, context) };
    }
  }

  private refuse(options: ("sheet" | "variable")[], kind: string): void {
    refuseOptions(this.context.options, options, `${this.context.name} is ${kind}`);
  }

  private unwrapped(source: Source): Promise<Opened<Sink>> {
    if (++this.wrappings <= MOST_WRAPPINGS) return this.open(source);
    throw new InputError(`${this.context.name} is packed many times over; unpack it first`);
  }

  private workbook(bytes: Buffer): Opened<Sink> {
    this.refuse(["variable"], "a workbook, whose parts `sheet` chooses among");
    const sink = this.newSink({ unit: "row" });
    load.workbook().readWorkbook(bytes, this.context, sink);
    return { sink };
  }

  private async zip(bytes: Buffer): Promise<Opened<Sink>> {
    const { name } = this.context;
    const entries = load.zip().zipEntries(bytes, name);
    const names = entries.map((entry) => entry.name);
    if (names.some((each) => /^(xl\/workbook\.|content\.xml$)/.test(each))) {
      const size = entries.reduce((total, entry) => total + entry.size, 0);
      requireBytes(size, `${name} unpacks to`, MAX_DOCUMENT_BYTES);
      // SheetJS checks neither sizes nor checksums.
      for (const entry of entries) entry.bytes();
      return this.workbook(bytes);
    }
    if (names.every((each) => each.endsWith(".npy"))) {
      this.refuse(["sheet"], "a NumPy archive");
      return { loaded: load.npy().readNpz(entries, this.context) };
    }
    if (entries.length === 1) return this.unwrapped(bufferSource(entries[0].bytes()));
    throw new InputError(
      `${name} is a zip archive of ${listed(names.map(quoted), 3)}; unpack it, and give one data file`,
    );
  }
}

export function openData<Sink extends RowSink>(
  source: Source,
  context: ReadContext,
  newSink: NewSink<Sink>,
): Promise<Opened<Sink>> {
  return new Opener(context, newSink).open(source);
}
