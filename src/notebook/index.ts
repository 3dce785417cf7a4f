export { type Claim, show, showClaims, type ShowOptions, showProgress } from "./show";
