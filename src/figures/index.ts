export { type Figure, modelColour } from "./theme";
