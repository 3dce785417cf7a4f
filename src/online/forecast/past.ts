// The remembered steps, as forecasts see them.
import type { Link } from "../../series/network";
import { type Components, project, refineComponents, startComponents } from "../components";
import { type Day, EXCUSED, type Memory, type Plan, slopeAt } from "../routine/memory";
import { calmSteps } from "../scores";
import { AROUND, calmOf, type Cell, extendTrail, NO_LEVEL, startTrail, TRAIL } from "./features";

/** The components that are kept, and those of them that count as leading. */
const [RANK, LEADING] = [8, 2];

/** Of subspace iteration. */
const ROUNDS = 5;

/** A holiday in daily data says nothing of the days after it, so it is a gap. */
export const ordinaryValue = ({ values, doubt }: Day, cell: number): number =>
  doubt[cell] === EXCUSED ? NaN : values[cell];

export function readCell(
  { counts, zeros, period }: Memory,
  plan: Omit<Plan, "plain">,
  sensor: number,
  slot: number,
  cell: Cell,
): Cell {
  const at = sensor * period + slot;
  cell.usual = plan.usual[at];
  cell.noise = plan.noise[at] * slopeAt(cell.usual, counts);
  cell.level = zeros[sensor] === -Infinity ? NO_LEVEL : cell.usual - zeros[sensor];
  return cell;
}

/** Walks through days a step at a time, and keeps every sensor's trail. */
export class Walker {
  readonly trails: Float64Array[];
  private readonly calm: Float64Array;
  private readonly factors: Float64Array;
  private readonly around = new Float64Array(AROUND);
  private readonly cell: Cell = { usual: 0, noise: 0, level: 0 };

  constructor(
    private readonly memory: Memory,
    private readonly surroundings: Surroundings,
  ) {
    const all = new Float64Array(memory.sensors * TRAIL);
    this.trails = Array.from({ length: memory.sensors }, (_, sensor) =>
      all.subarray(sensor * TRAIL, (sensor + 1) * TRAIL),
    );
    this.trails.forEach(startTrail);
    this.calm = new Float64Array(memory.sensors);
    this.factors = new Float64Array(surroundings.components.rank);
  }

  take(day: Day, slot: number): void {
    const { memory, calm, factors, around, cell } = this;
    const { sensors, period, robust } = memory;
    const { components, neighbours } = this.surroundings;
    const { rank, basis } = components;
    let seen = 0;
    for (let sensor = 0; sensor < sensors; sensor++) {
      const { usual, noise } = readCell(memory, day, sensor, slot, cell);
      const deviation = (ordinaryValue(day, sensor * period + slot) - usual) / noise;
      calm[sensor] = calmOf(deviation, robust) || 0;
      if (!Number.isNaN(deviation)) seen++;
    }
    project(components, calm, factors);
    const forGaps = sensors / Math.max(seen, sensors / 4);
    for (let sensor = 0; sensor < sensors; sensor++) {
      around.fill(0);
      for (let column = 0; column < rank; column++) {
        const loading = basis[sensor * rank + column];
        // Its own part is left out, as it has that already.
        around[1] += forGaps * loading * (factors[column] - loading * calm[sensor]);
        if (column < LEADING) around[0] = around[1];
      }
      for (const other of neighbours[sensor]) around[2] += calm[other] / neighbours[sensor].length;
      extendTrail(
        this.trails[sensor],
        ordinaryValue(day, sensor * period + slot),
        readCell(memory, day, sensor, slot, cell),
        around,
        robust,
      );
    }
  }
}

export interface Surroundings {
  components: Components;
  neighbours: number[][];
}

export function learnSurroundings(
  memory: Memory,
  days: readonly Day[],
  links: readonly Link[],
): Surroundings {
  const components = startComponents(memory.sensors, RANK);
  for (let round = 0; round < ROUNDS; round++) refineComponents(components, calmSteps(memory, days), 0);
  const neighbours = Array.from({ length: memory.sensors }, (): number[] => []);
  for (const { from, to } of links) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  return {
    components,
    neighbours: neighbours.map((others) => others.sort((first, second) => first - second)),
  };
}
