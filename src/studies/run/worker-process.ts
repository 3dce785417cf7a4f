// A worker as the sweep sees it. It is a process and not a thread, so that a crash costs one run and no more.
import { type ChildProcess, fork } from "node:child_process";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { type Ending, failure } from "./execute";
import { ROOT } from "../plan/fingerprint";
import type { Job } from "../plan/plan";
import type { Recordings } from "../plan/sources";
import type { Order } from "./worker";

/** Ctrl-C and Slurm signal the sweep and its workers together. The sweep must hear it before it blames a run. */
const SIGNAL_MILLISECONDS = 200;

export class WorkerProcess {
  private child?: ChildProcess;
  private sent = new Set<string>();

  constructor(private readonly recordings: Recordings) {}

  private start(): ChildProcess {
    this.sent = new Set();
    const child = fork(path.join(ROOT, "dist", "studies", "run", "worker.js"), {
      execArgv: [],
      serialization: "advanced",
      stdio: ["ignore", "inherit", "inherit", "ipc"],
    });
    const forget = (): void => void (this.child === child && (this.child = undefined));
    return child.on("exit", forget).on("error", forget);
  }

  private order({ key, spec, module, threads }: Job): Order {
    const job = { key, spec, module, threads };
    const { source } = spec.case;
    if (!("digest" in source) || this.sent.has(source.digest)) return { job };
    this.sent.add(source.digest);
    return { job, recording: [source.digest, this.recordings.get(source.digest)!] };
  }

  /** Never rejects: a crash is the run's failure, and the next run starts a new process. */
  run(job: Job): Promise<Ending> {
    const child = (this.child ??= this.start());
    return new Promise((resolve) => {
      const end = (ending: Ending): void => {
        child.off("message", onMessage).off("exit", onExit).off("error", onError);
        resolve(ending);
      };
      const onMessage = (message: { ending?: Ending }): void => message.ending && end(message.ending);
      const onError = (error: Error): void => end(failure(error));
      const onExit = async (code: number | null, signal: string | null): Promise<void> => {
        if (signal === "SIGINT" || signal === "SIGTERM") await setTimeout(SIGNAL_MILLISECONDS);
        const hint = signal === "SIGKILL" || signal === "SIGABRT" ? ", as when memory runs out" : "";
        end(failure(`its process ended ${signal ? `by ${signal}${hint}` : `with exit code ${code}`}`));
      };
      child.on("message", onMessage).on("exit", onExit).on("error", onError);
      // If it cannot be sent, the process is dead and its exit says why.
      child.send?.(this.order(job), () => {});
    });
  }

  stop(): void {
    this.child?.kill("SIGKILL");
  }
}
