export { days } from "./days";
export { hankelMatrix } from "./hankel-matrix";
export { hankelTensor } from "./hankel-tensor";
export { matrix } from "./matrix";
