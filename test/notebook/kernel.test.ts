import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import type { Dealer } from "zeromq";
import { Kernel } from "../../src/notebook/kernel";
import { addressOf, type Connection } from "../../src/notebook/wire";
import { studyFolder } from "../support/studies";

describe("a kernel", () => {
  const { at, write } = studyFolder();
  const environment = process.env;
  let kernel: Kernel | undefined;
  /** `preload` runs in the kernel's process before anything else. */
  async function open(preload = ""): Promise<Kernel> {
    write("preload.cjs", preload);
    process.env = { ...environment, NODE_OPTIONS: "--require ./preload.cjs" };
    return (kernel = await Kernel.open({ folder: at(), javascript: true, onMessage() {} }));
  }
  afterEach(async () => {
    process.env = environment;
    await kernel?.close();
    kernel = undefined;
  });

  it("is heard even if its reply comes before the request is known to be sent", async () => {
    await (await open()).ready();
    const shell: Dealer = kernel!["shell"];
    const send = (frames: string[]) => shell.send(frames).then(() => setTimeout(1500));
    Object.assign(kernel!, { shell: { send, close: () => shell.close() } });
    assert.equal(await kernel!.execute("1"), true);
  });

  it("fails if it never answers", async () => {
    await assert.rejects((await open("for (;;);")).ready(0.2), /gave no answer in 0.2 s/);
  });

  it("fails if it ends before it has started", async () => {
    await assert.rejects((await open("process.exit(0);")).ready(), /the kernel died \(exit code 0\)/);
  });

  it("has the addresses that Jupyter gives it", () => {
    assert.equal(addressOf({ transport: "ipc", ip: "/run/k" } as Connection, 1), "ipc:///run/k-1");
    assert.equal(addressOf({ transport: "tcp", ip: "127.0.0.1" } as Connection, 80), "tcp://127.0.0.1:80");
  });
});
