export { type GapOptions, type Gaps, hideCells } from "./gaps";
export { generatePaper, type PaperData, type PaperOptions } from "./paper";
export { plantAnomalies, type Planted, type PlantOptions } from "./plant";
