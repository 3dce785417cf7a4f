import type { ExplainedEvent } from "../../events/event";
import type { Network } from "../../series/network";
import { type FileRecording, sensorName } from "../../series/recording";
import type { LabelComparison } from "../../metrics/label-comparison";
import type { Outcome } from "../../models/types";
import type { Series } from "../../series/series";

/** What a report tells of. */
export interface ReportContent {
  readonly recording: FileRecording;
  readonly outcome: Outcome<Series>;
  /** Spent solving. */
  readonly seconds: number;
  /** Strongest first. */
  readonly events: readonly ExplainedEvent[];
  readonly threshold: number;
  readonly network?: Network & {
    /** Names in the stations file that match no sensor. */
    readonly unmatchedStations?: readonly string[];
    readonly notes?: readonly string[];
    readonly warnings?: readonly string[];
  };
  readonly labels?: LabelComparison & {
    readonly notes: readonly string[];
    readonly warnings: readonly string[];
  };
  /** Writes the options that a note or warning names as the reader would type them. */
  readonly respell?: (message: string) => string;
}

export function periodOf({ recording, outcome }: ReportContent): number {
  return recording.period ?? outcome.routinePeriod ?? (Math.round(outcome.options.tau!) || 1);
}

/** A sensor that is known by a number gains its station's name. The number stays, since events.csv uses it. */
export function displayNames({ recording, network }: ReportContent): string[] | undefined {
  if (!recording.sensorNames && !network?.stations.some(Boolean)) return undefined;
  return Array.from({ length: recording.series.sensors }, (_, sensor) => {
    const [own, station] = [
      sensorName(recording, sensor),
      network?.stations[sensor % network.stations.length]?.name,
    ];
    if (station && /\d/.test(own) && !own.includes(station)) return `${station} (${own})`;
    return recording.sensorNames ? own : `Sensor ${own}`;
  });
}
