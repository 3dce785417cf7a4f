export { exact } from "./exact";
export { paper } from "./paper";
