title: The weight of the anomalies
description: >-
  The paper takes 0.002 on this data and 0.0264 on its metro flows. Too small a gamma puts the regular part into
  S, and too large a one leaves the anomalies in L. ht-stable has no such weight.
data: { generator: paper }
models:
  - { model: ht-rpca, tau: 80, gamma: [0.002, 0.0002, 0.0005, 0.001, 0.003, 0.005, 0.01, 0.0264] }
  - { model: ht-stable }
seeds: [1, 2, 3, 4, 5]
