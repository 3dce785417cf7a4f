title: Links, and a truncated shrinkage
description: >-
  Synthetic drops and surges are planted in Beijing's real flows, each at one station. The default model runs with and
  without the network's links, and HT-RPCA with the paper's shrinkage and with a truncated one.
data: { dataset: beijing, name: Beijing }
anomalies: {}
models:
  - { model: ht-stable, links: [true, false] }
  - { model: ht-rpca, norm: [tnn, truncated] }
