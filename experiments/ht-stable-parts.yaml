title: The stages of ht-stable
description: >-
  Each stage switched off in turn, against the full model, on both generators and on one short series: as they are and
  with anomalies that last 72 steps, whole and with two kinds of gaps. A study plants no slump, shared swing or erratic
  sensor, so see the Ablations notebook for the stages that need those.
data:
  - { generator: [paper, metro] }
  - { generator: paper, sensors: 1, steps: 800 }
anomalies: { count: [0, 2], length: 72, minLevel: 0 }
gaps:
  - { pattern: random, share: [0, 0.8] }
  - { pattern: blocks, share: 0.3 }
models:
  - model: ht-stable
    without:
      [
        nothing,
        routine,
        shifts,
        network,
        common,
        hankel,
        own-score,
        windows,
        lasting,
        habit,
        links,
        smoothing,
      ]
seeds: [1, 2, 3]
