// A slot is a place in the period: 08:00 on every day.
import type { Series } from "./series";

/** Maps each observation by a function made from all those of its sensor and slot. Gaps stay. */
export function mapBySlot(
  series: Series,
  period: number,
  fit: (observations: number[]) => (value: number) => number,
): Series {
  const { sensors, steps, values } = series;
  const mapped = new Float64Array(values.length).fill(NaN);
  for (let sensor = 0; sensor < sensors; sensor++) {
    for (let slot = 0; slot < period; slot++) {
      const cells: number[] = [];
      for (let cell = sensor * steps + slot; cell < (sensor + 1) * steps; cell += period)
        if (!Number.isNaN(values[cell])) cells.push(cell);
      const map = fit(cells.map((cell) => values[cell]));
      for (const cell of cells) mapped[cell] = map(values[cell]);
    }
  }
  return { sensors, steps, values: mapped };
}
