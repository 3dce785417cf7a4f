import { InputError } from "../errors";
import { compact } from "./grid";
import { axis, baseLayout, DASHES, type Figure, modelColour, MUTED, PALETTE, plotlyText } from "./theme";

/** As much of a decomposition as tells how it converged. */
export interface Convergence {
  history: readonly { iteration: number; residual: number; objective?: number }[];
  options: { model: string; tol: number };
}

export interface ConvergenceOptions {
  title?: string;
  /** What is drawn; the residual by default. */
  y?: "residual" | "objective";
}

/** Their defaults follow from other options, so they name a run only where those do not. */
const DERIVED = ["tau", "gamma", "rho", "rhoMax"];

/** Each run's model, and as few options as tell it from that model's other runs. Words go before numbers. */
function namesOf(runs: readonly Convergence[]): string[] {
  const settings: Record<string, unknown>[] = runs.map(({ options }) => options);
  const isNumber = (option: string): boolean => settings.some((own) => typeof own[option] === "number");
  const order = (option: string): number => +isNumber(option) + DERIVED.indexOf(option);
  const options = [...new Set(settings.flatMap(Object.keys))].sort((one, other) => order(one) - order(other));
  const text = (value: unknown): string =>
    typeof value === "function" ? "given" : String(typeof value === "number" ? compact(value, 3) : value);
  let names = runs.map(({ options }) => options.model);
  for (const option of options.filter((option) => option !== "threads")) {
    const values = settings.map((own) => text(own[option] ?? ""));
    const tells = (run: number): boolean =>
      values[run] !== "" && names.some((name, other) => name === names[run] && values[other] !== values[run]);
    names = names.map((name, run) => (tells(run) ? `${name}, ${option} ${values[run]}` : name));
  }
  return names.map((name, run) =>
    names.indexOf(name) === names.lastIndexOf(name) ? name : `${name}, run ${run + 1}`,
  );
}

/** A model's first run has the model's colour, and its others take colours that are still free. */
function coloursOf(models: string[]): string[] {
  const own = models.map((model) => modelColour(model, models));
  const free = PALETTE.filter((colour) => !own.includes(colour) && colour !== modelColour("ht-rmc"));
  let taken = 0;
  return models.map((model, run) => (models.indexOf(model) === run ? own[run] : free[taken++ % free.length]));
}

/** The residual by iteration, of one run or several, with each tolerance as a dashed line; or else the objective. */
export function convergenceFigure(
  results: Convergence | readonly Convergence[],
  { title, y = "residual" }: ConvergenceOptions = {},
): Figure {
  const runs = [results].flat();
  if (y !== "residual" && y !== "objective")
    throw new InputError(`\`y\` is "${y}"; give residual or objective`);
  const names = namesOf(runs);
  const lacking = runs.findIndex(({ history }) => history.some((record) => record[y] === undefined));
  if (lacking >= 0)
    throw new InputError(
      `${names[lacking]} has no ${y} in its history; the paper's models record it with \`objective\` yes`,
    );
  const models = runs.map(({ options }) => options.model);
  const colours = coloursOf(models);
  const curves = runs.map(({ history }, run) => {
    const earlier = models.slice(0, run).filter((model) => model === models[run]).length;
    return {
      type: "scatter",
      mode: history.length > 30 ? "lines" : "lines+markers",
      name: plotlyText(names[run]),
      x: history.map(({ iteration }) => iteration),
      y: history.map((record) => compact(record[y]!, y === "residual" ? 4 : 7)),
      line: { color: colours[run], width: 2, dash: DASHES[earlier % DASHES.length] },
      hovertemplate: `Iteration %{x}: %{y:${y === "residual" ? ".2e" : ".6g"}}`,
    };
  });
  const last = Math.max(2, ...runs.map(({ history }) => history.length));
  const tolerances = [...new Set(runs.map(({ options }) => options.tol))].map((tol) => ({
    type: "scatter",
    mode: "lines",
    name: `tolerance ${tol.toExponential()}`,
    x: [1, last],
    y: [tol, tol],
    line: { color: MUTED, width: 1, dash: "dash" },
    hoverinfo: "skip",
  }));
  const layout = baseLayout({
    title,
    width: 640,
    height: 300,
    xaxis: axis("Iteration", { showgrid: false, ...(last < 8 && { dtick: 1 }) }),
    yaxis:
      y === "residual"
        ? axis("Residual", { type: "log", nticks: 7, minorloglabels: "none" })
        : axis("Objective"),
  });
  return { data: y === "residual" ? [...curves, ...tolerances] : curves, layout };
}
