export { type GapOptions, type Gaps, hideCells } from "./gaps";
export { generateMetro, type MetroData, type MetroOptions } from "./metro";
export { generatePaper, type PaperData, type PaperOptions } from "./paper";
export { plantAnomalies, type Planted, type PlantOptions } from "./plant";
