title: Table 1
description: >-
  The paper's five models on its synthetic data, with its settings. The paper gives RPCA's weight both as
  1/sqrt(max(N, T)), the default here, and as 0.05. PRMF's ten random starts are averaged within each seed.
data: { generator: paper }
models:
  - { model: rpca, rho: 5e-5 }
  - { model: rpca, label: rpca (printed weight), gamma: 0.05, rho: 5e-5 }
  - { model: rpca-tv, rank: 4, lambda1: 10, lambda2: 0.1, rho: 5e-5 }
  - { model: rpca-tau, tau: 80, rank: 4, lambda1: 10, lambda2: 0.1, rho: 5e-5 }
  - { model: prmf, rank: 4, lambda: 5, seed: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10] }
  - { model: ht-rpca, tau: 80, gamma: 0.002, rho: 5e-5, baseline: true }
seeds: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
