# Synthetic figures. The budget of ISO 5114-1 Annex B, from the measurement's parameters.
format: 1
title: Sound power level in a reverberation room, 500 Hz band (synthetic)
sound_power:
  method: iso-3741
  frequency: 500                # Hz
  sigma_omc: 0.5
  temperature: 21               # °C
  static_pressure: 101.0        # kPa
  diffuse_field:
    levels: [84.1, 84.3, 84.0]            # repeated mean levels, dB
    above_background: 20                  # dB
    background_s: 0.5
    positions_s: 1.2
    microphone_positions: 6
    source_positions: 2
    volume: 200                           # m³
    surface_area: 210                     # m²
    reverberation_time: 5.0               # s
