// Loaded before a timed `detect`, to print the milliseconds at which each stage ended.
const driver = require("../../dist/models/driver");
const folder = require("../../dist/io/write/folder");

const ends = {};
const mark = (stage) => void (ends[stage] = performance.now());
const [{ solve }, { writeFolder }] = [driver, folder];

driver.solve = (data, request, context) => {
  mark("Start and reading");
  return solve(data, request, context, () => mark("Model")).finally(() => mark("Scores"));
};
folder.writeFolder = (...args) => {
  mark("Events");
  return writeFolder(...args).finally(() => mark("Files and report"));
};
process.prependListener("exit", () => console.log(JSON.stringify(ends)));
