import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { readNetwork } from "../../src";
import { bytesOf, csv, npy, saved } from "../support/data-files";

const NAMES = ["Vijayanagar", "Côte St. Luc", "Terminal 1", "Mill Road"];
const NUMBERED = Matrix.zeros(4, 9);
const NAMED = { matrix: NUMBERED, sensorNames: NAMES };
const CHAIN = [0, 1, 2].map((from) => ({ from, to: from + 1 }));
const ADJACENCY = [0, 1, 2, 3].map((row) =>
  [0, 1, 2, 3].map((column) => Number(Math.abs(row - column) === 1)),
);

const stations = (data: typeof NAMED | Matrix, text: string) => readNetwork(data, { stations: saved(text) });
const edges = (data: typeof NAMED | Matrix, content: string | Buffer) =>
  readNetwork(data, { edges: saved(content) });
const refused = (reading: Promise<unknown>, message: RegExp) =>
  assert.rejects(reading, { name: "InputError", message });

describe("weights of links", () => {
  it("make no link where they are 0 in a list", async () => {
    const { links } = await edges(NUMBERED, "from,to,weight\n0,1,1\n0,2,0.0\n1,2,0.5\n2,3,1\n");
    assert.deepEqual(links, CHAIN);
  });

  it("are distances in a full matrix with an empty diagonal, unless none is above 1", async () => {
    const matrix = (unit: number) =>
      csv(ADJACENCY.map((cells, row) => cells.map((_, column) => unit * Math.abs(row - column))));
    const { links, warnings } = await edges(NUMBERED, matrix(350));
    assert.deepEqual(links, CHAIN);
    assert.match(warnings.join(), /distances/);
    assert.equal((await edges(NUMBERED, matrix(0.25))).links.length, 6);
  });
});

describe("stations", () => {
  it("match unnamed sensors by id, in any order and dialect", async () => {
    const network = await stations(
      NUMBERED,
      "Stops\nLatitude;Longitude;Name;ID\n48,5;11,25;C;2\n48;11;A;0\n49;12;D;3\n;;B;1\n",
    );
    assert.deepEqual(
      network.stations.map((station) => station?.name),
      ["A", undefined, "C", "D"],
    );
    assert.deepEqual(
      [network.stations[2], network.unplacedSensors],
      [{ name: "C", lon: 11.25, lat: 48.5 }, ["1"]],
    );
  });

  it("match names by spelling or likeness, and list the rest", async () => {
    const rows = ["Mill Road", "COTE ST LUC", "Vijayanagara", "Terminal 2"].map((name, row) => [
      row,
      name,
      row,
      10,
    ]);
    const network = await stations(NAMED, csv([["id", "name", "lon", "lat"], ...rows]));
    assert.deepEqual(
      network.stations.map((station) => station?.lon),
      [2, 1, undefined, 0],
    );
    assert.deepEqual([network.unplacedSensors, network.unmatchedStations], [["Terminal 1"], ["Terminal 2"]]);
    assert.match(
      network.warnings.join("\n"),
      /"Vijayanagar" as "Vijayanagara"[^]*"Terminal 1"[^]*"Terminal 2"/,
    );
  });

  it("come from GeoJSON by any property, and its lines link them in order", async () => {
    const points = NAMES.map((fullName, at) => ({
      geometry: { type: "Point", coordinates: [at / 100, 0.0001] },
      properties: { name: `S${at}`, fullName },
    }));
    const line = {
      geometry: {
        type: "LineString",
        coordinates: [
          [0, 0],
          [0.015, 0],
          [0.03, 0],
        ],
      },
      properties: { name: "Red" },
    };
    const network = await stations(
      NAMED,
      `\ufeff${JSON.stringify({ features: [line, ...points.reverse()] })}`,
    );
    assert.deepEqual(
      network.links,
      CHAIN.map((link) => ({ ...link, line: "Red" })),
    );
  });

  it("name what is wrong", async () => {
    await refused(stations(NUMBERED, "id,lon,lat\n0,39.9,116.4\n"), /line 2 .* look swapped/);
    await refused(stations(NUMBERED, "id,lon,lat\n0,east,40\n"), /line 2: "east"/);
    await refused(stations(NUMBERED, "id,name\n0,A\n"), /no columns lon and lat/);
    await refused(stations(NAMED, "id,lon,lat\nX,1,2\n"), /no station .* is a sensor/);
    await refused(stations(NAMED, '{"features": [{"geo'), /not valid JSON/);
  });
});

describe("edges", () => {
  it("are a list or a matrix, by number or by name", async () => {
    const byName = CHAIN.map(({ from, to }) => [NAMES[from], NAMES[to]]);
    const forms: [typeof NAMED | Matrix, string | Buffer][] = [
      [NUMBERED, "from,to,cost\n0,1,5\n1,2,5\n2,1,5\n2,3,5\n3,3,0\n"],
      [NUMBERED, "0 1\n1 2\n2 3\n"],
      [NUMBERED, "u,v\n1,2\n2,3\n3,4\n"],
      [NUMBERED, csv(ADJACENCY)],
      [NUMBERED, csv([["", 0, 1, 2, 3], ...ADJACENCY.map((row, at) => [at, ...row])])],
      [NUMBERED, csv([[0, 1, 2, 3], ...ADJACENCY])],
      [NUMBERED, npy("<f4", [4, 4], bytesOf(Float32Array.from(ADJACENCY.flat())))],
      [NAMED, csv([["Source", "Target"], ...byName])],
      [NAMED, csv([["station", ...NAMES], ...ADJACENCY.map((row, at) => [NAMES[at], ...row])])],
      [NAMED, csv(ADJACENCY)],
    ];
    for (const [data, content] of forms)
      assert.deepEqual((await edges(data, content)).links, CHAIN, String(content));
  });

  it("may use the ids of the stations' file", async () => {
    const places = saved(
      csv([["id", "name", "lon", "lat"], ...NAMES.map((name, at) => [3 - at, name, at, 0])]),
    );
    const network = await readNetwork(NAMED, { stations: places, edges: saved("from,to,line\n3,2,Red\n") });
    assert.deepEqual(network.links, [{ from: 0, to: 1, line: "Red" }]);
  });

  it("list unknown ends, and refuse what cannot fit", async () => {
    assert.match((await edges(NUMBERED, "from,to\n0,1\n1,99\n")).warnings[0], /no sensor "99"/);
    await refused(edges(NAMED, "from,to\nX,Y\n"), /no link .* "X" and "Y"/);
    await refused(edges(Matrix.zeros(5, 9), csv(ADJACENCY)), /4 x 4, and the data has 5 sensors/);
  });
});
