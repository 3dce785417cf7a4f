// HDF5 through h5wasm: plain data sets, pandas frames, NetCDF-4, and MATLAB's v7.3 files.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { allBytes, damaged, type Source } from "../source";
import type { Table } from "../table/table";
import { elements } from "./elements";
import {
  attribute,
  attributeValues,
  type Dataset,
  datasetBytes,
  type Group,
  type Library,
  numberType,
  TYPE,
} from "./hdf5-data";
import { denseArray, MATLAB_OBJECT } from "./mat";
import { netCdfVariable, type Stored } from "./netcdf";
import { pandasVariable } from "./pandas";
import type { NumericArray } from "./axes";
import { chooseVariable, COMPLEX, NOT_NUMBERS, type Variable } from "./variables";

/** Groups may link back to their parents. */
const MOST_NODES = 20_000;
const DEEPEST_GROUP = 16;
const MATLAB_NUMBERS = /^(double|single|logical|u?int\d+)$/;

class Walk {
  private nodes = 0;

  constructor(
    private readonly library: Library,
    private readonly file: string,
    private readonly isMatlab: boolean,
    private readonly root: Group,
  ) {}

  group(group: Group, names: string[]): Variable[] {
    const name = names.join(this.isMatlab ? "." : "/");
    if (attribute(this.library, group, "pandas_type"))
      return [pandasVariable(this.library, group, name, this.file)];
    if (attribute(this.library, group, "MATLAB_sparse")) return [this.sparse(group, name)];
    return group.keys().flatMap((key) => {
      if (++this.nodes > MOST_NODES)
        throw new InputError(
          `${this.file} has over ${MOST_NODES} parts, which is the limit; save the data alone`,
        );
      // MATLAB keeps the contents of cells and objects under #refs# and #subsystem#.
      const node = key.startsWith("#") ? undefined : group.get(key);
      const inside = [...names, key];
      if (!node || !("type" in node)) return [];
      if (node.type === "Dataset")
        return [this.dataset(node as Dataset, inside.join(this.isMatlab ? "." : "/"))];
      return node.type === "Group" && names.length < DEEPEST_GROUP ? this.group(node as Group, inside) : [];
    });
  }

  private numbers(dataset: Dataset): (index: number) => number {
    return elements(datasetBytes(this.library, dataset, this.file), numberType(dataset.metadata)!);
  }

  private sparse(group: Group, name: string): Variable {
    const [rows, starts, values] = ["ir", "jc", "data"].map((key) => group.get(key) as Dataset);
    const shape = [Number(attribute(this.library, group, "MATLAB_sparse")), starts.shape![0] - 1];
    if (!values || !numberType(values.metadata)) return { name, problem: NOT_NUMBERS };
    return {
      name,
      shape,
      load: () => denseArray(shape, this.numbers(rows), this.numbers(starts), this.numbers(values)),
    };
  }

  private dataset(dataset: Dataset, name: string): Variable {
    const text = (key: string): string | undefined => attribute(this.library, dataset, key);
    const { metadata } = dataset;
    const matlabClass = text("MATLAB_class");
    if (text("MATLAB_object_decode")) return { name, problem: MATLAB_OBJECT };
    if (metadata.type === TYPE.compound && /^r(eal)?$/.test(metadata.compound_type!.members[0].name))
      return { name, problem: COMPLEX };
    if (!numberType(metadata) || !metadata.shape || (matlabClass && !MATLAB_NUMBERS.test(matlabClass)))
      return { name, problem: NOT_NUMBERS };

    // MATLAB stores its arrays by columns, under their shape reversed.
    const isColumnMajor = this.isMatlab || matlabClass !== undefined;
    const shape = text("MATLAB_empty")
      ? [0, 0]
      : isColumnMajor
        ? metadata.shape.toReversed()
        : metadata.shape;
    if (isColumnMajor)
      return { name, shape, load: () => ({ shape, isColumnMajor, at: this.numbers(dataset) }) };
    return netCdfVariable(this.stored(dataset), name, text("CLASS") === "DIMENSION_SCALE");
  }

  /** NetCDF-4 keeps each dimension as a "scale", whether or not it has a variable. */
  private stored(dataset: Dataset): Stored {
    const { library, root } = this;
    const { path, metadata } = dataset;
    const shape = dataset.shape ?? [];
    const bytes = (): Buffer => datasetBytes(library, dataset, this.file);
    return {
      path,
      shape,
      bytes,
      type: numberType(metadata),
      attribute: (key) => attributeValues(library, dataset, key),
      texts() {
        if (metadata.type !== TYPE.string) return undefined;
        if (metadata.vlen) return dataset.value as string[];
        const [letters, size] = [bytes(), metadata.size * (shape[1] ?? 1)];
        return Array.from({ length: shape[0] }, (_, at) => letters.subarray(at * size, (at + 1) * size));
      },
      axes: () => {
        const isAttached = library.get_attribute_names(dataset.file_id, path).includes("DIMENSION_LIST");
        return shape.map((_, axis) => {
          const [scalePath] = isAttached ? dataset.get_attached_scales(axis) : [];
          if (!scalePath) return undefined;
          const scale = root.get(scalePath) as Dataset;
          const isBare = attribute(library, scale, "NAME")?.startsWith("This is a netCDF dimension");
          return { path: scale.path, variable: isBare ? undefined : this.stored(scale) };
        });
      },
      siblings: (names = (dataset.parent as Group).keys()) =>
        names.flatMap((name) => {
          const other = root.get(path.replace(/[^/]*$/, () => name)) as Dataset | null;
          return other?.type === "Dataset" ? this.stored(other) : [];
        }),
    };
  }
}

/** After a failure the library may hold the file open, and would show it as it was. Copies get past that. */
let hasFailed = false;

async function readPath(
  file: string,
  isMatlab: boolean,
  context: ReadContext,
): Promise<NumericArray | Table> {
  const { File, ready } = await import("h5wasm/node");
  const library = await ready;
  // Otherwise the library prints its own errors and goes on.
  library.activate_throwing_error_handler();
  let root: InstanceType<typeof File> | undefined;
  try {
    root = new File(path.resolve(file), "r");
    const walk = new Walk(library, context.name, isMatlab, root);
    return chooseVariable(walk.group(root, []), context).load(context);
  } catch (error) {
    if (error instanceof InputError) throw error;
    hasFailed = true;
    if (!root) throw damaged(context.name, isMatlab ? "MAT v7.3" : "HDF5");
    throw new InputError(
      `${context.name} opens as HDF5, but its data is stored in a way that is not read, or is spoilt; save it again, or as Parquet or CSV`,
    );
  } finally {
    root?.close();
  }
}

export async function readHdf5(source: Source, context: ReadContext): Promise<NumericArray | Table> {
  const isMatlab = source.head.toString("latin1", 0, 6) === "MATLAB";
  if (source.path && !hasFailed) return readPath(source.path, isMatlab, context);
  // The library seeks, which a pipe or a packed file cannot.
  const bytes = await allBytes(source, context.name);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-"));
  try {
    fs.writeFileSync(path.join(folder, "data.h5"), bytes);
    return await readPath(path.join(folder, "data.h5"), isMatlab, context);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
