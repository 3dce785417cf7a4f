title: Embeddings by norms
description: The paper's synthetic data, cut to 12 sensors and 10 periods. Each model has its default gamma.
data: { generator: paper, sensors: 12, steps: 240, period: 24 }
models:
  - { model: ht-rpca, embedding: [hankel-tensor, days], norm: [tnn, truncated, snn] }
  - { model: ht-rpca, embedding: [hankel-matrix, matrix], norm: [tnn, truncated] }
metrics: [rmse_l, rmse_s]
seeds: [1, 2, 3, 4, 5]
