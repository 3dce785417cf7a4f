export { studyCurves } from "./curves";
export type { StudyFigureOptions } from "./figure-records";
export { studyHeatmap } from "./heatmap";
export { loadStudy } from "./load";
export { runStudy } from "./run";
export { studyTable } from "./tables";
export type {
  OwnModel,
  OwnModelResult,
  SlurmOptions,
  Study,
  StudyDifference,
  StudyModel,
  StudyOptions,
  StudyProgress,
  StudyResult,
  StudyRow,
  StudySummary,
} from "./types";
