// node library-job.js JOB FILE FROM: prints the seconds of one call of the library, on data that is read already.
const htrpca = require("htrpca");

const [job, file, from] = process.argv.slice(2);

function watch({ matrix, times, timeLabels, ...rest }) {
  const history = {
    ...rest,
    matrix: matrix.subMatrix(0, matrix.rows - 1, 0, from - 1),
    times: times.slice(0, from),
    timeLabels: timeLabels.slice(0, from),
  };
  const monitor = htrpca.createMonitor(history);
  for (let step = Number(from); step < matrix.columns; step++) monitor.push(matrix.getColumn(step));
}

const JOBS = {
  inspect: () => htrpca.readData(file),
  detect: (data) => htrpca.detect(data),
  forecast: (data) => htrpca.forecast(data, { horizon: 24 }),
  backtest: (data) => htrpca.backtest(data, { from: Number(from) }),
  watch,
};

async function main() {
  const data = job === "inspect" ? undefined : await htrpca.readData(file);
  const start = performance.now();
  await JOBS[job](data);
  console.log((performance.now() - start) / 1000);
}

void main();
