// A worker as the sweep sees it. It is a process and not a thread, so that a crash costs one run and no more.
import { type ChildProcess, fork } from "node:child_process";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { failure } from "./execute";
import { ROOT } from "../plan/fingerprint";
import { type Job, jobOf } from "../plan/plan";
import type { Recordings } from "../plan/sources";
import type { Done, Order, Reply } from "./worker";

/** Ctrl-C and Slurm signal the sweep and its workers together. The sweep must hear it before it blames a run. */
const SIGNAL_MILLISECONDS = 200;

const LONGEST_TIMER = 2 ** 31 - 1;

/** A new process takes seconds to reach full speed, so one waits this many milliseconds for the next study. */
const IDLE_LIMIT = 10_000;
/** The variables that act on the built-in models. */
const SETTINGS = /^(HTRPCA_|SLURM_|NODE_|TZ$)/;

const idle = new Map<WorkerProcess, NodeJS.Timeout>();

/** What a process fixes as it starts. Undefined with a user's code or data, which must not outlast its study. */
function settingOf(jobs: readonly Job[]): string | undefined {
  if (jobs.some(({ spec }) => spec.code.own || "digest" in spec.case.source)) return undefined;
  const names = Object.keys(process.env).filter((name) => SETTINGS.test(name));
  return JSON.stringify([jobs[0].spec.code.library, names.map((name) => [name, process.env[name]])]);
}

export class WorkerProcess {
  private child?: ChildProcess;
  private sent = new Set<string>();
  private runsProgram = false;
  private module?: string;

  private constructor(
    private readonly recordings: Recordings,
    private readonly setting?: string,
  ) {}

  /** One that can run these jobs: an idle one, or else a new one. */
  static take(jobs: readonly Job[], recordings: Recordings): WorkerProcess {
    const setting = settingOf(jobs);
    const worker = [...idle.keys()].find((other) => other.setting === setting);
    if (!worker) return new WorkerProcess(recordings, setting);
    clearTimeout(idle.get(worker));
    idle.delete(worker);
    for (const handle of [worker.child, worker.child?.channel]) handle?.ref();
    return worker;
  }

  /** An idle worker keeps no program from ending, and ends with it. */
  giveBack(): void {
    if (!this.child || this.setting === undefined) return this.stop();
    for (const handle of [this.child, this.child.channel]) handle?.unref();
    idle.set(this, setTimeout(() => this.stop(), IDLE_LIMIT).unref());
  }

  private start(): ChildProcess {
    this.sent = new Set();
    const child = fork(path.join(ROOT, "dist", "studies", "run", "worker.js"), {
      execArgv: [],
      serialization: "advanced",
      // What a model prints goes to standard error, since standard output is kept for results.
      stdio: ["ignore", 2, 2, "ipc"],
    });
    const forget = (): void => void (this.child === child && (this.child = undefined));
    return child.on("exit", forget).on("error", forget);
  }

  private order(run: Job): Order {
    const job = jobOf(run);
    const { source } = job.spec.case;
    if (!("digest" in source) || this.sent.has(source.digest)) return { job };
    this.sent.add(source.digest);
    return { job, recording: [source.digest, this.recordings.get(source.digest)!] };
  }

  /** Never rejects: a crash is the run's failure, and the next run starts a new process. */
  run(job: Job): Promise<Done> {
    // What one module has loaded, another would use without reading it.
    if (this.module !== undefined && this.module !== job.module) this.stop();
    this.module = job.module;
    const child = (this.child ??= this.start());
    this.runsProgram = job.command !== undefined;
    return new Promise((resolve) => {
      let limit: NodeJS.Timeout | undefined;
      const end = (done: Done): void => {
        clearTimeout(limit);
        child.off("message", onMessage).off("exit", onExit).off("error", fail);
        resolve(done);
      };
      const fail = (reason: unknown): void => end({ ending: failure(reason) });
      const onLimit = (): void => {
        this.stop();
        fail(`it was stopped at its timeout of ${job.timeout} s`);
      };
      const onMessage = ({ done, isRunning }: Reply): void => {
        if (done) end(done);
        else if (isRunning) limit = setTimeout(onLimit, Math.min(1000 * job.timeout!, LONGEST_TIMER));
        else if (isRunning === false) clearTimeout(limit);
      };
      const onExit = async (code: number | null, signal: string | null): Promise<void> => {
        if (signal === "SIGINT" || signal === "SIGTERM") await pause(SIGNAL_MILLISECONDS);
        const hint = signal === "SIGKILL" || signal === "SIGABRT" ? ", as when memory runs out" : "";
        fail(`its process ended ${signal ? `by ${signal}${hint}` : `with exit code ${code}`}`);
      };
      child.on("message", onMessage).on("exit", onExit).on("error", fail);
      // If it cannot be sent, the process is dead and its exit says why.
      child.send?.(this.order(job), () => {});
    });
  }

  stop(): void {
    idle.delete(this);
    // A worker that has started a program must live to end it.
    this.child?.kill(this.runsProgram ? "SIGTERM" : "SIGKILL");
    this.child = undefined;
  }
}
