import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { mock } from "node:test";
import { lockFolder } from "../../src/watch/lock";
import { StateFolder } from "../../src/watch/state-folder";
import { scratchFolder } from "../support/data-files";

describe("a watch's folder", () => {
  afterEach(() => mock.restoreAll());

  /** A folder with the lock of this process, under another name, last touched so many seconds ago. */
  async function lockedAs(rename: (name: string) => string, seconds: number) {
    const folder = scratchFolder();
    const lock = await lockFolder(folder);
    const [name] = fs.readdirSync(folder);
    lock.release();
    assert.throws(lock.check, /lost its lock/);
    const [file, time] = [path.join(folder, rename(name)), Date.now() / 1000 - seconds];
    fs.writeFileSync(file, "");
    fs.utimesSync(file, time, time);
    return folder;
  }
  async function assertHeartbeatDecides(rename: (name: string) => string) {
    await assert.rejects(lockFolder(await lockedAs(rename, 20)), /another watch.*heard from/);
    (await lockFolder(await lockedAs(rename, 70))).release();
  }

  it("is held by a heartbeat from another container, whose process cannot be seen", () =>
    assertHeartbeatDecides((name) => name.replace(/^lock-\d+/, "lock-4000000").replace(/@\d*@/, "@1@")));

  it("is held by a heartbeat alone where there is no /proc to tell a reused id", async () => {
    for (const call of ["readFileSync", "readlinkSync"] as const) {
      const real = fs[call] as (...args: unknown[]) => unknown;
      mock.method(fs, call, (file, ...rest) => real(String(file).replace(/^\/proc/, "/absent"), ...rest));
    }
    await assertHeartbeatDecides(String);
  });

  it("is saved where a folder cannot be synced, but not where the disk fails", function () {
    if (process.platform === "win32") this.skip();
    const setup = { origin: { sha256: "", links: "" }, options: {}, stamps: { first: 0, stride: 1 } };
    let code = "EINVAL";
    mock.method(fs, "fsyncSync", (descriptor) => {
      if (fs.fstatSync(descriptor).isDirectory()) throw Object.assign(new Error(code), { code });
    });
    new StateFolder(scratchFolder()).save(setup);
    code = "EIO";
    assert.throws(() => new StateFolder(scratchFolder()).save(setup), /EIO/);
  });
});
