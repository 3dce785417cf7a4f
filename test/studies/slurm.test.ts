import assert from "node:assert/strict";
import { runStudy, type Study, type StudyOptions } from "../../src/studies";
import type { SlurmOptions } from "../../src/studies/types";
import { mockSlurm } from "../support/mock-slurm";
import { flat, studyFolder, TINY, untimed } from "../support/studies";

const STUDY = { data: TINY, models: [{ model: "rpca" }], seeds: [1, 2, 3] };

(process.platform === "win32" ? describe.skip : describe)("a study on Slurm", () => {
  const { at, write } = studyFolder();
  const { setQueue, submitted, runTask, refuse } = mockSlurm(at);
  const sweep = (slurm: SlurmOptions, options: StudyOptions = {}, study: Study = STUDY) =>
    runStudy(study, { out: at("out"), print: false, slurm, ...options });

  it("goes in arrays under the cluster's limit, with the user's options after ours", async () => {
    const { pending } = await sweep({ step: "submit", sbatch: ["--comment=it's $HOME"] }, { jobs: 5 });
    assert.equal(pending, 3);
    assert.deepEqual(
      submitted().map((words) => words[1]),
      ["--array=0-1%5", "--array=0-0%5"],
    );
    const [output, own] = submitted()[0].slice(2);
    assert.match(output, /^--output=.* %%a .*task-%a.log$/);
    assert.equal(own, "--comment=it's $HOME");
  });

  it("gathers the local run's numbers, and sends only a lost task again", async () => {
    await sweep({ step: "submit", runsPerTask: 2 });
    assert.equal(runTask(1, 0), 0);
    setQueue("1|0|COMPLETED", "1|1|TIMEOUT");
    const partial = await sweep({ step: "gather" });
    assert.deepEqual([partial.failed, partial.rows[2].status], [1, "lost"]);
    assert.match(partial.rows[2].message!, /task 1_1 ended as TIMEOUT.*longer --time/);

    const log = (message: string) => message.startsWith("Submitted") && runTask(2, 0);
    const { rows, computed } = await sweep({}, { log });
    assert.deepEqual([computed, submitted()[1][1]], [1, "--array=0-0"]);
    assert.deepEqual(untimed(rows), untimed((await runStudy(STUDY, { jobs: 1 })).rows));
  });

  it("does not send again what is in the queue, but does what Slurm has forgotten", async () => {
    await sweep({ step: "submit" });
    setQueue("1|0|RUNNING", "1|1|REQUEUED");
    await sweep({ step: "submit" });
    assert.deepEqual(
      submitted()
        .slice(2)
        .map((words) => words[1]),
      ["--array=0-0"],
    );
  });

  it("brings back the message of a run that failed on a node", async () => {
    const study = { data: TINY, models: [{ model: "ht-rpca", tau: 900 }] };
    await sweep({ step: "submit" }, {}, study);
    assert.equal(runTask(1, 0), 1);
    const [{ status, message }] = (await sweep({ step: "gather" }, {}, study)).rows;
    assert.equal(status, "failed");
    assert.match(message!, /tau 900 is longer/);
  });

  it("brings back, with a warning, a run whose model has changed since, and sends it again", async () => {
    write("level.js", "module.exports = 1;");
    const module = write(
      "mine.js",
      'module.exports = (data) => ({ lowRank: data.fill(require("./level")) });',
    );
    const study = { data: TINY, models: [{ model: "mine", module }] };
    await sweep({ step: "submit" }, {}, study);
    assert.equal(runTask(1, 0), 0);
    assert.equal((await sweep({ step: "gather" }, {}, study)).cached, 1);
    write("level.js", "module.exports = 2;");
    const [{ status, message }] = (await sweep({ step: "gather" }, {}, study)).rows;
    assert.equal(status, "converged");
    assert.match(message!, /files or variables differ/);
    assert.equal((await sweep({ step: "submit" }, {}, study)).pending, 1);
  });

  it("says how to cancel its jobs when it is stopped", async () => {
    const controller = new AbortController();
    const messages: string[] = [];
    const log = (message: string) => messages.push(message) === 2 && controller.abort(new Error("enough"));
    await assert.rejects(sweep({}, { log, signal: controller.signal }), /enough/);
    assert.deepEqual(messages.slice(2), ["Still queued or running: Slurm jobs 1, 2. To cancel: scancel 1 2"]);
  });

  it("takes the array limit of the clusters that it may go to", async () => {
    await sweep({ step: "submit", sbatch: ["-M", "large,small", "--wait-all-nodes=1", "-Jarray"] });
    assert.deepEqual(
      submitted().map((words) => words[1]),
      Array(3).fill("--array=0-0"),
    );
  });

  it("gives Slurm's reason for a task that does not start, once", async () => {
    await sweep({ step: "submit" });
    setQueue("1|0|PENDING|PartitionTimeLimit", "1|1|PENDING|PartitionTimeLimit", "2|0|PENDING|Priority");
    const messages: string[] = [];
    await sweep({ step: "gather" }, { log: (message) => messages.push(message) });
    assert.deepEqual(
      messages.flatMap((message) => /job \d is not starting[^.]*/.exec(message) ?? []),
      ["job 1 is not starting, for the reason PartitionTimeLimit"],
    );
  });

  it("passes on sbatch's complaint", async () => {
    refuse("sbatch: error: invalid partition specified: odd");
    await assert.rejects(sweep({}), /invalid partition specified: odd/);
  });

  it("refuses options that clash with the array, and a function", async () => {
    for (const word of ["--array=1-3", "--wait", "-Q", "--arr=0-1", "--wr", "--test", "-vW", "-Ha1"])
      await assert.rejects(sweep({ sbatch: [word] }), { name: "InputError", message: /clashes/ });
    await assert.rejects(
      sweep({}, {}, { ...STUDY, models: [{ model: "m", run: flat }] }),
      /put it in a file/,
    );
    assert.deepEqual(submitted(), []);
  });
});
