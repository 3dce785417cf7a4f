// Several plots in one figure, in reading order.
import { plotlyText, type Spec } from "./theme";

/** In pixels: a panel's plotting area, and the room between two of them. */
export interface PanelSizes {
  height: number;
  gapAcross: number;
  gapDown: number;
  /** Of all the columns together. */
  width: number;
  /** A narrower figure takes fewer columns to keep its panels this wide. Without it, the columns stay. */
  narrowest?: number;
  /** Whether a panel keeps its shape at another width, and its dots their share of it, as on a map. */
  keepsShape?: boolean;
  /** Whether only the panels at the left and at the bottom show their axes. */
  outerAxes?: boolean;
}

/** Kept in `layout.meta.panels`, so that the figure can be laid out again at another width. */
export interface Arrangement extends PanelSizes {
  count: number;
  columns: number;
}

export interface Panel {
  /** Binds a trace to this panel. */
  axes: { xaxis: string; yaxis: string };
  isLeft: boolean;
  isBottom: boolean;
  /** The layout's entries for this panel's two axes. */
  place(x: Spec, y: Spec): Spec;
  /** An annotation above it, of plain text. */
  heading(text: string): Spec;
}

export const panelWidth = (width: number, columns: number, gapAcross: number): number =>
  (width + gapAcross) / columns - gapAcross;

export function panelGrid(
  count: number,
  columns: number,
  sizes: PanelSizes,
): { panels: Panel[]; height: number; meta: { panels: Arrangement } } {
  const { width, height, gapAcross, gapDown } = sizes;
  const rows = Math.ceil(count / columns);
  const fullHeight = rows * (height + gapDown) - gapDown;
  const domain = (index: number, of: number, gap: number): number[] => {
    const stride = (1 + gap) / of;
    return [index * stride, Math.min(1, (index + 1) * stride - gap)];
  };
  const panels = Array.from({ length: count }, (_, index): Panel => {
    const [column, row] = [index % columns, Math.floor(index / columns)];
    const suffix = index === 0 ? "" : index + 1;
    const axes = { xaxis: `x${suffix}`, yaxis: `y${suffix}` };
    const across = domain(column, columns, gapAcross / width);
    const up = domain(rows - 1 - row, rows, gapDown / fullHeight);
    return {
      axes,
      isLeft: column === 0,
      isBottom: index + columns >= count,
      place: (x, y) => ({
        [`xaxis${suffix}`]: { ...x, domain: across, anchor: axes.yaxis },
        [`yaxis${suffix}`]: { ...y, domain: up, anchor: axes.xaxis },
      }),
      heading: (text) => ({
        text: plotlyText(text),
        xref: `${axes.xaxis} domain`,
        x: 0,
        xanchor: "left",
        align: "left",
        yref: `${axes.yaxis} domain`,
        y: 1,
        yanchor: "bottom",
        showarrow: false,
      }),
    };
  });
  return { panels, height: fullHeight, meta: { panels: { ...sizes, count, columns } } };
}

/** A legend along the figure's top edge, clear of the panels' headings. */
export const TOP_LEGEND: Spec = { orientation: "h", x: 0, y: 1, yref: "container", yanchor: "top" };
