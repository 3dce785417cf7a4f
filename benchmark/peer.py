"""What the peers share: the kit's files, and a model that is fitted to each sensor alone."""
import json
import sys

import numpy as np


def standardised(values):
    """In robust standard deviations from the median."""
    rest = values - np.median(values)
    return rest / (1.4826 * np.median(np.abs(rest)) or rest.std() or 1)


def week_of(settings):
    """Steps in a week: the period times the weekdays that the data has, or times 7 without dates."""
    if settings["times"] is None:
        return 7 * settings["period"]
    days = np.array(settings["times"]) // 86_400_000
    return len(np.unique(days % 7)) * settings["period"]


def run(fit):
    """Calls fit(row, settings) on each sensor, with NaN in its gaps, for its regular part and its score."""
    data_file, settings_file, out = sys.argv[-3:]
    data = np.load(data_file)
    with open(settings_file, encoding="utf-8") as file:
        settings = json.load(file)
    if not settings["period"]:
        sys.exit("this model needs the data's period")
    settings["period"] = round(settings["period"])
    low_rank, score = np.zeros_like(data), np.zeros_like(data)
    for sensor in np.flatnonzero(~np.isnan(data).all(axis=1)):
        low_rank[sensor], score[sensor] = fit(data[sensor], settings)
    np.save(f"{out}/low-rank.npy", low_rank)
    np.save(f"{out}/score.npy", score)
