import assert from "node:assert/strict";
import fs from "node:fs";
import {
  convergenceFigure,
  curvesFigure,
  heatmapFigure,
  matricesFigure,
  saveFigure,
} from "../../src/figures";
import { withPaperNames } from "../../src/figures/paper-names";
import { fitFigure } from "../../src/figures/print/fit";
import { apartInGrey } from "../../src/figures/print/grey";
import { printFigure } from "../../src/figures/print/pdf";
import { figureSvg } from "../../src/figures/static/svg";
import type { Spec } from "../../src/figures/theme";
import { assertNear } from "../support/assertions";
import { studyFolder } from "../support/studies";

const panel = (name: string) => ({ curves: [{ name, y: [1, 3, 2] }], xTitle: "τ (steps)", yTitle: "RMSE" });

describe("a figure for print", () => {
  const { at } = studyFolder();

  it("is a PDF of the width asked for, with its font inside and no picture", async () => {
    const { warnings } = await saveFigure(curvesFigure(panel("γ = 1")), at("new", "a.pdf"), { width: 120 });
    const pdf = fs.readFileSync(at("new", "a.pdf"), "latin1");
    assertNear(Number(/MediaBox \[0 0 ([\d.]+)/.exec(pdf)![1]), (120 * 72) / 25.4, 0.01);
    assert.match(pdf, /FontFile2/);
    assert.doesNotMatch(pdf, /Helvetica|Subtype \/Image/);
    assert.deepEqual(warnings, []);
  });

  it("has no title and no text under 7 pt, superscripts included, and leaves its source alone", async () => {
    const history = [1, 1e-3, 1e-6].map((residual, iteration) => ({ iteration, residual }));
    const figure = convergenceFigure(
      { history, options: { model: "ht-rpca", tol: 1e-5 } },
      { title: "Heading" },
    );
    const before = structuredClone(figure);
    const { svg, width } = await printFigure(figure);
    const pointsPerPixel = (width * 72) / 25.4 / Number(/viewBox="0 0 (\d+)/.exec(svg)![1]);
    const sizes = Array.from(svg.matchAll(/font-size: ?([\d.]+)(px|%)/g));
    assert.ok(
      sizes.length > 5 &&
        sizes.every(([, size, unit]) => unit === "px" && Number(size) * pointsPerPixel >= 7),
    );
    assert.deepEqual([width, svg.includes("Heading"), svg.includes(">HT-RPCA<")], [85, false, true]);
    assert.deepEqual(figure, before);
  });

  it("stacks panels and thins ticks where the width is short", () => {
    const { layout } = fitFigure(curvesFigure([panel("a"), panel("b")]), 400);
    const domain = (name: string) => (layout[name] as { domain: number[] }).domain;
    assert.deepEqual(domain("xaxis"), domain("xaxis2"));
    assert.ok(domain("yaxis2")[1] < domain("yaxis")[0]);
    const days = Array.from({ length: 56 }, (_, day) => day * 86_400_000);
    const ticks = (width: number) =>
      ((fitFigure(heatmapFigure([days], { times: days }), width).layout.xaxis as Spec).ticktext as string[])
        .length;
    assert.ok(ticks(400) >= 2 && ticks(400) <= 3 && ticks(900) === 8);
  });

  it("names the characters that no font has, and takes them from a font that is given", async () => {
    const figure = curvesFigure([panel("⊗"), panel("Москва")]);
    assert.match((await printFigure(figure)).warnings.join(), /no font has ⊗,/);
    const { pdf, warnings } = await printFigure(figure, {
      font: require.resolve("katex/dist/fonts/KaTeX_Main-Regular.ttf"),
    });
    assert.deepEqual(warnings, []);
    assert.match(Buffer.from(pdf).toString("latin1"), /KaTeX_Main/);
  });

  it("dashes curves that would be one grey, alike in every panel", () => {
    const curve = (name: string, color: string) => ({ name, line: { color } });
    const traces = [
      curve("a", "#0072b2"),
      curve("b", "#009e73"),
      curve("pale", "#dddddd"),
      curve("b", "#009e73"),
    ];
    const [a, b, pale, again] = apartInGrey(traces).map(({ line }) => (line as Spec).dash);
    assert.ok(a === "solid" && b !== a && pale === a && again === b);
  });

  it("draws a small heatmap's cells as shapes, and a large one's as a picture", () => {
    const svgOf = (columns: number) =>
      figureSvg(matricesFigure({ a: [0, 1].map(() => [...Array(columns).keys()]) }));
    assert.equal(svgOf(20).match(/<path d="M[\d.]+,[\d.]+H[^>]*fill="rgb/g)?.length, 40);
    assert.match(svgOf(1300), /<image [^>]*data:image\/png/);
  });

  it("refuses a wrong width, ending or font, and writes nothing", async () => {
    const figure = curvesFigure(panel("a"));
    await assert.rejects(saveFigure(figure, at("a.pdf"), { width: 3.5 }), /millimetres/);
    await assert.rejects(saveFigure(figure, at("a.png")), /ends in \.pdf or \.svg/);
    await assert.rejects(saveFigure(figure, at("a.pdf"), { font: at("none.ttf") }), /cannot read the font/);
    assert.ok(!fs.existsSync(at("a.pdf")));
  });

  it("names models as the paper does, but not within other words", () => {
    assert.equal(withPaperNames("rpca-tau, ht-rpca. my-rpca rpca.csv"), "RPCA-τ, HT-RPCA. my-rpca rpca.csv");
  });
});
