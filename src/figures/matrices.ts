import { compact, largestSize, span, toGrid, type Values } from "./grid";
import { panelGrid, panelWidth } from "./panels";
import {
  axis,
  baseLayout,
  colourBar,
  DIVERGING,
  type Figure,
  plotlyText,
  SEQUENTIAL,
  type Spec,
} from "./theme";

/** Up to this many columns, cells have room for their numbers. */
const MOST_NUMBERED = 12;

export interface MatricesOptions {
  /** Panels in a row; all of them by default. */
  columns?: number;
  /** What the values are. */
  label?: string;
}

/** Small matrices by their headings, with cells of one size on one colour scale: diverging if any is negative. */
export function matricesFigure(matrices: Record<string, Values>, options: MatricesOptions = {}): Figure {
  const headings = Object.keys(matrices);
  const { columns = headings.length, label = "Value" } = options;
  const cells = Object.values(matrices)
    .map(toGrid)
    .map((grid) =>
      span(0, grid.rows - 1).map((row) =>
        span(0, grid.columns - 1).map((at) => compact(grid.get(row, at), 3)),
      ),
    );
  const [tallest, widest] = [cells.map((z) => z.length), cells.map((z) => z[0].length)].map((sizes) =>
    Math.max(...sizes),
  );
  const margin = { l: 56, r: 80, t: 28, b: 48 };
  const [width, gapAcross] = [900 - margin.l - margin.r, 24];
  const cellWidth = panelWidth(width, columns, gapAcross) / widest;
  const { panels, height, meta } = panelGrid(headings.length, columns, {
    width,
    height: Math.max(72, tallest * Math.min(cellWidth, 32)),
    gapAcross,
    gapDown: 40,
    outerAxes: true,
    narrowest: widest <= MOST_NUMBERED ? 20 * widest : 150,
  });

  const isNumbered = widest <= MOST_NUMBERED;
  const data = cells.map((z, index) => ({
    type: "heatmap",
    z,
    coloraxis: "coloraxis",
    ...panels[index].axes,
    ...(isNumbered && { texttemplate: "%{z}", textfont: { size: 12 }, xgap: 1, ygap: 1 }),
    hovertemplate: "Row %{y}, column %{x}: %{z}<extra></extra>",
  }));
  const side = (title: string, visible: boolean, range: number[], count: number): Spec =>
    axis(title, {
      range,
      visible,
      showgrid: false,
      showline: false,
      ...(isNumbered && { tickvals: span(0, count - 1) }),
    });
  const axes = panels.map(({ place, isLeft, isBottom }, index) =>
    place(
      side("Column", isBottom, [-0.5, widest - 0.5], cells[index][0].length),
      side("Row", isLeft, [tallest - 0.5, -0.5], cells[index].length),
    ),
  );
  const values = cells.flat(2);
  const limit = largestSize(values);
  const isSigned = values.some((value) => value !== null && value < 0);
  const layout = baseLayout({
    height: Math.round(height + margin.t + margin.b),
    margin,
    meta,
    annotations: panels.map(({ heading }, index) => heading(headings[index])),
    coloraxis: {
      ...(isSigned ? { colorscale: DIVERGING, cmin: -limit, cmax: limit } : { colorscale: SEQUENTIAL }),
      colorbar: colourBar(plotlyText(label), { ypad: 0 }),
    },
    ...Object.assign({}, ...axes),
  });
  return { data, layout };
}
