import { machineLimits } from "./machine";

let sharers = (): number => 1;

/** For a process that runs beside others of its kind. `count` tells how many there are now, itself included. */
export function shareCores(count: () => number): void {
  sharers = count;
}

/** All cores, or those that Slurm or a container has granted, or this process's share of them. */
export function defaultThreads(): number {
  const granted = Number(process.env.SLURM_CPUS_PER_TASK);
  return Math.ceil(Math.min(machineLimits().cpus, granted >= 1 ? Math.floor(granted) : Infinity) / sharers());
}
