import { sum } from "../series/averages";

/** A notebook that has outlasted its estimate is taken to have this share of it still to go. */
const LEAST_SHARE_LEFT = 0.1;

export interface Timed {
  /** What the notebook says that it takes, on some machine. */
  usualSeconds?: number;
  /** Absent until it starts. */
  seconds?: number;
  state: "waiting" | "running" | "ran" | "reused";
}

/** The notebooks that ran give this machine's pace. Undefined while there is nothing to go by. */
export function secondsLeft(notebooks: readonly Timed[], jobs: number): number | undefined {
  const stated = notebooks.map(({ usualSeconds }) => Number(usualSeconds)).filter((seconds) => seconds > 0);
  const weightOf = ({ usualSeconds }: Timed): number =>
    Number(usualSeconds) > 0 ? Number(usualSeconds) : sum(stated) / stated.length || 1;
  const ran = notebooks.filter(({ state }) => state === "ran");
  if (ran.length === 0 && stated.length === 0) return undefined;
  const pace = ran.length > 0 ? sum(ran.map(({ seconds }) => seconds!)) / sum(ran.map(weightOf)) : 1;
  const left = notebooks
    .filter(({ state }) => state === "waiting" || state === "running")
    .map((notebook) => {
      const whole = pace * weightOf(notebook);
      return Math.max(whole - (notebook.seconds ?? 0), LEAST_SHARE_LEFT * whole);
    });
  return Math.max(sum(left) / jobs, ...left);
}
