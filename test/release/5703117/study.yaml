format: 1
title: Every kind of entry
data: { generator: paper, sensors: 4, steps: 48, period: 8, rank: 1 }
gaps: { pattern: random, share: [0] }
models:
  - { model: [ht-rpca, ht-rmc], tau: 8, gamma: default, baseline: true }
  - { model: rpca, label: Matrix }
  - { model: [rpca-tv, prmf], rank: 1 }
  - { model: rpca-tau, tau: 8, rank: 1 }
  - { model: ht-stable, tau: 8 }
  # Its name and its options' names were free in that release.
  - { model: slot-median, module: own-model.js, command: 2, timeout: 30, version: 1 }
seeds: [1]
