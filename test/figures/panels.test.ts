import assert from "node:assert/strict";
import { inflateSync } from "node:zlib";
import { comparisonFigure, curvesFigure, matricesFigure, modelColour } from "../../src/figures";
import { PixelContext } from "../../src/figures/static/canvas";
import type { Spec } from "../../src/figures/theme";

describe("figures in panels", () => {
  it("give a model its colour and one legend entry across panels", () => {
    const panel = { curves: [{ name: "prmf", y: [1, NaN] }], xTitle: "x", yTitle: "y" };
    const { data, layout } = curvesFigure([panel, panel]);
    assert.deepEqual(
      data.map(({ showlegend, xaxis }) => [showlegend, xaxis]),
      [
        [true, "x"],
        [false, "x2"],
      ],
    );
    assert.deepEqual(data[1].y, [1, null]);
    assert.equal((data[1].line as Spec).color, modelColour("prmf"));
    const [left, right] = [layout.xaxis, layout.xaxis2].map((axis) => (axis as { domain: number[] }).domain);
    assert.ok(left[0] === 0 && left[1] < right[0] && right[1] <= 1);
  });

  it("refuse a curve whose x and y differ in length", () => {
    const curves = [{ name: "a", x: [1], y: [1, 2] }];
    assert.throws(() => curvesFigure({ curves, xTitle: "", yTitle: "" }), /has 1 x and 2 y/);
  });

  it("put signed matrices on one scale, centred on 0", () => {
    const { cmin, cmax } = matricesFigure({ a: [[-1, 2]], b: [[5]] }).layout.coloraxis as Spec;
    assert.deepEqual([cmin, cmax], [-5, 5]);
  });

  it("draw each model's S at each sensor, with a patch for each run of steps", () => {
    const data = [
      [1, 2, 3, 4, 5],
      [6, 7, 8, 9, 10],
    ];
    const negated = data.map((row) => row.map((value) => -value));
    const covers = (sensor: number, step: number) => sensor === 1 && step !== 3;
    const options = { sensors: [0, 1], from: 1, patches: [{ name: "rule", colour: "#ccc", covers }] };
    const figure = comparisonFigure(data, { rpca: data, "ht-rpca": negated }, options);
    const last = figure.data.find(({ name, xaxis }) => name === "S of ht-rpca" && xaxis === "x6");
    assert.deepEqual(last?.y, [-7, -8, -9, -10]);
    const patches = (figure.layout.shapes as Spec[]).map(({ xref, x0, x1 }) => `${xref} ${x0} ${x1}`);
    assert.deepEqual(
      patches,
      ["x2", "x4", "x6"].flatMap((axis) => [`${axis} 0.5 2.5`, `${axis} 3.5 4.5`]),
    );
  });
});

describe("the canvas of static heatmaps", () => {
  it("writes its rectangles as a PNG", () => {
    const canvas = new PixelContext(2, 1);
    canvas.fillStyle = "rgba(10,20,30,1)";
    canvas.fillRect(1, 1, 5, -1);
    const png = Buffer.from(canvas.toDataUrl().split(",")[1], "base64");
    assert.deepEqual([png.readUInt32BE(16), png.readUInt32BE(20)], [2, 1]);
    const pixels = inflateSync(png.subarray(png.indexOf("IDAT") + 4));
    assert.deepEqual([...pixels], [0, 0, 0, 0, 0, 10, 20, 30, 255]);
    // Every PNG ends with this checksum, that of its empty last chunk.
    assert.equal(png.subarray(-4).toString("hex"), "ae426082");
  });
});
