// Where a baseline's arrays live and its loops run: in the kernels, or as their plain twins if the data is too large.
import { openWorkspace, type RowKernel, type WorkspacePlan } from "../../kernels/workspace";
import type { Problem } from "../model";
import { Pacer } from "../pacer";

export interface Rows<Name extends string = never> {
  arrays: Record<Name, Float64Array>;
  /** Does the same to each row, by the kernel or by its twin. Both give the same numbers. */
  forEach(rows: number, kernel: RowKernel, twin: (row: number) => void): Promise<void>;
  close(): void;
}

type Resources = Pick<Problem, "threads" | "signal">;

export type OpenRows = <Name extends string>(
  plan: WorkspacePlan<Name>,
  resources: Resources,
) => Promise<Rows<Name>>;

export const plainRows: OpenRows = async ({ lengths }, { signal }) => {
  const pacer = new Pacer(signal);
  const arrays = Object.entries<number>(lengths).map(([name, length]) => [name, new Float64Array(length)]);
  return {
    arrays: Object.fromEntries(arrays),
    forEach: (rows, _, twin) => pacer.repeat(rows, twin),
    close() {},
  };
};

export const openRows: OpenRows = async (plan, resources) => {
  const workspace = await openWorkspace(plan, resources.threads, resources.signal);
  return workspace ? { ...workspace, forEach: workspace.run } : plainRows(plan, resources);
};

/** Closes `rows` if `start` fails; otherwise the solver that it gives does. */
export async function holding<Solver>(rows: Rows, start: () => Promise<Solver>): Promise<Solver> {
  try {
    return { ...(await start()), close: rows.close };
  } catch (error) {
    rows.close();
    throw error;
  }
}
