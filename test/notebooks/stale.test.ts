import assert from "node:assert/strict";
import { curvesFigure, heatmapFigure } from "../../src/figures";
import { figureBundle, tableBundle } from "../../src/notebook/bundles";
import type { Bundle, Notebook } from "../../src/notebook/ipynb";
import { prepareTable } from "../../src/report/table-frame";
import { staleOutputs } from "../support/stale";

const notebook = (...cells: Bundle[][]): Notebook => ({
  nbformat: 4,
  cells: cells.map((bundles) => ({
    cell_type: "code",
    source: "",
    outputs: bundles.map((data) => ({ output_type: "display_data", data, metadata: {} })),
  })),
});
const text = (line: string) => ({ "text/plain": line });
const table = (...records: object[]) => tableBundle(prepareTable(records)!);
const isStale = (stored: Bundle, fresh: Bundle) =>
  staleOutputs(notebook([stored]), notebook([fresh])).length > 0;

describe("the check for stale outputs", () => {
  it("notices a changed number, count, word or row, and an output that is not stored", () => {
    assert.ok(isStale(text("RMSE 0.0754"), text("RMSE 0.0760")));
    assert.ok(isStale(text("best in 6"), text("best in 5")));
    assert.ok(isStale(table({ Verdict: "Held" }), table({ Verdict: "Tie" })));
    assert.ok(isStale(table({ a: 1 }), table({ a: 1 }, { a: 2 })));
    assert.equal(staleOutputs(notebook([]), notebook([text("new")])).length, 1);
  });

  it("passes timings, rounding errors and a last digit", () => {
    assert.ok(!isStale(text("0.033 in 1.7 s, error 7e-16"), text("0.034 in 12 s, error 2e-15")));
    assert.ok(!isStale(text("in 1.3 times its time."), text("in 1.1 times its time.")));
    assert.ok(isStale(text("1.3 times its error."), text("1.1 times its error.")));
    assert.ok(!isStale(table({ RMSE: 1, Seconds: 2 }), table({ RMSE: 1, Seconds: 30 })));
    assert.ok(isStale(table({ RMSE: 1, Seconds: 2 }), table({ RMSE: 2, Seconds: 2 })));
  });

  it("notices a moved curve and a changed heatmap", () => {
    const curve = (middle: number) =>
      figureBundle(curvesFigure({ curves: [{ name: "a", y: [0, middle, 10] }], xTitle: "", yTitle: "" }));
    assert.ok(isStale(curve(5), curve(5.3)));
    assert.ok(!isStale(curve(5), curve(5.0001)));
    const cells = (period: number) =>
      figureBundle(
        heatmapFigure([
          Array.from({ length: 1500 }, (_, step) => Number(step % period === 0)),
          Array(1500).fill(0),
        ]),
      );
    assert.ok(isStale(cells(3), cells(4)));
  });

  it("compares what follows public data only if the new run had none either", () => {
    const run = (first: number, line: string, last: number) =>
      notebook([table({ first })], [text(line)], [table({ last })]);
    const stored = run(1, "It is synthetic as stored, since the public data is not ours.", 1);
    const offline = "It is synthetic, for want of its data: no such file.";
    assert.deepEqual(staleOutputs(stored, run(1, offline, 1)), []);
    assert.match(staleOutputs(stored, run(1, offline, 2))[0], /cell 3 has "1 /);
    assert.deepEqual(staleOutputs(stored, run(1, "Credit", 2)), []);
    assert.match(staleOutputs(stored, run(2, "Credit", 2))[0], /cell 1 has "1 /);
  });
});
