// Your model. It gets the data as an ml-matrix of sensors x time, with NaN in the gaps, and returns L, the regular part.
// This one expects each cell to be the median of the same step in the `periods` periods before and after it.
module.exports = (data, { periods = 3 }, { period = 24 }) => ({
  lowRank: data.to2DArray().map((row) =>
    row.map((_, step) => {
      const alike = [];
      for (let away = 1; away <= periods; away++)
        alike.push(row[step - away * period], row[step + away * period]);
      const known = alike.filter(Number.isFinite).sort((a, b) => a - b);
      return known[known.length >> 1] ?? 0;
    }),
  ),
});
