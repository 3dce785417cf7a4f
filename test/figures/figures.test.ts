import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import seedrandom from "seedrandom";
import {
  convergenceFigure,
  heatmapFigure,
  mapAnimationFigure,
  mapGridFigure,
  modelColour,
  sensorFigure,
} from "../../src/figures";
import { compact } from "../../src/figures/grid";
import type { Spec } from "../../src/figures/theme";
import { assertNear, assertRefused } from "../support/assertions";

const values = [
  [1, 2, -9, 4, 5],
  [3, null, 1, NaN, 0],
];
const network = {
  stations: [
    { name: "West", lon: 10, lat: 60 },
    { name: "East", lon: 12, lat: 61 },
  ],
  links: [{ from: 0, to: 1, line: "1" }],
};
/** The dots' properties by sensor, whatever the order in which they are drawn. */
function markerOf({ marker, customdata }: Spec) {
  const sensors = customdata as number[];
  const bySensor = (name: string) =>
    sensors.map((_, sensor) => (marker as Record<string, number[]>)[name]?.[sensors.indexOf(sensor)]);
  return { color: bySensor("color"), size: bySensor("size"), symbol: bySensor("symbol") };
}
const dotsOf = (traces: Spec[]) => traces.filter((trace) => trace.customdata);

describe("heatmapFigure", () => {
  it("takes a matrix or rows, and leaves gaps empty", () => {
    assert.deepEqual(heatmapFigure(values, { from: 1, to: 3 }).data[0].z, [
      [2, -9, 4],
      [null, 1, null],
    ]);
    assert.deepEqual(heatmapFigure(new Matrix([[1, 2]])).data[0].z, [[1, 2]]);
  });

  it("pools by the mean, or by the largest size so that no anomaly is lost, and says which", () => {
    const [mean] = heatmapFigure(values, { maxColumns: 3 }).data;
    assert.deepEqual(
      [mean.z, mean.x0, mean.dx],
      [
        [
          [1.5, -2.5, 5],
          [3, 1, 0],
        ],
        0.5,
        2,
      ],
    );
    const [largest] = heatmapFigure(values, { maxColumns: 3, maxRows: 1, diverging: true }).data;
    assert.deepEqual([largest.z, largest.zmin, largest.zmax], [[[3, -9, 5]], -9, 9]);
    assert.match(JSON.stringify(largest.colorbar), /largest of 4 cells/);
  });

  it("gives constant and empty data a scale with a width", () => {
    for (const rows of [[[0, 0]], [[7, 7]], [[NaN]]]) {
      const [{ zmin, zmax }] = heatmapFigure(rows).data;
      assert.ok(Number(zmin) < Number(zmax));
    }
  });

  it("refuses what it cannot draw", () => {
    assertRefused(() => heatmapFigure([1, 2] as never), /single series as \[\[/);
    assertRefused(() => heatmapFigure(values, { to: 5 }), /step 5 .* 0 to 4/);
    assertRefused(() => heatmapFigure(values, { times: [0] }), /1 entries .* 5 steps/);
    assertRefused(() => heatmapFigure(values, { maxColumns: 0 }), /`maxColumns` 0/);
  });
});

describe("sensorFigure", () => {
  const named = (traces: Spec[], name: string) => traces.find((trace) => trace.name === name)!;

  it("draws the chosen row, and breaks the line where time jumps", () => {
    const parts = {
      lowRank: [
        [1, 1, 1, 1, 1],
        [2, 2, 2, 2, 2],
      ],
      sparse: values,
    };
    const { data } = sensorFigure(values, parts, 0, { times: [0, 1000, 2000, 9000, 10_000] });
    assert.deepEqual(named(data, "Observed").x, [0, 1, 2, 2.5, 3, 4]);
    assert.deepEqual(named(data, "Observed").y, [1, 2, -9, null, 4, 5]);
    assert.deepEqual(named(data, "Expected (L)").y, [1, 1, 1, null, 1, 1]);
  });

  it("thins a long series without losing a spike", () => {
    const row = Array.from({ length: 100_000 }, (_, step) => (step === 54_321 ? -50 : step % 7));
    const { x, y } = named(
      sensorFigure([row], { lowRank: [row], sparse: [row] }, 0).data,
      "Observed",
    ) as Record<string, number[]>;
    assert.ok(x.length <= 6000);
    assert.equal(y[x.indexOf(54_321)], -50);
  });

  it("refuses a result of another shape, and a sensor that is not there", () => {
    assertRefused(() => sensorFigure(values, { lowRank: [[1]], sparse: values }, 0), /2 x 5 .* 1 x 1/);
    assertRefused(() => sensorFigure(values, { lowRank: values, sparse: values }, 2), /sensor 2/);
  });
});

describe("maps", () => {
  it("put every panel on one colour scale, with larger dots for larger values and a cross for a gap", () => {
    const { data, layout } = mapGridFigure(values, network, { steps: [1, 2] });
    const [first, second] = dotsOf(data).map(markerOf);
    assert.deepEqual(
      [first.color, first.symbol, second.color],
      [
        [2, 0],
        ["circle", "x-thin"],
        [-9, 1],
      ],
    );
    assert.ok(second.size[0] > first.size[0] && first.size[0] > second.size[1]);
    const { cmin, cmax } = layout.coloraxis as Spec;
    assert.deepEqual([cmin, cmax], [-9, 9]);
  });

  it("shrink degrees of longitude with the latitude", () => {
    const [{ x, y }] = dotsOf(mapGridFigure(values, network, { steps: [0] }).data) as Record<
      string,
      number[]
    >[];
    assertNear((x[1] - x[0]) / (y[1] - y[0]), 2 * Math.cos((60.5 * Math.PI) / 180), 1e-3);
  });

  it("animate the dots, a frame a step", () => {
    const { data, frames } = mapAnimationFigure(values, network, { steps: [0, 2, 4], start: 2 });
    assert.deepEqual(markerOf(dotsOf(data)[0]).color, [-9, 1]);
    assert.deepEqual(
      frames!.map((frame) => markerOf((frame.data as Spec[])[0]).color),
      [
        [1, 3],
        [-9, 1],
        [5, 0],
      ],
    );
    assert.deepEqual(frames![0].traces, [data.indexOf(dotsOf(data)[0])]);
  });

  it("frame the event, keep its dots apart and name its peak", () => {
    const stations = Array.from({ length: 200 }, (_, row) => ({ name: `s${row}`, lon: row / 100, lat: 0 }));
    const event = stations.map((_, row) => [row === 150 ? -9 : row === 151 ? 8 : 0.1]);
    const draw = (options = {}) => mapGridFigure(event, { stations, links: [] }, { steps: [0], ...options });
    const { data, layout } = draw();
    const [{ customdata, x, marker }] = dotsOf(data) as { customdata: number[]; x: number[]; marker: Spec }[];
    assert.ok(customdata.length < 30 && customdata.includes(150) && customdata.includes(151));
    const [low, high] = (layout.xaxis as { range: number[] }).range;
    const apart = (400 * Math.abs(x.at(-1)! - x.at(-2)!)) / (high - low);
    assert.ok((marker.size as number[]).every((size) => size <= 1.05 * apart));
    assert.deepEqual((marker.symbol as string[]).slice(-2), ["circle", "square"]);
    assert.equal((layout.annotations as Spec[]).at(-1)!.text, "s150");
    assert.equal((dotsOf(draw({ frame: "network" }).data)[0].x as number[]).length, 200);
  });

  it("refuse a network that does not fit", () => {
    const draw = (change: object) => () => mapGridFigure(values, { ...network, ...change }, { steps: [0] });
    assertRefused(draw({ stations: [] }), /0 stations .* 2 sensors/);
    assertRefused(draw({ stations: [undefined, undefined], links: [] }), /no sensor has a place/);
    assertRefused(draw({ links: [{ from: 0, to: 2 }] }), /sensor 2 /);
  });
});

describe("names and times", () => {
  const labels = { sensorNames: ["Up", "Down"], timeLabels: ["a1", "a2", "a3", "a4", "a5"] };
  const matrix = new Matrix([
    [1, 2, -9, 4, 5],
    [3, 0, 1, 0, 0],
  ]);
  const [data, result] = [
    { ...labels, matrix },
    { ...labels, lowRank: matrix, sparse: matrix },
  ];

  it("come from the data or the result", () => {
    for (const figure of [
      heatmapFigure(data),
      heatmapFigure(result),
      sensorFigure(data, { lowRank: matrix, sparse: matrix }, 1),
      sensorFigure(matrix, result, 1),
      mapGridFigure(result, network, { steps: [2] }),
    ])
      for (const text of [/Down/, /a3/]) assert.match(JSON.stringify(figure), text);
  });

  it("yield to the options, and a result is drawn as its anomalies", () => {
    const figure = heatmapFigure(result, { names: ["x", "y"] });
    assert.doesNotMatch(JSON.stringify(figure), /Down/);
    assert.deepEqual([figure.data[0].zmin, figure.data[0].zmax], [-9, 9]);
  });
});

describe("convergenceFigure", () => {
  it("draws each run in its model's colour, and the tolerance", () => {
    const history = [
      { iteration: 1, residual: 0.5 },
      { iteration: 2, residual: 1e-7 },
    ];
    const { data } = convergenceFigure(
      ["rpca", "mine"].map((model) => ({ history, options: { model, tol: 1e-5 } })),
    );
    assert.deepEqual(
      data.map(({ y }) => y),
      [
        [0.5, 1e-7],
        [0.5, 1e-7],
        [1e-5, 1e-5],
      ],
    );
    assert.equal((data[0].line as Spec).color, modelColour("rpca"));
    assert.notEqual((data[1].line as Spec).color, modelColour("rpca"));
  });

  it("names runs of one model by what differs, in colours of their own, and draws their objective", () => {
    const history = [{ iteration: 1, residual: 0.5, objective: 7 }];
    const settings = [
      { embedding: "days", gamma: 1, beta: 1.1 },
      { embedding: "matrix", gamma: 2, beta: 1.1 },
      { embedding: "matrix", gamma: 2, beta: 1.5 },
    ];
    const runs = settings.map((own) => ({ history, options: { model: "ht-rpca", tol: 1e-5, ...own } }));
    const { data } = convergenceFigure(runs, { y: "objective" });
    assert.deepEqual(
      data.map(({ name, y }) => [name, y]),
      ["days", "matrix, beta 1.1", "matrix, beta 1.5"].map((end) => [`ht-rpca, embedding ${end}`, [7]]),
    );
    assert.equal(new Set(data.map(({ line }) => (line as Spec).color)).size, 3);
    const bare = { ...runs[0], history: [{ iteration: 1, residual: 0.5 }] };
    assert.throws(() => convergenceFigure(bare, { y: "objective" }), /record it with `objective` yes/);
  });
});

describe("compact", () => {
  it("rounds as toPrecision does, but keeps every digit before the point", () => {
    const random = seedrandom("compact");
    for (let trial = 0; trial < 2000; trial++) {
      const value = (random() - 0.5) * 10 ** (4 - 34 * random());
      assert.equal(compact(value, 4), Number(value.toPrecision(4)));
    }
    assert.equal(compact(1234567.8, 4), 1234568);
  });
});
