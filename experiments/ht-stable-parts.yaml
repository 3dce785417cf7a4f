title: The parts of ht-stable
description: >-
  Each part switched off in turn, against the full model, on both generators and on one short series: as they are and
  with anomalies that last 72 steps, whole and with two kinds of gaps. A study plants no slump and gives no links, so
  see the Ablations notebook for the parts that need those.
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
        root,
        whitening,
        clipping,
        annealing,
        momentum,
        held-out,
        garrote,
        recurring,
        gap-refinement,
        routine,
        lasting,
      ]
seeds: [1, 2, 3]
