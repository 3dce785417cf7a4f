import { InputError } from "../../../errors";

export type Format = "gzip" | "zip" | "xls" | "npy" | "mat" | "hdf5" | "netcdf" | "parquet" | "tsf" | "text";

const HDF5_MARK = "\x89HDF\r\n\x1a\n";

const STARTS: [string, Format][] = [
  ["\x1f\x8b", "gzip"],
  ["PK\x03\x04", "zip"],
  ["PK\x05\x06", "zip"],
  ["\xd0\xcf\x11\xe0", "xls"],
  ["\x93NUMPY", "npy"],
  ["CDF\x01", "netcdf"],
  ["CDF\x02", "netcdf"],
  ["CDF\x05", "netcdf"],
  ["MATLAB 7.3 MAT-file", "hdf5"],
];

/** Formats that are not read, each with its fix. */
const OTHERS: [RegExp, string, string][] = [
  [/^\x80[^ -\xff]/, "a Python pickle, which could run code", "save it with numpy.save or DataFrame.to_csv"],
  [/^ARROW1[^ -~]/, "an Arrow (Feather) file", "save it as Parquet or CSV"],
  [/^PARE[^ -~]/, "an encrypted Parquet file", "save it without encryption"],
  [
    /^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar![^ -~])/,
    "packed, but not by gzip or zip",
    "unpack it first",
  ],
  [/^[^]{257}ustar/, "a tar archive", "unpack it first"],
  [
    /^(%PDF-|\x89PNG|\xff\xd8\xff|GIF8[79]a|SQLite format 3)/,
    "a document, picture or database",
    "give a data file",
  ],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, not the data", "fetch the data with git lfs pull"],
  [/^(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml)/i, "a web page or XML", "download the raw data file"],
];

/** The format is told from the content, so a wrong extension does no harm. */
export function sniff(head: Buffer, name: string): Format {
  const text = head.toString("latin1", 0, 4096);
  const known = STARTS.find(([start]) => text.startsWith(start));
  if (known) return known[1];
  if (/^PAR1[^ -~]/.test(text)) return "parquet";
  // A block of the user's own may come first, of 512 bytes or a higher power of two.
  for (let offset = 0; offset < head.length; offset = 2 * offset || 512)
    if (head.toString("latin1", offset, offset + HDF5_MARK.length) === HDF5_MARK) return "hdf5";
  if (
    /^MATLAB \d(\.\d MAT-file|[^\n]*$)/.test(text) ||
    ["\0\x01IM", "\x01\0MI"].includes(text.slice(124, 128))
  )
    return "mat";
  const other = OTHERS.find(([pattern]) => pattern.test(text));
  if (other) throw new InputError(`${name} is ${other[1]}; ${other[2]}`);
  if (/\.mat$/i.test(name) && (text.includes("\0") || text.startsWith("# Created by Octave"))) {
    throw new InputError(`${name} is not a MAT-file of version 5 or later; save it again with save -v7`);
  }
  return /^(\xef\xbb\xbf)?@(relation|attribute) /im.test(text) || /\.tsf$/i.test(name) ? "tsf" : "text";
}
