// What a study writes to its folder.

export const STUDY_FILES = [
  "results.csv",
  "summary.csv",
  "differences.csv",
  "table.tex",
  "report.html",
  "ranks.csv",
  "rank-tests.csv",
] as const;

export const PRINT_FOLDER = "print";
