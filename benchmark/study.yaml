# The study behind `htrpca benchmark`. To change it, copy this folder and run `htrpca sweep` on the copy.
title: Labelled events in public data
data:
  dataset: [dodgers, seattle, nab-taxi, nyc-taxi, terminal5-taxi, chicago-rideshare]
metrics:
  [average_precision, event_average_precision, rule_average_precision, event_recall, false_alarms_per_day]
models:
  - { model: ht-stable }
  - { model: ht-stable, without: own-score }
  - { model: ht-rmc }
  - { model: sigma-rule }
  - { model: slot-median }
  - { model: weekday-median }
  - { model: identity }
  - { model: mstl, command: [python3, -B, mstl.py] }
  - { model: isolation-forest, command: [python3, -B, isolation_forest.py] }
