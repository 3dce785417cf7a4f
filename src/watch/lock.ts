// One watch to a folder. Each leaves an empty file that names its process, and then looks for another's.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { InputError } from "../errors";

/** The process, its start, its machine, and the space in which its id counts. */
const LOCK = /^lock-(\d+)-(\d*)-([^@]*)(?:@(\d*))?/;

/** A process that cannot be asked shows that it lives by touching its file this often, and counts as gone after the second. */
const [HEARTBEAT, SILENCE] = [5000, 60_000];

/** In a thread of its own, as learning a long history does not yield. */
const BEAT = `const { workerData: file } = require("node:worker_threads");
setInterval(() => require("node:fs").utimes(file, new Date(), new Date(), () => {}), ${HEARTBEAT});`;

/** Two that start at once see each other. Both step back, and the one that returns first wins. */
const ATTEMPTS = 4;

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

/** When a process started, which tells it from a later one with its id. Empty where the system does not say; undefined if it is gone. */
function startOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return undefined;
  }
  const fields = orEmpty(() => fs.readFileSync(`/proc/${pid}/stat`, "utf8").replace(/^.*\) /s, "")).split(
    " ",
  );
  // A killed process stays listed until its parent collects it.
  return /^[ZX]$/.test(fields[0]) ? undefined : (fields[19] ?? "");
}

/** Each of Linux's containers counts its own ids, and is unknown without /proc. Other systems have one space. */
const ownSpace = (): string =>
  process.platform === "linux" ? orEmpty(() => fs.readlinkSync("/proc/self/ns/pid").replace(/\D/g, "")) : "0";

/** The process that holds the folder, other than through `own`. The files of dead ones are removed. */
function holderOf(folder: string, own: string): string | undefined {
  const [, , , ownHost, space] = LOCK.exec(own)!;
  for (const name of fs.readdirSync(folder)) {
    const [, pid, start, host, itsSpace] = LOCK.exec(name) ?? [];
    if (pid === undefined || name === own) continue;
    const file = path.join(folder, name);
    const found = host === ownHost && itsSpace === space && space !== "" ? startOf(Number(pid)) : "";
    if (found && found === start) return `process ${pid}`;
    if (found === "" && Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) < SILENCE)
      return `process ${pid} on ${host}, heard from in the last minute`;
    fs.rmSync(file, { force: true });
  }
  return undefined;
}

/** `check` throws if the folder was taken over, as it may be while this process is suspended. */
export async function lockFolder(folder: string): Promise<{ check(): void; release(): void }> {
  const place = `${encodeURIComponent(os.hostname())}@${ownSpace()}@${randomUUID().slice(0, 8)}`;
  const own = `lock-${process.pid}-${startOf(process.pid)}-${place}`;
  const file = path.join(folder, own);
  for (let attempt = 1; ; attempt++) {
    fs.writeFileSync(file, "");
    const holder = holderOf(folder, own);
    if (holder === undefined) break;
    fs.rmSync(file);
    if (attempt === ATTEMPTS)
      throw new InputError(
        `another watch (${holder}) is using ${folder}; stop it, or choose another \`state\``,
      );
    await setTimeout(20 + 100 * Math.random());
  }
  const heart = new Worker(BEAT, { eval: true, workerData: file, execArgv: [] });
  heart.unref();
  return {
    check() {
      if (!fs.existsSync(file))
        throw new InputError(
          `this watch has lost its lock on ${folder}, and stops; another may have taken over`,
        );
    },
    release() {
      void heart.terminate();
      fs.rmSync(file, { force: true });
    },
  };
}
