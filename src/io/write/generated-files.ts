// Synthetic data and its truth as files that `detect` reads.
import type { Matrix } from "ml-matrix";
import type { MetroData, PaperData } from "../../synthetic";
import { toSeries } from "../../series/convert";
import { csvChunks } from "./csv";
import type { Chunks } from "./folder";
import { csvLine, csvTable } from "./table";

type Files = Record<string, Chunks>;

/** Bare, with a sensor to a row, as the paper's matrices are. */
export function paperFiles({ data, lowRank, sparse }: PaperData): Files {
  const bare = (matrix: Matrix): Chunks => csvChunks(toSeries(matrix), "columns");
  return {
    "synthetic-paper.csv": bare(data),
    "true-low-rank.csv": bare(lowRank),
    "true-sparse.csv": bare(sparse),
  };
}

/** With times down the rows and stations across. */
export function metroFiles(metro: MetroData): Files {
  const { sensorNames: names, timeLabels, network } = metro;
  function* wide(matrix: Matrix): Chunks {
    yield csvLine(["time", ...names]);
    yield* csvChunks(toSeries(matrix), "rows", timeLabels);
  }
  const stations = network.stations.map(({ name, lon, lat }) => [name, name, lon, lat]);
  const edges = network.links.map(({ from, to, line }) => [names[from], names[to], line]);
  const events = metro.events.map(({ start, end, sensors, kind }, index) => [
    index + 1,
    timeLabels[start],
    timeLabels[end],
    sensors.map((sensor) => names[sensor]).join("|"),
    kind,
  ]);
  return {
    "synthetic-metro.csv": wide(metro.matrix),
    "stations.csv": [csvTable(["id", "name", "lon", "lat"], stations)],
    "edges.csv": [csvTable(["from", "to", "line"], edges)],
    "true-low-rank.csv": wide(metro.lowRank),
    "true-sparse.csv": wide(metro.sparse),
    "true-events.csv": [csvTable(["event", "start", "end", "sensors", "kind"], events)],
  };
}
