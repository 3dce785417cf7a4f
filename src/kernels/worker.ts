import { workerData } from "node:worker_threads";
import { Queue, REMAINING } from "./queue";

const { kernels, memory, thread } = workerData as {
  kernels: WebAssembly.Module;
  memory: WebAssembly.Memory;
  thread: number;
};
const queue = new Queue(kernels, memory);

for (;;) if (!queue.runTask(thread)) queue.waitWhile(REMAINING, 0, Infinity);
