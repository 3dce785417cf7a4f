export { type Figure, modelColour } from "./theme";
export { convergenceFigure } from "./convergence";
export { heatmapFigure, type HeatmapOptions } from "./heatmap";
export { mapAnimationFigure, mapGridFigure, type MapOptions } from "./map";
export { sensorFigure } from "./sensor";
export { comparisonFigure, type ComparisonOptions, type Patches } from "./comparison";
export { type Curve, curvesFigure, type CurvesPanel } from "./curves";
export { saveFigure } from "./print/save";
export { matricesFigure, type MatricesOptions } from "./matrices";
