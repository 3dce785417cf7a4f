import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { Cells } from "../../src/report/browser/cells";
import type { ReportContent } from "../../src/report/detect/content";
import { packTimes, partsOf, type ReportData, unpackTimes } from "../../src/report/detect/data";
import { columnsOf, planTiles } from "../../src/report/detect/tiles";
import { amount } from "../../src/report/detect/wording";
import { assertNear } from "../support/assertions";
import { AWKWARD_NAMES, knownContent, plantedEvent, regular, reportText } from "../support/report";

/** The page's text, and its numbers as its script reads them. */
function read(content: ReportContent) {
  const html = reportText(content);
  const script = (id: string) => html.split(`id="${id}">`)[1].split("</script>")[0];
  const data: ReportData = JSON.parse(script("data"));
  return {
    html,
    text: html.split('<script type="application/json"')[0],
    data,
    cells: new Cells(data, script("cells")),
  };
}

describe("detect's report", () => {
  for (const scale of [1, 1e-60, 1e60]) {
    it(`keeps every cell and every gap of data of size ${scale}`, () => {
      const random = seedrandom("cells");
      const content = knownContent(3, 41, []);
      const { lowRank: expected, sparse, score } = content.outcome;
      const layers = { observed: content.recording.series, expected, sparse, score };
      for (const { values } of Object.values(layers)) {
        const size = values === score.values ? 1 : scale;
        values.set(values.map(() => (random() < 0.1 ? NaN : size * (random() - 0.5) * 10 ** (6 * random()))));
      }
      const { cells } = read(content);
      for (const layer of ["observed", "expected", "sparse", "score"] as const) {
        const precision = layer === "observed" || layer === "expected" ? 1e-7 : 4e-5;
        layers[layer].values.forEach((value, cell) => {
          const kept = cells.grid(layer).get(Math.floor(cell / 41), cell % 41);
          if (Number.isNaN(value)) assert.equal(kept, NaN);
          else assertNear(kept / value, 1, precision);
        });
      }
    });
  }

  it("tells what was read and the settings in its text", () => {
    const content = knownContent(4, 100, [plantedEvent([2, 1], 30, -40)]);
    content.recording.series.values.fill(NaN, 0, 10);
    content.outcome.warnings.push("raise `maxIterations`");
    const { text } = read({
      ...content,
      respell: (message) => message.replace("`maxIterations`", "--max-iterations"),
    });
    for (const part of [
      "4 sensors × 100 steps",
      "100, 1 hour apart",
      "10 cells (2.5%)",
      "<dt>tau</dt><dd>24</dd>",
      "raise --max-iterations",
    ])
      assert.ok(text.includes(part), part);
    assert.doesNotMatch(text, /reduced/);
  });

  it("gives a numbered sensor its station's name, and keeps the number", () => {
    const content = knownContent(2, 30, [], ["773869", "Harbour"]);
    content.network!.stations[0]!.name = "Ring Road";
    content.network!.stations[1]!.name = "The Harbour Stop";
    assert.deepEqual(read(content).data.names, ["Ring Road (773869)", "Harbour"]);
  });

  it("lists sensors with no position and stations with no sensor", () => {
    const content = knownContent(3, 30, [], ["North", "Middle", "South"]);
    content.network!.stations[1] = undefined;
    const { text } = read({ ...content, network: { ...content.network!, unmatchedStations: ["Depot"] } });
    assert.deepEqual(text.match(/(?<=<li>)\w+/g), ["Middle", "Depot"]);
  });

  it("lets no name or message become markup", () => {
    const sensors = AWKWARD_NAMES.length;
    const events = AWKWARD_NAMES.map((_, sensor) => plantedEvent([sensor], 5 * sensor, 20));
    const content = knownContent(sensors, 60, events, AWKWARD_NAMES);
    content.outcome.warnings.push(AWKWARD_NAMES[0]);
    const recording = {
      ...content.recording,
      source: { name: AWKWARD_NAMES[0], sha256: "" },
      notes: AWKWARD_NAMES,
    };
    const { html, data } = read({
      ...content,
      recording,
      network: { ...content.network!, unmatchedStations: AWKWARD_NAMES },
    });
    assert.deepEqual(data.names, AWKWARD_NAMES);
    assert.doesNotMatch(html, /<b>x|<!--<script>/);
    assert.equal(html.match(/<\/script/gi)!.length, 4);
  });

  it("holds every event, with its sensors", () => {
    const events = Array.from({ length: 130 }, (_, index) => plantedEvent([1, 0], 4 * index, 20));
    const { data } = read(knownContent(2, 600, events));
    assert.deepEqual(
      data.events.map((event) => [event.rank, partsOf(event).map(({ sensor, onset }) => [sensor, onset])]),
      events.map(({ start }, index) => [index + 1, [1, 0].map((sensor) => [sensor, start])]),
    );
  });

  it("reduces a large input, says so, and keeps its events exact", () => {
    const { text, cells } = read(knownContent(50, 24_000, [plantedEvent([7, 8], 10_000, -40)]));
    assert.match(text, /reduced: 1,200,000 cells[^]*one value stands for 3 steps/);
    assert.deepEqual([cells.widthAt(7, 9990), cells.widthAt(30, 10_001), cells.widthAt(30, 9990)], [1, 1, 3]);
    assert.equal(cells.grid("observed").get(7, 10_001), regular(7, 10_001) - 80);
    assert.equal(cells.grid("observed").get(30, 0), regular(30, 1));
    // Steps 10,002 to 10,004 share a value, and only the first is in the event.
    assert.equal(cells.overview("sparse").get(8, 10_004), -40);
  });

  it("holds about a million cells at most, however large the input", () => {
    for (const [sensors, steps] of [
      [1000, 50_000],
      [1, 5e6],
      [40_000, 700],
    ]) {
      const events = Array.from({ length: 100 }, (_, index) =>
        plantedEvent([index % sensors], 6 * index, 20),
      );
      const tiles = planTiles({ sensors, steps, period: 288, events, hasMap: true });
      const cells = tiles.reduce((sum, tile) => sum + (tile.sensors?.length ?? sensors) * columnsOf(tile), 0);
      assert.ok(cells <= 1e6 + sensors, `${cells} cells`);
      assert.equal(tiles.slice(1, 101).filter(({ width }) => width === 1).length, 100);
    }
  });

  it("packs any times without loss", () => {
    const random = seedrandom("times");
    for (let length = 1, time = 0; length < 40; length++) {
      const times = Array.from({ length }, () => (time += random() < 0.8 ? 900_000 : 0.1 + 1e8 * random()));
      assert.deepEqual(unpackTimes(packTimes(times)), times);
    }
    assert.deepEqual(packTimes([0, 5, 10, 15]), [[0, 5, 4]]);
  });

  it("writes amounts in groups of three", () => {
    assert.deepEqual([0.012345, 999, 1234.5, 50e6].map(amount), ["0.0123", "999", "1,235", "50,000,000"]);
  });
});
