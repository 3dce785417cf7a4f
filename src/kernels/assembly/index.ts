// Tasks take (task number, the thread's scratch space, ...arguments), and write nothing that another task reads.
export { updateCells } from "./cells";
export { differenceRows } from "./differences";
export { formatCells } from "./digits";
export { filterPanel, formProjector } from "./filter";
export { pullCells, stepTies } from "./fusion";
export { correlateTiles, transformBlock } from "./gram";
export { followRow } from "./method/follow";
export { correlateRows } from "./method/partners";
export { sumStretch } from "./method/moments";
export { fitRoutine } from "./method/routine";
export { highestLevels, scanRow } from "./method/scan";
export { usualSizes } from "./method/usual";
export { expandStrip, projectStrip, slideVector } from "./project";
export { refitRows, renewRows } from "./ridge";
export { gatherRows, projectRows } from "./rows";
export { decomposeSlice } from "./slice";
export { laggedFilter, laggedGram } from "./stack/lagged";
export { gramStrip, projectorStrip, projectStack, shrinkStrip } from "./stack/products";
export { findValues, findVectors, weighVectors } from "./stack/spectra";
export { gatherTubes, scatterTubes, sumCopies } from "./stack/tubes";
export { orthonormalizeSlice, ritzSlice, slideRow } from "./subspace";
export { productTile } from "./tiles";

// The building blocks, so that tests can hold each against its definition.
export { isBelow } from "./cholesky";
export { forwardReal, inverseReal } from "./fft";
export { multiply } from "./product";
export { hermitianEigenpairs } from "./slice";
export { fusesRightly } from "./simd";
