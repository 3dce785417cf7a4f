// One tslab kernel in a process of its own, driven over Jupyter's shell and iopub channels.
import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { Dealer, Subscriber } from "zeromq";
import { type Farewell, INPUTS_NAME, kernelCommand, KERNELS_NAME } from "./launch";
import { addressOf, type Connection, decode, encode, type Message, newConnection } from "./wire";

/** How tslab reports an error that no cell caught. It then goes on as if all were well. */
const STRAY_ERROR = /^(UnhandledPromiseRejection|UncaughtException):/m;
const RETRY_MILLISECONDS = 100;
/** How long work that the last cell left running gets to end, or to fail. */
const LINGER_MILLISECONDS = 3000;
/** Ample for a kernel to load from a slow network disk. */
const ANSWER_SECONDS = 120;
const POLL_MILLISECONDS = 10;
const KEPT_CHARACTERS = 2000;

export interface KernelOptions {
  /** The kernel's working folder. */
  folder: string;
  javascript: boolean;
  signal?: AbortSignal;
  /** Receives each message that the kernel publishes. */
  onMessage(message: Message): void;
}

/** The kernel died, or an error escaped the cells. */
export class KernelError extends Error {}

/** For the scratch folder of each open kernel, the descriptor of the file that tells it their number. */
const counters = new Map<string, number>();
const tellCount = (): void => counters.forEach((file) => fs.ftruncateSync(file, counters.size));

function removeScratch(folder: string): void {
  if (counters.has(folder)) fs.closeSync(counters.get(folder)!);
  counters.delete(folder);
  tellCount();
  fs.rmSync(folder, { recursive: true, force: true });
}

export class Kernel {
  private readonly shell: Dealer;
  private readonly iopub: Subscriber;
  private readonly child: ChildProcess;
  private readonly events = new EventEmitter();
  private readonly exited: Promise<void>;
  /** Rejects once the run cannot go on. Every wait races against it. */
  private readonly failed: Promise<never>;
  private fail!: (reason: unknown) => void;
  private readonly abort = (): void => this.fail(this.options.signal?.reason);
  private leaving = false;

  private constructor(
    private readonly connection: Connection,
    private readonly scratch: string,
    readonly options: KernelOptions,
  ) {
    this.failed = new Promise((_, reject) => (this.fail = reject));
    this.failed.catch(() => {});
    options.signal?.addEventListener("abort", this.abort);

    const zeromq: typeof import("zeromq") = require("zeromq");
    this.shell = new zeromq.Dealer({ linger: 0 });
    this.iopub = new zeromq.Subscriber({ linger: 0, receiveHighWaterMark: 0 });
    this.iopub.subscribe();
    this.listen(this.shell, connection.shell_port).catch(this.fail);
    this.listen(this.iopub, connection.iopub_port).catch(this.fail);

    this.child = this.spawn();
    this.exited = this.watch();
  }

  /** The kernel holds a process until it is closed. */
  static async open(options: KernelOptions): Promise<Kernel> {
    const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-kernel-"));
    try {
      counters.set(scratch, fs.openSync(path.join(scratch, KERNELS_NAME), "w"));
      tellCount();
      const connection = await newConnection(scratch);
      options.signal?.throwIfAborted();
      return new Kernel(connection, scratch, options);
    } catch (error) {
      removeScratch(scratch);
      throw error;
    }
  }

  /** What is published before the subscription takes hold is lost, so this asks until iopub answers. */
  async ready(seconds = ANSWER_SECONDS): Promise<void> {
    const silence = new KernelError(`the kernel gave no answer in ${seconds} s`);
    const limit = setTimeout(this.fail, 1000 * seconds, silence);
    // A busy kernel may answer each request only after the next was sent.
    const id = randomUUID();
    const idle = this.wait("idle", id).then(() => true);
    try {
      do await this.send(id, "kernel_info_request");
      while (!(await Promise.race([idle, sleep(RETRY_MILLISECONDS, false)])));
    } finally {
      clearTimeout(limit);
    }
  }

