// One watch to a folder. Each leaves an empty file that names its process, and then looks for another's.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { InputError } from "../errors";

const LOCK = /^lock-(\d+)-(\d*)-(.*)$/;

/** A process on another machine cannot be asked, so it touches its file this often, and counts as gone after the second. */
const [HEARTBEAT, SILENCE] = [10_000, 60_000];

/** Two that start at once see each other. Both step back, and the one that returns first wins. */
const ATTEMPTS = 4;

/** When a process started, which tells it from a later one with its id. Empty where the system does not say; undefined if it is gone. */
function startOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return undefined;
  }
  try {
    const fields = fs
      .readFileSync(`/proc/${pid}/stat`, "utf8")
      .replace(/^.*\) /s, "")
      .split(" ");
    // A killed process stays listed until its parent collects it.
    return "ZX".includes(fields[0]) ? undefined : fields[19];
  } catch {
    return "";
  }
}

/** The process that holds the folder, other than through `own`. The files of dead ones are removed. */
function holderOf(folder: string, own: string): string | undefined {
  for (const name of fs.readdirSync(folder)) {
    const [, pid, start, host] = LOCK.exec(name) ?? [];
    if (pid === undefined || name === own) continue;
    const file = path.join(folder, name);
    const isHere = host === encodeURIComponent(os.hostname());
    const isAlive = isHere
      ? [start, ""].includes(startOf(Number(pid))!)
      : Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) < SILENCE;
    if (isAlive) return `process ${pid}${isHere ? "" : ` on ${host}, heard from in the last minute`}`;
    fs.rmSync(file, { force: true });
  }
  return undefined;
}

/** Returns the function that gives the folder up. */
export async function lockFolder(folder: string): Promise<() => void> {
  const own = `lock-${process.pid}-${startOf(process.pid)}-${encodeURIComponent(os.hostname())}`;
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
  const heartbeat = setInterval(() => fs.utimes(file, new Date(), new Date(), () => {}), HEARTBEAT).unref();
  return () => {
    clearInterval(heartbeat);
    fs.rmSync(file, { force: true });
  };
}
