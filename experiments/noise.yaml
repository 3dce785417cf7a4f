title: The noise level
description: >-
  The paper's noise has a standard deviation of 0.1, against 40 for its anomalies. Here it grows until the two
  overlap. Only the noise changes within a seed.
data: { generator: paper, noiseSd: [0.01, 0.1, 1, 3, 10, 30] }
models:
  - { model: ht-rpca, tau: 80 }
  - { model: rpca }
  - { model: prmf, rank: 4 }
  - { model: slot-median }
  - { model: ht-stable }
seeds: [1, 2, 3, 4, 5]
