import { machineLimits } from "./machine";

/** All cores, or those that Slurm or a container has granted. */
export function defaultThreads(): number {
  const granted = Number(process.env.SLURM_CPUS_PER_TASK);
  return Math.min(machineLimits().cpus, granted >= 1 ? Math.floor(granted) : Infinity);
}
