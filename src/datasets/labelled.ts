// The public sets with labelled events. docs/datasets.md says how each table is made from its source.
import { existsSync } from "node:fs";
import { InputError } from "../errors";
import { toLabelledMatrix } from "../io/read/labelled-matrix";
import { loadLabels } from "../io/read/labels/labels";
import { loadNetwork } from "../io/read/network/read-network";
import { readRecording } from "../io/read/recording";
import { counted } from "../io/words";
import { type FetchOptions, obtain, placeOf } from "./cache";
import { CATALOGUE, type LabelledName } from "./catalogue";
import type { Dataset } from "./recipe";

export async function loadLabelled(name: LabelledName, options: FetchOptions): Promise<Dataset> {
  const { credit, repository, commit, sensors, file, windows } = CATALOGUE.labelled[name];
  const [table, labels, edges] = ["data", "labels", "edges"].map((part) =>
    placeOf(`labelled/${name}/${part}.csv`),
  );
  const remedy = `make it from ${repository} on GitHub, at commit ${commit.slice(0, 7)}, as docs/datasets.md describes`;
  if (file) await obtain(CATALOGUE.files[file], options);
  const absent = (windows ? [table] : [table, labels]).find((place) => !existsSync(place));
  if (absent) throw new InputError(`${name} has no download, and there is no ${absent}; ${remedy}`);

  const recording = await readRecording(table, { signal: options.signal });
  const { series, sensorNames, timeLabels, times, interval, period } = recording;
  if (series.sensors !== sensors || !(timeLabels && times && interval && period)) {
    throw new InputError(
      `${table} should have a column of times and ${counted(sensors, "sensor")}; ${remedy}`,
    );
  }
  const { events, warnings } = await loadLabels(windows ?? labels, recording);
  const { links = [] } = existsSync(edges) ? await loadNetwork(sensors, sensorNames, { edges }) : {};
  return {
    ...toLabelledMatrix(recording),
    timeLabels: [...timeLabels],
    times: Float64Array.from(times),
    interval,
    period,
    network: { stations: Array(sensors).fill(undefined), links },
    credit,
    events,
    warnings: [...recording.warnings, ...warnings],
  };
}
