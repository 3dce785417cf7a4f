title: The share and the length of the anomalies
description: >-
  Drops and surges planted in the synthetic metro, besides its own incidents. A step is 15 minutes, so the longest
  last six hours.
data: { generator: metro }
anomalies: { share: [0.005, 0.02, 0.08], length: [1, 4, 24] }
models:
  - { model: ht-rpca }
  - { model: rpca }
  - { model: slot-median }
  - { model: ht-stable }
seeds: [1, 2, 3]
