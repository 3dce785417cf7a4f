// Three sensors over ten hours, for the tests of layouts.
import { transposed } from "./data-files";

export const NAMES = ["East", "North", "West"];
export const TIMES = Array.from(
  { length: 10 },
  (_, hour) => `2024-03-13 ${String(hour + 6).padStart(2, "0")}:00`,
);
export const FLOWS = [
  [12, 40, 33, 27, 19, 25, 31, 22, 18, 36],
  [7, 21, 15, 9, 11, 14, 8, 13, 10, 17],
  [52, 90, 77, 61, 48, 66, 70, 59, 55, 83],
];
export const BY_STEP = transposed(FLOWS);
export const records = (names: readonly unknown[] = NAMES) =>
  names.flatMap((name, sensor) =>
    TIMES.map((time, step) => ({ name, time, step, value: FLOWS[sensor][step] })),
  );
