title: The parts of ht-stable
description: >-
  Each part switched off in turn, against the whole model. Some act only on counts, on sensors of unequal size, on
  few sensors or in gaps, so there are both generators and a single series, whole and with two kinds of gaps.
data:
  - { generator: [paper, metro] }
  - { generator: paper, sensors: 1 }
gaps:
  - { pattern: random, share: [0, 0.8] }
  - { pattern: periods, share: 0.3 }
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
        stretches,
        recurring,
        gap-refinement,
      ]
seeds: [1, 2, 3]
