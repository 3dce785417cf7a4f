title: The penalty and its growth
description: >-
  What the first ADMM penalty and its growth cost in error and in iterations. The paper takes 5e-5 and 1.1.
data: { generator: paper }
models:
  - {
      model: ht-rpca,
      tau: 80,
      gamma: 0.002,
      rho: [5e-5, 5e-7, 5e-6, 5e-4, 5e-3],
      beta: [1.1, 1.05, 1.2, 1.5, 2],
    }
seeds: [1, 2, 3, 4, 5]
