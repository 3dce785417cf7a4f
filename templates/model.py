"""A model in Python: L is the data's best approximation of rank `rank`, with the gaps filled in turn."""
import json
import sys

import numpy as np

data_file, settings_file, out = sys.argv[-3:]
data = np.load(data_file)  # sensors x time, with NaN in the gaps
with open(settings_file, encoding="utf-8") as file:
    settings = json.load(file)  # options, seed, threads and period
rank = settings["options"].get("rank", 3)

gaps = np.isnan(data)
low_rank = np.full_like(data, np.nanmean(data))
for _ in range(30 if gaps.any() else 1):
    u, s, vt = np.linalg.svd(np.where(gaps, low_rank, data), full_matrices=False)
    low_rank = (u[:, :rank] * s[:rank]) @ vt[:rank]

np.save(f"{out}/low-rank.npy", low_rank)
