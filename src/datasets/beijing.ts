import fs from "node:fs/promises";
import type { Station } from "../series/network";
import { readRecording } from "../io/read/recording";
import { obtain } from "./cache";
import { CATALOGUE } from "./catalogue";
import type { Recipe } from "./recipe";

const { files, cities } = CATALOGUE;

/** The file is pinned, so its columns are known and no field is quoted. */
async function readStations(file: string): Promise<Station[]> {
  const [, ...rows] = (await fs.readFile(file, "utf8")).split("\n");
  return cities.beijing.sourceRows.map((row) => {
    const [name, lon, lat] = rows[row].split(",").slice(3);
    return { name, lon: Number(lon), lat: Number(lat) };
  });
}

export const beijing: Recipe = {
  city: cities.beijing,
  timetable: { start: "2016-02-29T05:00", days: 25, slots: 72, minutes: 15, weekends: false },
  async read(options) {
    const flows = await obtain(files.beijingFlows, options);
    const stations = await readStations(await obtain(files.chinaStations, options));
    const { series } = await readRecording(flows, { timeAxis: "columns", signal: options.signal });
    return { series, stations };
  },
};
