// The low-rank term of ht-stable: what the departures from the routine share, across sensors and over time.
import type { Survey } from "../../scores/survey";
import { clipped, type Departures } from "../../scores/departures";
import { highestLevels, windowsFor } from "../../scores/scan";
import { shrinkInPlace } from "../../scores/shrink";
import { bySensor, difference, sensorRow, type Series } from "../../series/series";
import type { Resources } from "../../tensor/thresholder";

/** By cell: whether a long window of the sensor's own departures stands out. */
function lastingCells({ own }: Departures, survey: Survey): Uint8Array {
  const { sensors, steps, values } = own;
  const lasting = new Uint8Array(values.length);
  const limit = survey.parameters["hankel.lasting"];
  highestLevels(
    {
      ...{ rows: sensors, steps },
      write: (sensor, arrays) => arrays.values.set(sensorRow(own, sensor)),
      read(sensor, levels) {
        for (let step = 0; step < steps; step++)
          if (Math.abs(levels[step]) > limit) lasting[sensor * steps + step] = 1;
      },
    },
    windowsFor(survey.day, Infinity, survey.parameters).long,
    survey,
  );
  return lasting;
}

export interface Fit {
  /** L, on the sensors' scales. */
  lowRank: Series;
  /** These two are absent where there is no routine. */
  departures?: Departures;
  lasting?: Uint8Array;
}

/** L is what is expected, plus the Hankel tensor's low-rank part of the clipped departures from that. */
export async function addShared(
  survey: Survey,
  departures: Departures,
  tau: number,
  resources: Resources,
): Promise<Fit & { kept: number }> {
  const { scale, parameters } = survey;
  const { units, own, expected } = departures;
  const lasting = lastingCells(departures, survey);
  const lowRank = bySensor(own, (sensor) => {
    const [row, alone] = [
      difference(scale.row(sensor), expected(sensor), units[sensor]),
      sensorRow(own, sensor),
    ];
    // A lasting event is strong enough to pass for a component, so only what other sensors share of it goes in.
    for (let step = 0; step < row.length; step++)
      if (lasting[sensor * row.length + step]) row[step] -= alone[step];
    return clipped(row, parameters["noise.calm"]);
  });
  const kept = await shrinkInPlace(
    lowRank,
    { tau, edge: parameters["hankel.edge"], ridge: parameters["hankel.ridge"] },
    resources,
  );
  units.forEach((unit, sensor) => {
    const [row, usual] = [sensorRow(lowRank, sensor), expected(sensor)];
    for (let step = 0; step < row.length; step++)
      row[step] = usual[step] + (unit < Infinity ? unit * row[step] : 0);
  });
  return { lowRank, departures, lasting, kept };
}
