/** The row with each gap bridged by a straight line, and level at either end. All 0 if nothing is observed. */
export function straightLine(row: Float64Array): Float64Array {
  const filled = new Float64Array(row.length);
  let last = -1;
  for (let step = 0; step < row.length; step++) {
    if (Number.isNaN(row[step])) continue;
    const from = last < 0 ? row[step] : row[last];
    for (let between = last + 1; between < step; between++)
      filled[between] = from + ((row[step] - from) * (between - last)) / (step - last);
    filled[step] = row[step];
    last = step;
  }
  return last < 0 ? filled : filled.fill(row[last], last);
}
