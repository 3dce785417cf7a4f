export { snn } from "./snn";
export { tnn } from "./tnn";
export { truncated } from "./truncated";
