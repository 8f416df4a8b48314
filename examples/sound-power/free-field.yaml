# Synthetic figures. The budget of ISO 5114-1 Annex A, from the measurement's parameters.
format: 1
title: Sound power level on a hemisphere (synthetic)
sound_power:
  method: iso-3744              # to show its typical value beside the budget's
  sigma_omc: 0.5
  temperature: 23               # °C
  static_pressure: 98.0         # kPa
  free_field:
    levels: [78.2, 78.5, 78.1, 78.4]      # repeated mean levels, dB
    above_background: 12                  # dB
    background_s: 0.8
    positions_s: 1.9
    microphone_positions: 10
    meter_class: 1
    audible_tones: false
    surface: hemisphere                   # or box, with distance and area
    radius: 2.0                           # m
    source_dimension: 1.0                 # d0, m
    position_tolerance: 0.14              # m
    k2: {value: 2.0, method: reverberation-time, reverberation_time: 0.8, u_reverberation_time: 0.08}
    c3: 0.1
