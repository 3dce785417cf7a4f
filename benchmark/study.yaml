# The study behind `htrpca benchmark`. To change it, copy this folder and run `htrpca sweep` on the copy.
title: Labelled events in public data
data:
  dataset:
    - dodgers
    - seattle
    - nab-taxi
    - nyc-taxi
    - terminal5-taxi
    - chicago-rideshare
    - cloud-crashes-1
    - cloud-crashes-2
    - cloud-purchases
    - cloud-latency
pairs: baseline
metrics:
  [average_precision, event_average_precision, rule_average_precision, event_recall, false_alarms_per_day]
models:
  - { model: ht-stable, baseline: true }
  - { model: ht-stable, without: own-score }
  - { model: ht-rmc }
  - { model: trpca }
  - { model: horpca }
  - { model: hankel-rpca }
  - { model: sigma-rule }
  - { model: slot-median }
  - { model: weekday-median }
  - { model: identity }
  - { model: mstl, command: [python3, -B, mstl.py] }
  - { model: isolation-forest, command: [python3, -B, isolation_forest.py] }
