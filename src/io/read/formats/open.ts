// From a file's bytes to rows of cells, an array or a frame. Each format's code loads when it is met.
import { InputError } from "../../../errors";
import { MAX_DOCUMENT_BYTES, requireBytes } from "../limits";
import { type ReadContext, refuseOptions } from "../options";
import { allBytes, bufferSource, gunzipped, type Source } from "../source";
import type { Origin } from "../table/builder";
import type { RowSink, Table } from "../table/table";
import { listed, quoted } from "../../../words";
import { readCsv } from "./csv";
import { sniff } from "./sniff";
import type { NumericArray } from "./axes";

/** Text and sheets give their rows to a sink; other formats hold an array or a whole table. */
export type Opened<Sink> = { sink: Sink } | { loaded: NumericArray | Table };

/** A file may be packed twice by mistake, but not without end. */
const MOST_WRAPPINGS = 3;

const load = {
  hdf5: (): typeof import("./hdf5") => require("./hdf5"),
  mat: (): typeof import("./mat") => require("./mat"),
  netCdf: (): typeof import("./netcdf-classic") => require("./netcdf-classic"),
  npy: (): typeof import("./npy") => require("./npy"),
  parquet: (): typeof import("./parquet") => require("./parquet"),
  tsf: (): typeof import("./tsf") => require("./tsf"),
};

/** As messages call them. Some hold several variables. */
const KINDS = { npy: "a single array", parquet: "a Parquet file", tsf: "a .tsf file" };
const CONTAINERS = { mat: "a MAT-file", netcdf: "a NetCDF file", hdf5: "an HDF5 file" };

export async function openData<Sink extends RowSink>(
  source: Source,
  context: ReadContext,
  newSink: (origin: Origin) => Sink,
  wrappings = 0,
): Promise<Opened<Sink>> {
  const { name, options } = context;
  if (wrappings > MOST_WRAPPINGS) throw new InputError(`${name} is packed many times over; unpack it first`);
  const open = (inner: Source): Promise<Opened<Sink>> => openData(inner, context, newSink, wrappings + 1);
  const workbook = (bytes: Buffer): Opened<Sink> => {
    refuseOptions(options, ["variable"], `${name} is a workbook, whose parts \`sheet\` chooses among`);
    const sink = newSink({ unit: "row" });
    (require("./workbook") as typeof import("./workbook")).readWorkbook(bytes, context, sink);
    return { sink };
  };
  const format = sniff(source.head, name);
  if (format === "gzip") return open(await gunzipped(source, name));
  if (format === "xls") return workbook(await allBytes(source, name, MAX_DOCUMENT_BYTES));
  if (format === "text") {
    refuseOptions(options, ["sheet", "variable"], `${name} is a text file`);
    return { sink: await readCsv(source, context, (delimiter) => newSink({ unit: "line", delimiter })) };
  }
  if (format !== "zip") {
    const unused = format in KINDS ? (["sheet", "variable"] as const) : (["sheet"] as const);
    refuseOptions(options, unused, `${name} is ${{ ...KINDS, ...CONTAINERS }[format]}`);
    const readers = {
      npy: () => load.npy().readNpy(source, context),
      parquet: () => load.parquet().readParquet(source, context),
      tsf: () => load.tsf().readTsf(source, context),
      mat: async () => load.mat().readMat(await allBytes(source, name), context),
      netcdf: async () => load.netCdf().readClassicNetCdf(await allBytes(source, name), context),
      hdf5: () => load.hdf5().readHdf5(source, context),
    };
    return { loaded: await readers[format]() };
  }

  const bytes = await allBytes(source, name);
  const entries = (require("./zip") as typeof import("./zip")).zipEntries(bytes, name);
  const names = entries.map((entry) => entry.name);
  if (names.some((each) => /^(xl\/workbook\.|content\.xml$)/.test(each))) {
    const size = entries.reduce((total, entry) => total + entry.size, 0);
    requireBytes(size, `${name} unpacks to`, MAX_DOCUMENT_BYTES);
    // SheetJS checks neither sizes nor checksums.
    for (const entry of entries) entry.bytes();
    return workbook(bytes);
  }
  if (names.every((each) => each.endsWith(".npy"))) {
    refuseOptions(options, ["sheet"], `${name} is a NumPy archive`);
    return { loaded: load.npy().readNpz(entries, context) };
  }
  if (entries.length === 1) return open(bufferSource(entries[0].bytes()));
  throw new InputError(
    `${name} is a zip archive of ${listed(names.map(quoted), 3)}; unpack it, and give one data file`,
  );
}
