export { studyCurves } from "./results/curves";
export type { StudyFigureOptions } from "./results/figure-records";
export { studyHeatmap } from "./results/heatmap";
export { loadStudy } from "./plan/load";
export { runStudy } from "./run-study";
export { studyTable } from "./results/tables";
export type {
  OwnModel,
  OwnModelResult,
  SlurmOptions,
  Study,
  StudyDifference,
  StudyModel,
  StudyOptions,
  StudyProgress,
  StudyRank,
  StudyRankTest,
  StudyResult,
  StudyRow,
  StudySummary,
} from "./types";
