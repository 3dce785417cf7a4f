title: The window
description: >-
  The data's period is 80. A window of 1 is plain RPCA, 40 and 160 are half and twice the period, and the others
  are wrong. Gamma follows the window by its default rule.
data: { generator: paper }
models:
  - { model: ht-rpca, tau: [80, 1, 20, 40, 60, 76, 84, 100, 160] }
seeds: [1, 2, 3, 4, 5]
