// From a file's bytes to rows of cells, an array or a frame. Each format's code loads when it is met.
import { InputError } from "../../errors";
import { MAX_DOCUMENT_BYTES, requireBytes } from "../limits";
import { type ReadContext, refuseOptions } from "../read-options";
import { allBytes, bufferSource, gunzipped, type Source } from "../source";
import type { Origin } from "../table/builder";
import type { RowSink, Table } from "../table/table";
import { listed, quoted } from "../words";
import { readCsv } from "./csv";
import { sniff } from "./sniff";
import type { NumericArray, Variable } from "./variables";

/** Text and sheets give their rows to a sink; other formats hold an array or a whole table. */
export type Opened<Sink> = { sink: Sink } | { loaded: NumericArray | Table };
type NewSink<Sink> = (origin: Origin) => Sink;

/** A file may be packed twice by mistake, but not without end. */
const MOST_WRAPPINGS = 3;

function fromVariables(variables: Variable[], context: ReadContext): Opened<never> {
  refuseOptions(context.options, ["sheet"], `${context.name} is no workbook`);
  const { loadVariable } = require("./variables") as typeof import("./variables");
  return { loaded: loadVariable(variables, context) };
}

function fromWorkbook<Sink extends RowSink>(
  bytes: Buffer,
  context: ReadContext,
  newSink: NewSink<Sink>,
): Opened<Sink> {
  refuseOptions(
    context.options,
    ["variable"],
    `${context.name} is a workbook, whose parts \`sheet\` chooses among`,
  );
  const sink = newSink({ unit: "row" });
  (require("./workbook") as typeof import("./workbook")).readWorkbook(bytes, context, sink);
  return { sink };
}

async function fromZip<Sink extends RowSink>(
  bytes: Buffer,
  context: ReadContext,
  newSink: NewSink<Sink>,
  depth: number,
): Promise<Opened<Sink>> {
  const { name } = context;
  const entries = (require("./zip") as typeof import("./zip")).zipEntries(bytes, name);
  if (entries.some((entry) => /^(xl\/workbook\.|content\.xml$)/.test(entry.name))) {
    requireBytes(
      entries.reduce((total, { size }) => total + size, 0),
      `${name} unpacks to`,
      MAX_DOCUMENT_BYTES,
    );
    // SheetJS checks neither sizes nor checksums.
    for (const entry of entries) entry.bytes();
    return fromWorkbook(bytes, context, newSink);
  }
  if (entries.every((entry) => entry.name.endsWith(".npy"))) {
    if (
      entries.some((entry) => entry.name === "format.npy") &&
      entries.some((entry) => entry.name === "shape.npy")
    ) {
      throw new InputError(`${name} holds a SciPy sparse matrix; save its toarray() with numpy.save`);
    }
    const { npyVariable } = require("./npy") as typeof import("./npy");
    return fromVariables(
      entries.map((entry) => npyVariable(entry.name.slice(0, -4), entry.head(), entry.bytes, name)),
      context,
    );
  }
  if (entries.length === 1) return openData(bufferSource(entries[0].bytes()), context, newSink, depth + 1);
  throw new InputError(
    `${name} is a zip archive of ${listed(
      entries.map((entry) => quoted(entry.name)),
      3,
    )}; unpack it, and give one data file`,
  );
}

export async function openData<Sink extends RowSink>(
  source: Source,
  context: ReadContext,
  newSink: NewSink<Sink>,
  depth = 0,
): Promise<Opened<Sink>> {
  const { name, options } = context;
  if (depth > MOST_WRAPPINGS) throw new InputError(`${name} is packed many times over; unpack it first`);
  switch (sniff(source.head, name)) {
    case "gzip":
      return openData(await gunzipped(source, name), context, newSink, depth + 1);
    case "zip":
      return fromZip(await allBytes(source, name), context, newSink, depth);
    case "xls":
      return fromWorkbook(await allBytes(source, name, MAX_DOCUMENT_BYTES), context, newSink);
    case "npy": {
      const { npyVariable } = require("./npy") as typeof import("./npy");
      const bytes = await allBytes(source, name);
      refuseOptions(options, ["variable"], `${name} holds one array`);
      return fromVariables([npyVariable("", bytes, () => bytes, name)], context);
    }
    case "mat":
      return fromVariables(
        (require("./mat") as typeof import("./mat")).matVariables(await allBytes(source, name), name),
        context,
      );
    case "hdf5":
      refuseOptions(options, ["sheet"], `${name} is no workbook`);
      return { loaded: await (require("./hdf5") as typeof import("./hdf5")).readHdf5(source, context) };
    case "text":
      refuseOptions(options, ["sheet", "variable"], `${name} is a text file`);
      return { sink: await readCsv(source, context, (delimiter) => newSink({ unit: "line", delimiter })) };
  }
}
