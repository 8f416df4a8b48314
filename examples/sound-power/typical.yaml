# Synthetic figures. A level held against a limit, with the method's typical reproducibility.
format: 1
title: A-weighted sound power level by ISO 3744 (synthetic)
sound_power:
  method: iso-3744
  omc_repeats: [91.6, 92.4, 92.1, 91.3, 92.6]   # dB, with the source mounted and started afresh each time
  level: 92.0
  limit: 95.0
