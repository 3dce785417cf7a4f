title: Missing-ratio curves
description: >-
  HT-RMC and PRMF with cells hidden at random. The paper's ARMSE is the RMSE of S, and its CRMSE the RMSE in
  gaps. HT-RMC runs with the paper's first penalty and with the default one.
data: { generator: paper }
gaps: { pattern: random, share: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9] }
models:
  - { model: ht-rmc, label: ht-rmc (paper's rho), tau: 80, gamma: 0.002, rho: 5e-5 }
  - { model: ht-rmc, tau: 80, gamma: 0.002, baseline: true }
  - { model: prmf, rank: 4, lambda: 5 }
seeds: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
