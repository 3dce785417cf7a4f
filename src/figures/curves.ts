import { InputError } from "../errors";
import { compact } from "./grid";
import { panelGrid, TOP_LEGEND } from "./panels";
import { axis, baseLayout, type Figure, modelColour, plotlyText, type Spec } from "./theme";

export interface Curve {
  /** A model's name gives the curve that model's colour. */
  name: string;
  /** By default 0, 1, 2 and so on. */
  x?: ArrayLike<number>;
  y: ArrayLike<number>;
  style?: "line" | "dashed" | "dots";
}

/** All text is shown as typed. */
export interface CurvesPanel {
  curves: readonly Curve[];
  title?: string;
  xTitle?: string;
  yTitle?: string;
  logX?: boolean;
  logY?: boolean;
}

const STYLES: Record<string, (color: string) => Spec> = {
  line: (color) => ({ mode: "lines", line: { color, width: 1.6 } }),
  dashed: (color) => ({ mode: "lines", line: { color, width: 1.6, dash: "dash" } }),
  dots: (color) => ({ mode: "markers", marker: { color, size: 9 } }),
};

function trace({ name, x, y, style = "line" }: Curve, names: string[]): Spec {
  if (x && x.length !== y.length)
    throw new InputError(`the curve "${name}" has ${x.length} x and ${y.length} y; give as many of each`);
  if (!Object.hasOwn(STYLES, style))
    throw new InputError(`the curve "${name}" has the style "${style}"; give line, dashed or dots`);
  const values = (all: ArrayLike<number>): unknown => Array.from(all, (value) => compact(value));
  return {
    type: "scatter",
    name: plotlyText(name),
    legendgroup: name,
    ...(x && { x: values(x) }),
    y: values(y),
    ...STYLES[style](modelColour(name, names)),
  };
}

/** Curves in one panel, or in several. Curves of one name share their colour and their entry in the legend. */
export function curvesFigure(
  content: CurvesPanel | readonly CurvesPanel[],
  { columns }: { columns?: number } = {},
): Figure {
  const all = [content].flat();
  const curves = all.flatMap((panel) => panel.curves);
  const names = [...new Set(curves.map(({ name }) => name))];
  const width = all.length === 1 ? 640 : 900;
  const margin = { l: 64, r: 20, t: all.some(({ title }) => title) ? 60 : 40, b: 48 };
  const { panels, height, meta } = panelGrid(all.length, columns ?? all.length, {
    width: width - margin.l - margin.r,
    height: all.length > (columns ?? all.length) ? 190 : 290,
    gapAcross: 76,
    gapDown: 80,
    narrowest: 200,
  });
  const traces = all.flatMap((panel, index) =>
    panel.curves.map((curve) => ({ ...trace(curve, names), ...panels[index].axes })),
  );
  const axes = all.map(({ xTitle = "", yTitle = "", logX, logY }, index) =>
    panels[index].place(
      axis(plotlyText(xTitle), logX ? { type: "log", dtick: "D2", tickformat: "~g" } : {}),
      axis(plotlyText(yTitle), logY ? { type: "log" } : {}),
    ),
  );
  const isFirstOfName = (index: number): boolean =>
    curves.findIndex(({ name }) => name === curves[index].name) === index;
  return {
    data: traces.map((spec, index) => ({ ...spec, showlegend: isFirstOfName(index) })),
    layout: baseLayout({
      width,
      height: height + margin.t + margin.b,
      margin,
      meta,
      legend: TOP_LEGEND,
      annotations: all.flatMap(({ title }, index) => (title ? [panels[index].heading(title)] : [])),
      ...Object.assign({}, ...axes),
    }),
  };
}
