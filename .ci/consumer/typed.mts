import { decompose, type Figure, heatmapFigure } from "htrpca";

export async function draw(rows: number[][]): Promise<Figure> {
  const { sparse } = await decompose(rows, { tau: 12 });
  // @ts-expect-error These two lines would pass if the types had decayed to `any`.
  await decompose(rows, { tau: "12" });
  // @ts-expect-error A cell is a number.
  sparse.get(0, 0).toUpperCase();
  return heatmapFigure(sparse, { diverging: true });
}
