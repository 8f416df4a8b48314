# yaml-language-server: $schema=../schemas/sound-power.json
format: 1
standard: ISO 5114-1:2024, Acoustics - Determination of uncertainties associated with sound emission measures
provenance: >-
  From one transcription of the standard's table of typical standard deviations of reproducibility, and of its
  Annexes A and B. The figures have not been checked against a second source.

two_sided_coverage_factor: 2
one_sided_coverage_factor: 1.6

# Standard uncertainties in dB that a budget takes as given.
fixed_terms: {c1: 0, c2: 0.2, meter_class_1: 0.3, meter_class_2: 1.0, audible_tones: 3, method: 0.3}

# Standard uncertainties as fractions of the quantity.
fractions: {c3_by_iso_9613: 0.1, c3_otherwise: 0.3, absorption_area: 0.1, room_surface: 0.05, room_volume: 0.05}

# Typical sigma_R0 in dB, by the band's nominal frequency in hertz, and A-weighted.
methods:
  iso-3741:
    title: ISO 3741, one-third octaves
    a_weighted: 0.5
    bands:
      - {from: 100, to: 160, sigma: 3.0}
      - {from: 200, to: 315, sigma: 2.0}
      - {from: 400, to: 5000, sigma: 1.5}
      - {from: 6300, to: 10000, sigma: 3.0}
  iso-3743-1:
    title: ISO 3743-1, octaves
    a_weighted: 1.5
    bands:
      - {from: 125, to: 125, sigma: 3.0}
      - {from: 250, to: 250, sigma: 2.0}
      - {from: 500, to: 4000, sigma: 1.5}
      - {from: 8000, to: 8000, sigma: 2.5}
  iso-3743-2:
    title: ISO 3743-2, octaves
    a_weighted: 2.0
    bands:
      - {from: 125, to: 125, sigma: 5.0}
      - {from: 250, to: 250, sigma: 3.0}
      - {from: 500, to: 4000, sigma: 2.0}
      - {from: 8000, to: 8000, sigma: 3.0}
  iso-3744:
    title: ISO 3744, one-third octaves
    a_weighted: 1.5
    bands:
      - {from: 100, to: 160, sigma: 3.0}
      - {from: 200, to: 315, sigma: 2.0}
      - {from: 400, to: 5000, sigma: 1.5}
      - {from: 6300, to: 10000, sigma: 2.5}
  iso-3745-hemi-anechoic:
    title: ISO 3745, hemi-anechoic room
    a_weighted: 0.5
    bands:
      - {from: 50, to: 80, sigma: 2.0}
      - {from: 100, to: 630, sigma: 1.5}
      - {from: 800, to: 5000, sigma: 1.0}
      - {from: 6300, to: 10000, sigma: 1.5}
      - {from: 12500, to: 20000, sigma: 2.0}
  iso-3745-anechoic:
    title: ISO 3745, anechoic room
    a_weighted: 0.5
    bands:
      - {from: 50, to: 80, sigma: 2.0}
      - {from: 100, to: 630, sigma: 1.0}
      - {from: 800, to: 5000, sigma: 0.5}
      - {from: 6300, to: 10000, sigma: 1.0}
      - {from: 12500, to: 20000, sigma: 2.0}
  iso-3746: {title: ISO 3746, a_weighted: 3.0}
  iso-3746-tones: {title: "ISO 3746, with dominant tones", a_weighted: 4.0}
  iso-3747-grade-2: {title: "ISO 3747, grade 2", a_weighted: 1.5}
  iso-3747-grade-3: {title: "ISO 3747, grade 3", a_weighted: 4.0}
