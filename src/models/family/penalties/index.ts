export { fused } from "./fused";
export { l1 } from "./l1";
