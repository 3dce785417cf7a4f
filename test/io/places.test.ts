import assert from "node:assert/strict";
import { readNetwork } from "../../src/io";
import { csv, read, saved } from "../support/data-files";
import { FLOWS, range, wide } from "../support/published-tables";

describe("stations and links", () => {
  const network = async (files: Record<string, string>, sensors = 4) =>
    readNetwork(
      await read(wide(range(sensors).map(() => FLOWS[0]))),
      Object.fromEntries(Object.entries(files).map(([key, text]) => [key, saved(text)])),
    );

  it("have their coordinates in the only order that fits, or a warning", async () => {
    const sure = await network({ stations: "S0,37.3,-121.9\n" }, 1);
    assert.deepEqual([sure.stations[0], sure.warnings], [{ name: "S0", lon: -121.9, lat: 37.3 }, []]);
    assert.match((await network({ stations: "S0,52.3,4.9\n" }, 1)).warnings[0], /add the header id,lat,lon/);
  });

  it("may end in totals", async () => {
    for (const label of ["Total", ""])
      assert.deepEqual(
        (await network({ stations: `id,lon,lat\nS0,4,52\nS1,5,53\n${label},9,105\n` }, 2)).warnings,
        [],
      );
  });

  it("lie at an area's centre, under either id", async () => {
    const ring = [
      [0, 0],
      [1, 0],
      [2, 0],
      [2, 2],
      [0, 2],
      [0, 0],
    ];
    const feature = {
      type: "Feature",
      id: "S0",
      properties: { id: 7 },
      geometry: { type: "Polygon", coordinates: [ring] },
    };
    const [station] = (await network({ stations: JSON.stringify(feature) }, 1)).stations;
    assert.deepEqual([station!.lon, station!.lat], [1, 1]);
  });

  it("are neighbours alone, where all distances are listed", async () => {
    const places = [0, 1, 10, 12];
    const pairs = places.flatMap((from, a) => places.map((to, b) => [`S${a}`, `S${b}`, Math.abs(from - to)]));
    for (const header of [[["from", "to", "cost"]], []]) {
      const { links, warnings } = await network({ edges: csv([...header, ...pairs]) });
      assert.deepEqual(
        links,
        range(3).map((from) => ({ from, to: from + 1 })),
      );
      assert.match(warnings[0], /only neighbours/);
    }
  });

  it("name a bad first cell of a bare matrix", () =>
    assert.rejects(
      network({ edges: "x,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n" }),
      /line 1: "x" is not a number/,
    ));
});
