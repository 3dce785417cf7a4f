export type { Claim } from "./claims";
export { show, showClaims, type ShowOptions, showProgress } from "./show";
