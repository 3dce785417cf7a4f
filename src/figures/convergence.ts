import { compact } from "./grid";
import { axis, baseLayout, type Figure, modelColour, MUTED, plotlyText } from "./theme";

/** As much of a decomposition as tells how it converged. */
export interface Convergence {
  history: readonly { iteration: number; residual: number }[];
  options: { model: string; tol: number };
}

/** The residual by iteration, of one run or several, with each tolerance as a dashed line. */
export function convergenceFigure(
  results: Convergence | readonly Convergence[],
  { title }: { title?: string } = {},
): Figure {
  const runs = [results].flat();
  const models = runs.map(({ options }) => options.model);
  const curves = runs.map(({ history, options }) => ({
    type: "scatter",
    mode: history.length > 30 ? "lines" : "lines+markers",
    name: plotlyText(options.model),
    x: history.map(({ iteration }) => iteration),
    y: history.map(({ residual }) => compact(residual, 4)),
    line: { color: modelColour(options.model, models), width: 2 },
    hovertemplate: "Iteration %{x}: %{y:.2e}",
  }));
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
    yaxis: axis("Residual", { type: "log", nticks: 7, minorloglabels: "none" }),
  });
  return { data: [...curves, ...tolerances], layout };
}
