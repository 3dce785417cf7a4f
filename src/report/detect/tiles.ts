// Which cells a report holds. This file also runs in the browser.
import type { ListedEvent } from "./wording";

/** Up to this many cells, some 24 MB of page, a report holds them all. */
const MOST_CELLS = 1_000_000;
/** An event's most affected sensors, which stay in detail in a reduced report. */
const CLOSE_UP_SENSORS = 8;
const CLOSE_UP_COLUMNS = 2000;
const MAP_COLUMNS = 48;

/** The steps `from` to `to` of some sensors (of all, if none is named), with `width` steps to a value. */
export interface Tile {
  sensors?: number[];
  from: number;
  to: number;
  width: number;
}

interface Extent {
  steps: number;
  period: number;
}

export function columnsOf({ from, to, width }: Tile): number {
  return Math.ceil((to - from + 1) / width);
}

/** The steps to show with an event: about a period on each side, for comparison. */
export function surroundings(
  { start, end }: { start: number; end: number },
  { steps, period }: Extent,
): { from: number; to: number } {
  const margin = Math.max(24, Math.min(period, 500), (end - start) >> 1);
  return { from: Math.max(0, start - margin), to: Math.min(steps - 1, end + margin) };
}

function tileOf({ from, to }: { from: number; to: number }, columns: number, sensors?: number[]): Tile {
  return { sensors, from, to, width: Math.ceil((to - from + 1) / columns) };
}

/** Everything, if it fits. If not, half the room goes to a coarse whole and half to the events, best first. */
export function planTiles(
  report: Extent & { sensors: number; events: readonly ListedEvent[]; hasMap: boolean },
): Tile[] {
  const { sensors, steps, events, hasMap } = report;
  const whole = { from: 0, to: steps - 1 };
  if (sensors * steps <= MOST_CELLS) return [tileOf(whole, steps)];
  const overview = tileOf(whole, Math.ceil(MOST_CELLS / 2 / sensors));
  const closeUp = (event: ListedEvent, rows: number[]): Tile =>
    tileOf(surroundings(event, report), CLOSE_UP_COLUMNS, rows);
  const map = ({ start, end }: ListedEvent): Tile =>
    tileOf({ from: Math.max(0, start - 2), to: Math.min(steps - 1, end + 4) }, MAP_COLUMNS);
  const wanted = [
    ...events.map((event) => closeUp(event, [event.peakSensor])),
    ...events.flatMap((event) => [
      ...(hasMap ? [map(event)] : []),
      closeUp(
        event,
        event.sensors.slice(0, CLOSE_UP_SENSORS).filter((sensor) => sensor !== event.peakSensor),
      ),
    ]),
  ];
  const tiles = [overview];
  let room = MOST_CELLS / 2;
  for (const tile of wanted) {
    const cells = (tile.sensors?.length ?? sensors) * columnsOf(tile);
    if (tile.width >= overview.width || cells === 0 || cells > room) continue;
    tiles.push(tile);
    room -= cells;
  }
  return tiles;
}
