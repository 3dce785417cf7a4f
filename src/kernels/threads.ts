import { availableParallelism } from "node:os";

/** All cores, or those that Slurm has granted. */
export function defaultThreads(): number {
  const granted = Number(process.env.SLURM_CPUS_PER_TASK);
  return Math.min(availableParallelism(), granted >= 1 ? Math.floor(granted) : Infinity);
}
