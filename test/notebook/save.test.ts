import assert from "node:assert/strict";
import { type Cell, PLOTLY_TYPE } from "../../src/notebook/ipynb";
import { withOutputs } from "../../src/notebook/save";

const code = (source: string, rest = {}) => ({ cell_type: "code", source, outputs: [], ...rest }) as Cell;
const printed = (text: unknown) => [{ output_type: "stream", name: "stdout", text }];
const save = (stored: object, ...cells: Cell[]) =>
  JSON.parse(withOutputs(JSON.stringify(stored), { nbformat: 4, cells }));

describe("saving a notebook", () => {
  it("changes nothing but the cells that ran", () => {
    const figure = { output_type: "display_data", data: { [PLOTLY_TYPE]: {}, "image/svg+xml": "a\nb" } };
    const skipped = code("a", {
      metadata: { tags: ["skip-execution"] },
      execution_count: 7,
      outputs: [figure],
    });
    const prose = { cell_type: "markdown", source: "x\ny", metadata: { text: "x\ny" } };
    const stored = { cells: [skipped, prose, code("a")], metadata: { mine: { source: "my\nlab" } } };
    assert.deepEqual(
      save(stored, skipped, prose, code("a", { execution_count: 1, outputs: printed("1\n2") })),
      {
        ...stored,
        cells: [skipped, prose, code("a", { execution_count: 1, outputs: printed(["1\n", "2"]) })],
      },
    );
  });

  it("splits text into lines, and leaves JSON whole", () => {
    const json = { text: "a\nb", source: "s" };
    const outputs = [
      { output_type: "display_data", data: { "application/json": json, "text/html": "a\nb" } },
    ];
    const { cells } = save({ cells: [code("a")] }, code("a", { outputs }));
    assert.deepEqual(cells[0].outputs[0].data, { "application/json": json, "text/html": ["a\n", "b"] });
  });

  it("keeps what was edited during the run", () => {
    const edited = code("changed", { outputs: printed("own") });
    const ran = ["a", "b"].map((source) => code(source, { outputs: printed(source) }));
    assert.deepEqual(save({ cells: [edited, code("b")] }, ...ran).cells, [
      edited,
      code("b", { outputs: printed(["b"]) }),
    ]);
  });

  it("keeps numbers as they are written", () => {
    const text = '{\n "cells": [],\n "seed": 12345678901234567890,\n "scale": 1.0\n}\n';
    assert.equal(withOutputs(text, { nbformat: 4, cells: [] }), text);
  });
});
