// The low-rank term of ht-stable: what the departures from the routine share, across sensors and over time.
import type { Survey } from "../../scores/survey";
import { clipped, type Departures } from "../../scores/departures";
import { windowLevels, windowsFor } from "../../scores/scan";
import { shrinkInPlace } from "../../scores/shrink";
import { bySensor, difference, sensorRow, type Series } from "../../series/series";
import type { Resources } from "../../tensor/thresholder";

/** By step: whether a long window of the sensor's own departures stands out. */
export function lastingSteps({ own }: Departures, sensor: number, { day, parameters }: Survey): Uint8Array {
  const lasting = new Uint8Array(own.steps);
  const limit = parameters["hankel.lasting"];
  for (const levels of windowLevels(
    sensorRow(own, sensor),
    windowsFor(day, Infinity, parameters).long,
    parameters,
  ))
    for (let step = 0; step < own.steps; step++) if (Math.abs(levels[step]) > limit) lasting[step] = 1;
  return lasting;
}

/** L on the sensors' scales: what is expected, plus the Hankel tensor's low-rank part of the clipped departures from that. */
export async function addShared(
  survey: Survey,
  departures: Departures,
  tau: number,
  resources: Resources,
): Promise<{ lowRank: Series; kept: number }> {
  const { scale, parameters } = survey;
  const { units, own, expected } = departures;
  const lowRank = bySensor(own, (sensor) => {
    const [row, alone] = [
      difference(scale.row(sensor), expected(sensor), units[sensor]),
      sensorRow(own, sensor),
    ];
    // A lasting event is strong enough to pass for a component, so only what other sensors share of it goes in.
    const lasting = lastingSteps(departures, sensor, survey);
    for (let step = 0; step < row.length; step++) if (lasting[step]) row[step] -= alone[step];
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
  return { lowRank, kept };
}
