// The tables that tell a disruption.
import type { Matrix } from "ml-matrix";
import type { ExplainedEvent, TrueEvent } from "htrpca";

type Table = { columns: string[]; rows: (string | number)[][] };
type Timed = { timeLabels: readonly string[] };

const clockOf = ({ timeLabels }: Timed, step?: number): string =>
  timeLabels[step ?? NaN]?.slice(-5) ?? "not seen";

/** Each planted incident beside the strongest event that peaks within it. `sparse` is what was planted. */
export function againstPlanted(
  data: Timed & { sparse: Matrix; sensorNames: readonly string[] },
  planted: Record<string, TrueEvent>,
  events: readonly ExplainedEvent[],
): Table {
  const rows = Object.entries(planted).flatMap(([name, { start, end, sensors }]) => {
    const net = data.sparse.subMatrixRow(sensors, start, end).sum();
    const truth = [
      `${name}, planted`,
      sensors.length,
      0,
      clockOf(data, start),
      "none",
      Math.round(net),
      "",
      clockOf(data, end + 1),
    ];
    const found = events.find(
      ({ peakSensor, peakStep }) => sensors.includes(peakSensor) && start <= peakStep && peakStep <= end,
    );
    if (!found) return [truth, [`${name}, missed`]];
    const shared = found.sensors.filter((sensor) => sensors.includes(sensor)).length;
    const interval = [found.netLow, found.netHigh].map((total) => Math.round(total!));
    return [
      truth,
      [
        ...[`${name}, found`, shared, found.sensors.length - shared, clockOf(data, found.start)],
        ...[
          data.sensorNames[found.origin!] ?? "none",
          Math.round(found.net),
          `[${interval.join(", ")}]`,
          clockOf(data, found.recovered),
        ],
      ],
    ];
  });
  return {
    columns: ["Incident", "Its stations", "Others", "Start", "Origin", "Net", "90% interval", "Over by"],
    rows,
  };
}

/** An event's stations by group, and by whether they gained. Those of no group are "Other lines". */
export function partsByGroup(
  data: Timed,
  { parts }: ExplainedEvent,
  groups: Record<string, number[]>,
): Table {
  const groupOf = (sensor: number): string =>
    Object.keys(groups).find((name) => groups[name].includes(sensor)) ?? "Other lines";
  const rows = ["affected", "gained"].flatMap((role) =>
    [...Object.keys(groups), "Other lines"].flatMap((name) => {
      const own = parts.filter((part) => part.role === role && groupOf(part.sensor) === name);
      const net = Math.round(own.reduce((sum, part) => sum + part.net, 0));
      return own.length === 0
        ? []
        : [[name, role, own.length, clockOf(data, own[own.length >> 1].onset), net]];
    }),
  );
  return { columns: ["Stations", "Role", "Count", "Median onset", "Net entries"], rows };
}
