export type { Claim } from "./claims";
export { show, showClaims, showProgress } from "./show";
