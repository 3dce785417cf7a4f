# Every list is an axis. The notebook runs this file, and so does `npm run study`.
title: My model beside the kit's
# Synthetic flows and their true events. Put your own files here.
data: { file: data/synthetic-metro.csv, labels: data/true-events.csv }
models:
  - { model: ht-stable }
  - { model: slot-median }
  - { model: mine, module: model.js, periods: [2, 5] }
  # With Python and NumPy installed:
  # - { model: svd, command: [python3, model.py], rank: 3 }
