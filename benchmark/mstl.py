"""statsmodels' MSTL with a daily and a weekly season. The score is the remainder, in robust standard deviations."""
import sys

import numpy as np
from statsmodels.tsa.seasonal import MSTL

from peer import run, standardised, week_of


def fit(row, settings):
    seen, steps, day = ~np.isnan(row), np.arange(len(row)), settings["period"]
    if len(row) <= 2 * day:
        sys.exit(f"MSTL needs more than two periods of data: {len(row)} steps are too few for a period of {day}")
    filled = np.interp(steps, steps[seen], row[seen])
    periods = sorted({period for period in (day, week_of(settings)) if 2 * period < len(row)})
    # The long smoothers are evaluated ten times a day and interpolated, which saves most of the time on fine data.
    jump = max(1, day // 10)
    parts = MSTL(filled, periods=periods, stl_kwargs={"trend_jump": jump, "low_pass_jump": jump}).fit()
    score = np.zeros(len(row))
    score[seen] = standardised(parts.resid[seen])
    return filled - parts.resid, score


run(fit)
