title: Gap patterns
description: >-
  The synthetic metro with single cells hidden (random), whole days of a station (periods), or 90 minutes at every
  station (blocks).
data: { generator: metro }
gaps: { pattern: [random, periods, blocks], share: [0.1, 0.3, 0.6] }
models:
  - { model: ht-rmc }
  - { model: prmf, rank: 10 }
  - { model: slot-median }
  - { model: ht-stable }
seeds: [1, 2, 3]
