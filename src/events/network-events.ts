// A storm or a holiday moves most sensors. It is one event, sized against the routine.
import { LEAST_NETWORK } from "../routine/network";
import { sensorRow, type Series } from "../series/series";
import { type Burst, findNetworkBursts, type Timing } from "./bursts";
import type { AnomalyEvent } from "./events";

export interface NetworkView {
  filled: Series;
  score: Series;
  routine: Series;
  networkScore: Float64Array;
}

/** A mild slump everywhere would otherwise outrank a line that stands still. */
const NETWORK_WEIGHT = 0.5;

function describe(
  { steps, strength }: Burst,
  { filled, score, routine, networkScore }: NetworkView,
): AnomalyEvent {
  const event = { peakSensor: 0, peakStep: steps[0], peakScore: 0, deficit: 0, surplus: 0 };
  for (const step of steps)
    if (Math.abs(networkScore[step]) > Math.abs(event.peakScore)) event.peakScore = networkScore[step];
  const moves: { sensor: number; along: number }[] = [];
  let furthest = 0;
  for (let sensor = 0; sensor < filled.sensors; sensor++) {
    const [observed, usual, scores] = [filled, routine, score].map((each) => sensorRow(each, sensor));
    let along = 0;
    for (const step of steps) {
      if (Number.isNaN(scores[step])) continue;
      const [way, excess] = [Math.sign(networkScore[step]), observed[step] - usual[step]];
      along += way * excess;
      // Noise against the network's direction is set off against the total, so that it does not swell both.
      if (way < 0) event.deficit -= excess;
      else event.surplus += excess;
      if (way * excess > furthest)
        [furthest, event.peakSensor, event.peakStep] = [way * excess, sensor, step];
    }
    if (along > 0) moves.push({ sensor, along });
  }
  const sensors = moves.sort((first, second) => second.along - first.along).map(({ sensor }) => sensor);
  return {
    start: steps[0],
    end: steps[steps.length - 1],
    ...event,
    deficit: Math.max(0, event.deficit),
    surplus: Math.max(0, event.surplus),
    sensors,
    onsets: sensors.map(() => steps[0]),
    // The network's score is that of its sensors together, so each has it over the root of their number.
    strength: NETWORK_WEIGHT * Math.sqrt(strength * sensors.length),
    kind: "network",
  };
}

export function findNetworkEvents(view: NetworkView, threshold: number, timing: Timing): AnomalyEvent[] {
  if (view.filled.sensors < LEAST_NETWORK) return [];
  return findNetworkBursts(view.networkScore, threshold, timing)
    .map((burst) => describe(burst, view))
    .filter(({ sensors }) => sensors.length > 1);
}

/** An event over more than this share of a large network, or over most of a small one, is no local matter. */
const [WIDE_SHARE, LEAST_WIDE] = [1 / 8, 12];

/** Sensors answer a storm unevenly. A wide event that lies mostly within a network event is the same thing again. */
export function isPartOf(event: AnomalyEvent, whole: AnomalyEvent, sensors: number): boolean {
  const shared = Math.min(event.end, whole.end) - Math.max(event.start, whole.start) + 1;
  const covered = Math.max(event.end, whole.end) - Math.min(event.start, whole.start) + 1;
  const isWide = event.sensors.length > Math.min(sensors / 2, Math.max(LEAST_WIDE, WIDE_SHARE * sensors));
  // A brief disruption on a stormy day is its own event, however wide.
  return isWide && shared >= covered / 3;
}
