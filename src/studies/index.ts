export { studyCurves } from "./results/curves";
export { studyHeatmap } from "./results/heatmap";
export { loadStudy } from "./plan/load";
export { runStudy } from "./run-study";
export { studyTable } from "./results/tables";
export type {
  OwnModel,
  OwnModelResult,
  Study,
  StudyModel,
  StudyOptions,
  StudyResult,
  StudySummary,
} from "./types";