  /** Runs one cell, and tells whether it succeeded. */
  async execute(code: string): Promise<boolean> {
    const id = randomUUID();
    // Listening comes first: the reply may be read before the sending is known to be done.
    const [reply] = await Promise.all([
      this.wait("execute_reply", id),
      this.wait("idle", id),
      this.send(id, "execute_request", { code, silent: false, allow_stdin: false }),
    ]);
    // For a moment after a cell has failed, tslab turns others away without running them.
    if (reply.content.status !== "abort") return reply.content.status === "ok";
    await sleep(RETRY_MILLISECONDS);
    return this.execute(code);
  }

  /**
   * Lets the cells' work end by itself, so that a late failure is still noticed. Only then does the kernel tell its inputs.
   * With `restart`, its process may start a new kernel, which is then `ready` for another notebook.
   */
  async finish(restart: boolean): Promise<Farewell> {
    await this.ready();
    this.leaving = true;
    await this.send(randomUUID(), "shutdown_request", { restart });
    const [file, deadline] = [path.join(this.scratch, INPUTS_NAME), performance.now() + LINGER_MILLISECONDS];
    for (let isOver = false; !isOver && performance.now() < deadline;) {
      const isTold = restart && fs.existsSync(file);
      // What it said before that is read first.
      const waited = sleep(POLL_MILLISECONDS).then(() => nextTurn(isTold));
      isOver = await Promise.race([this.failed, this.exited.then(() => true), waited]);
    }
    if (!fs.existsSync(file)) return { restarts: false };
    const farewell: Farewell = JSON.parse(fs.readFileSync(file, "utf8"));
    fs.rmSync(file);
    this.leaving = !farewell.restarts;
    return farewell;
  }

  /** Ends the kernel and whatever its cells started. */
  async close(): Promise<void> {
    this.options.signal?.removeEventListener("abort", this.abort);
    this.shell.close();
    this.iopub.close();
    try {
      if (process.platform === "win32") this.child.kill();
      else process.kill(-this.child.pid!, "SIGKILL");
    } catch {
      // Nothing of it was left.
    }
    removeScratch(this.scratch);
    await this.exited;
    this.child.stderr?.destroy();
  }

  private spawn(): ChildProcess {
    const file = path.join(this.scratch, "connection.json");
    fs.writeFileSync(file, JSON.stringify(this.connection));
    const { argv, env } = kernelCommand(file);
    return spawn(
      argv[0],
      [...argv.slice(1), "--follow-parent", ...(this.options.javascript ? ["--js"] : [])],
      {
        cwd: this.options.folder,
        env: { ...process.env, ...env, FORCE_COLOR: "0" },
        stdio: ["ignore", "ignore", "pipe"],
        // A process group of its own, which can be ended as one.
        detached: process.platform !== "win32",
      },
    );
  }

  private watch(): Promise<void> {
    let said = "";
    this.child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      said = (said + text).slice(-KEPT_CHARACTERS);
      this.noticeStrayError(text);
    });
    return new Promise((resolve) => {
      const died = (how: string): void => this.fail(new KernelError(`the kernel died (${how})\n${said}`));
      this.child.on("error", (error) => resolve(died(error.message)));
      // A turn later, when its last words have been read.
      this.child.on("exit", (code, signal) =>
        setImmediate(() =>
          resolve(this.leaving && code === 0 ? undefined : died(signal ?? `exit code ${code}`)),
        ),
      );
    });
  }

  private noticeStrayError(text: string): void {
    if (STRAY_ERROR.test(text))
      this.fail(new KernelError(`an error was not caught; is an await missing?\n${text}`));
  }

  private async listen(socket: Dealer | Subscriber, port: number): Promise<void> {
    socket.connect(addressOf(this.connection, port));
    for await (const frames of socket) {
      const message = decode(frames);
      const { type, parent, content } = message;
      if (type === "stream" && content.name === "stderr") this.noticeStrayError(String(content.text));
      if (socket === this.iopub) this.options.onMessage(message);
      this.events.emit(`${type === "status" ? content.execution_state : type} ${parent}`, message);
    }
  }

  private send(id: string, type: string, content: object = {}): Promise<void> {
    return Promise.race([this.failed, this.shell.send(encode(this.connection.key, id, type, content))]);
  }

  private wait(type: string, id: string): Promise<Message> {
    return Promise.race([
      this.failed,
      new Promise<Message>((resolve) => this.events.once(`${type} ${id}`, resolve)),
    ]);
  }
}
