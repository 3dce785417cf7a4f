"""Reads a wide or a long CSV into a matrix with times, as `htrpca inspect` does."""
import sys

import pandas

table = pandas.read_csv(sys.argv[1], parse_dates=["time"])
if "sensor" in table:
    table.pivot(index="time", columns="sensor", values="count").to_numpy(float)
else:
    table.set_index("time").to_numpy(float)
