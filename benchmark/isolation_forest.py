"""scikit-learn's isolation forest on each step's value, its distance from the slot's median, and its place in the day and week."""
import numpy as np
from sklearn.ensemble import IsolationForest

from peer import run, standardised, week_of


def fit(row, settings):
    seen, steps, day = ~np.isnan(row), np.arange(len(row)), settings["period"]
    slots = steps % day
    medians = [np.median(row[seen & (slots == slot)]) if seen[slot::day].any() else np.median(row[seen]) for slot in range(day)]
    usual = np.array(medians)[slots]
    features = np.column_stack([row, row - usual, slots, steps % week_of(settings) // day])[seen]
    forest = IsolationForest(random_state=settings["seed"]).fit(features)
    score = np.zeros(len(row))
    # The kit ranks by a score's size, so steps that are less odd than the median must not go below 0.
    score[seen] = standardised(-forest.score_samples(features)).clip(0)
    return usual, score


run(fit)
